package io.drl.vertx.impl.actor;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.monitoring.ThrottledLog;
import io.drl.vertx.impl.sharding.Entity;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Runs the actors of one key, one after another, on the loop of its shard. That loop owns it; what
 * it shares with the region is guarded by the outside lock.
 */
public final class KeyedActor extends Entity<KeyDelivery> {

  private static final ThrottledLog FACTORIES = new ThrottledLog(10, Duration.ofSeconds(10));

  /**
   * The messages that have waited are handed over in growing slices. An actor that stops after a
   * few would otherwise be given a long backlog again and again.
   */
  private static final int SLICE_GROWTH = 8;

  private final KeyedType kind;
  private @Nullable ActorCell cell;
  private @Nullable Throwable startFailure;
  private boolean awaitsIdle;

  /** How many of the messages that wait the actor gets when it is next free, or 0 if none waits. */
  private int nextSlice;

  /** The questions that await its stop, by sender. Guarded by the outside lock. */
  private @Nullable Map<Long, KeyDelivery> watches;

  KeyedActor(KeyedType kind, String key) {
    super(key);
    this.kind = kind;
  }

  private Node node() {
    return kind.node;
  }

  private ActorLoop loop() {
    return node().loops.of(Addresses.shard(node().id, ShardMessage.shardOf(key)));
  }

  public String type() {
    return kind.name;
  }

  <M> KeyRef<M> ref() {
    return new KeyRef<>(node().sharding, kind.name, key);
  }

  /** The answer of a store, or a failure if that takes too long. For any thread. */
  <T> Future<T> inTime(Future<T> answer) {
    if (answer.isComplete()) {
      return answer;
    }
    long millis = kind.storeTimeout();
    Promise<T> first = Promise.promise();
    Runnable cancel =
        loop()
            .executor
            .after(
                millis,
                () ->
                    first.tryFail(
                        new TimeoutException(
                            "The store has not answered for %s within the storeTimeout of %d ms."
                                .formatted(ref(), millis))));
    answer.onComplete(
        (result, failure) -> {
          cancel.run();
          if (failure == null) {
            first.tryComplete(result);
          } else {
            first.tryFail(failure);
          }
        });
    return first.future();
  }

  /** Whether any message waits for its actor. For any thread. */
  boolean isAwaited() {
    return loop().outside.call(this::hasMessages);
  }

  /** Says what keeps its actor, for people to read. */
  public String describe() {
    return "It has the key '%s' of the type '%s', and stays until it is idle and has had no message for %d ms."
        .formatted(key, kind.name, kind.linger());
  }

  /** Whether it would stop now, if it were idle. */
  public boolean isOverdue() {
    return awaitsIdle;
  }

  /** Tasks keep their order, whichever threads they come from. */
  private void later(Runnable task) {
    loop().submit(task);
  }

  // ---- What the region asks

  @Override
  protected void start() {
    later(this::spawn);
  }

  private void spawn() {
    try {
      cell = kind.spawn(loop(), this);
      node().monitor.counters.keys.increment();
    } catch (Throwable failure) {
      FACTORIES.warn(
          "The factory of the keyed type '%s' failed for the key '%s'.".formatted(kind.name, key),
          failure);
      startFailure = failure;
      end(StopCause.FAILED);
    }
  }

  @Override
  protected void inspect() {
    later(this::carryOutDecision);
  }

  private void carryOutDecision() {
    ActorCell actor = cell;
    if (actor == null) {
      loop().outside.perform(this::skipInspection);
      return;
    }
    switch (loop().outside.call(() -> decide(((KeyedLife) actor.life).isAtRest()))) {
      case GO_ON -> {}
      case AWAIT_IDLE -> awaitsIdle = true;
      case PASSIVATE -> actor.life.stop(StopCause.COLLECTED);
      case HAND_OFF -> {
        nextSlice = 0;
        loop().outside.perform(this::takeBack);
        LastWork.await(actor, this, () -> Patience.stop(actor, StopCause.SHUTDOWN));
      }
      case FINISH -> {
        deliverWaiting(Integer.MAX_VALUE);
        LastWork.await(actor, this, () -> Patience.shutDown(actor));
      }
    }
  }

