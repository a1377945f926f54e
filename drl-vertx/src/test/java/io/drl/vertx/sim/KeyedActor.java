package io.drl.vertx.sim;

import io.drl.vertx.impl.sharding.Entity;
import java.util.ArrayDeque;

/**
 * The actors of one key on one node. They start and stop slowly, stay awake, and stop themselves.
 */
final class KeyedActor extends Entity<Region.Message> {

  final Node node;

  /** Whether a timer or the like keeps it awake. */
  boolean pinned;

  private final World world;
  private final ArrayDeque<Region.Message> mailbox = new ArrayDeque<>();
  private boolean exists;
  private boolean starting;
  private boolean inTurn;
  private boolean stopping;
  private boolean stopsWhenDrained;
  private boolean awaitsIdle;

  KeyedActor(Node node, String key) {
    super(key);
    this.node = node;
    world = node.world;
  }

  private void later(Runnable task) {
    node.region.loopOf(key).post(task);
  }

  private void afterCall(Runnable ended) {
    if (world.isSlow()) {
      node.slowCalls.add(() -> later(ended));
    } else {
      later(ended);
    }
  }

  @Override
  protected void start() {
    later(
        () -> {
          world.shardOracle.spawning(this);
          node.region.actors.add(this);
          exists = true;
          starting = true;
          afterCall(this::endStart);
        });
  }

  private void endStart() {
    starting = false;
    if (world.startFails()) {
      stopping = true;
      stopping();
      undeploy(new IllegalStateException("start() has failed"));
      return;
    }
    catchUp();
  }

  /** It takes a few at a time. */
  private void catchUp() {
    if (!stopping && resume()) {
      for (Region.Message message : takeWaiting(world.random.oneOf(1, 3, 100))) {
        world.shardOracle.checkNotExpired(message);
        handed(message);
        mailbox.add(message);
      }
    }
    proceed();
  }

  void deliver(Region.Message message) {
    handed(message);
    mailbox.add(message);
    proceed();
  }

  private void proceed() {
    if (starting || inTurn || !exists) {
      return;
    } else if (stopping) {
      inTurn = true;
      afterCall(() -> undeploy(null));
    } else if (!mailbox.isEmpty()) {
      Region.Message message = mailbox.remove();
      if (!take(message)) {
        throw new Violation(
            Violation.Kind.DELIVERY, message.record + " has left the mailbox of a running actor");
      }
      world.shardOracle.handled(message.record, node);
      inTurn = true;
      afterCall(
          () -> {
            inTurn = false;
            proceed();
          });
    } else if (stopsWhenDrained) {
      stop();
    } else if (hasWaiting() && resume()) {
      catchUp();
    } else if (awaitsIdle && !pinned) {
      awaitsIdle = false;
      wentIdle();
    }
  }

  void unpin() {
    pinned = false;
    later(this::proceed);
  }

  /** As {@code stopSelf()} does, from a turn or a timer. */
  void stopSelf() {
    if (!starting && !stopsWhenDrained) {
      stop();
    }
  }

  private void stop() {
    if (exists && !stopping) {
      stopping = true;
      stopping();
      proceed();
    }
  }

  private void undeploy(Throwable failure) {
    world.trace(node, "undeploys", key);
    world.totals.keyedPassedOn += mailbox.size();
    node.region.actors.remove(this);
    mailbox.clear();
    exists = false;
    inTurn = false;
    stopping = false;
    stopsWhenDrained = false;
    awaitsIdle = false;
    pinned = false;
    gone(failure);
  }

  @Override
  protected void inspect() {
    later(
        () -> {
          if (!exists) {
            skipInspection();
            return;
          }
          switch (decide(!starting && !inTurn && !stopping && !pinned && mailbox.isEmpty())) {
            case GO_ON -> {}
            case AWAIT_IDLE -> awaitsIdle = true;
            case PASSIVATE -> stop();
            case HAND_OFF -> {
              world.totals.keyedMoved++;
              takeBack();
              mailbox.clear();
              stop();
            }
            case FINISH -> {
              takeWaiting(Integer.MAX_VALUE).forEach(this::deliver);
              stopsWhenDrained = true;
              proceed();
            }
          }
        });
  }

  @Override
  protected void giveWay() {
    world.totals.keyedGaveWay++;
    later(this::stop);
  }

  @Override
  protected boolean isRunning() {
    return exists && !stopping;
  }
}