  @Override
  protected void giveWay() {
    later(
        () -> {
          if (cell != null) {
            Patience.stop(cell, StopCause.NODE_LOST);
          }
        });
  }

  @Override
  protected boolean isRunning() {
    return cell != null && !cell.isStopping() && cell.life.isRunning();
  }

  /** Under the lock. A sender's later question takes the place of its earlier one. */
  void answer(KeyDelivery question, boolean awaitsStop) {
    if (awaitsStop) {
      watches = watches == null ? new LinkedHashMap<>(2) : watches;
      KeyDelivery earlier = watches.put(question.sender(), question);
      if (earlier != null) {
        earlier.reply(KeyWatches.SUPERSEDED);
      }
    } else {
      later(
          () ->
              loop()
                  .outside
                  .perform(() -> question.reply(cell == null ? "" : cell.address().toString())));
    }
  }

  // ---- Messages

  /**
   * Gives a message to the actor, which takes messages. Under the lock; {@link #deliver} follows.
   */
  App prepare(KeyDelivery message) {
    return message.envelopeFor(this, Objects.requireNonNull(cell));
  }

  void deliver(KeyDelivery message, App envelope) {
    ActorCell actor = Objects.requireNonNull(cell);

    if (!actor.acceptAndAdmit(envelope, message)) {
      message.handledAtOnce();
    }
    actor.settle();
  }

  /** If the actor stops on one of them, the rest go on to its successor. */
  void deliverWaiting(int most) {
    ActorCell actor = Objects.requireNonNull(cell);
    nextSlice = 0;
    for (KeyDelivery message : loop().outside.call(() -> takeWaiting(most))) {
      App envelope = null;
      synchronized (node().outsideLock) {
        try {
          if (actor.isStopping()) {
            handed(message);
          } else {
            envelope = prepare(message);
          }
        } catch (RuntimeException e) {
          message.refuse("It could not be made anew for the key's next actor: " + e, e);
        }
      }
      if (envelope != null) {
        deliver(message, envelope);
      }
    }
    loop().executor.leave();
  }

  // ---- What the actor's life reports

  void startEnded(KeyedLife life, @Nullable Throwable failure) {
    if (cell == null || cell.life != life) {
      return; // it was given up
    } else if (failure != null) {
      startFailure = life.cause() == StopCause.FAILED ? failure : null;
    } else {
      // In a task of its own, since the messages must not be handled within the call of start().
      loop().enqueueFirst(() -> catchUp(life, SLICE_GROWTH));
    }
  }

  /** A mailbox with a capacity gets them all, and refuses what does not fit. */
  private void catchUp(KeyedLife life, int slice) {
    if (life.cause() != null || !loop().outside.call(this::resume)) {
      return;
    }
    deliverWaiting(life.cell().capacity() > 0 ? Integer.MAX_VALUE : slice);
    if (life.cause() == null && loop().outside.call(this::hasWaiting)) {
      nextSlice = SLICE_GROWTH * Math.min(slice, 1 << 20);
    }
    life.settle();
  }

  void settled() {
    if (nextSlice > 0 && cell != null && cell.mailbox() == null && !cell.life.isInTurn()) {
      int slice = nextSlice;
      KeyedLife life = (KeyedLife) cell.life;
      nextSlice = 0;
      loop().enqueue(() -> catchUp(life, slice));
    }
    if (awaitsIdle && cell != null && ((KeyedLife) cell.life).isAtRest()) {
      awaitsIdle = false;
      synchronized (node().outsideLock) {
        wentIdle();
      }
    }
  }

  void stopDue() {
    synchronized (node().outsideLock) {
      stopping();
    }
  }

  void undeployed(StopCause why) {
    node().monitor.counters.keys.decrement();
    end(why);
  }

  private void end(StopCause why) {
    Throwable failure = startFailure;
    cell = null;
    startFailure = null;
    awaitsIdle = false;
    nextSlice = 0;
    synchronized (node().outsideLock) {
      Map<Long, KeyDelivery> told = watches;
      watches = null;
      if (told != null) {
        told.values().forEach(question -> question.reply(why.name()));
      }
      gone(failure);
    }
  }
}
