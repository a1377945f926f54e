package io.drl.vertx.impl.system;

import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.ActorLoops;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.services.SystemActor;
import io.drl.vertx.impl.sharding.HandOff;
import io.drl.vertx.impl.time.Deadline;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;

/**
 * Stops the actors of a system from the outside in. Its steps follow each other through futures, so
 * one thread at a time owns it.
 */
final class ClosingSequence {
  /** Messages that cause messages are followed for this many rounds and this long, at least. */
  private static final int FEWEST_ROUNDS = 8;

  private static final long SHORTEST_DRAIN_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Node node;
  private final ActorLoops loops;
  private final SystemActor systemActor;

  ClosingSequence(Node node, SystemActor systemActor) {
    this.node = node;
    this.loops = node.loops;
    this.systemActor = systemActor;
  }

  /** Completes when no actor is left, and outside code is cut off. */
  Future<Void> run() {
    return shutDown(ActorCell::isDeployedRoot)
        .eventually(this::drain)
        .eventually(() -> node.sharding.close(HandOff::begin))
        .eventually(
            () -> {
              node.state.beginStopping();
              // A stop() may save its state through a name, so the named actors go last.
              return systemActor
                  .namedActors()
                  .compose(
                      named ->
                          shutDown(
                              cell ->
                                  isOrdinary(cell)
                                      && !named.contains(cell.address())
                                      && !isLateKey(cell)));
            })
        .eventually(this::drain)
        .eventually(this::stopLateKeys)
        // A stop() may have told a key, which has started an actor if no other node could.
        .eventually(() -> node.sharding.close(HandOff::stopActors))
        .eventually(() -> shutDown(ClosingSequence::isOrdinary))
        .eventually(loops::barrier)
        .eventually(() -> node.sharding.close(HandOff::end))
        .eventually(() -> shutDown(ClosingSequence::isOrdinary))
        .eventually(() -> bounded(node.host.closeClients()))
        .eventually(() -> shutDown(cell -> true))
        // What the actors sent from stop() arrives before outside code is cut off.
        .eventually(loops::barrier)
        .eventually(() -> loops.onEach(loop -> loop.outside.close()))
        .eventually(loops::barrier);
  }

  private Future<Void> stopLateKeys() {
    node.state.endLateKeys();
    return node.lateKeys.isEmpty()
        ? Future.succeededFuture()
        : shutDown(this::isLateKey).eventually(this::drain);
  }

  private boolean isLateKey(ActorCell cell) {
    return node.lateKeys.contains(cell.address());
  }

  private static boolean isOrdinary(ActorCell cell) {
    return !cell.type.hidden && cell.keyed() == null;
  }

  /** Completes with the work, or after the {@code stopTimeout}. */
  Future<Void> bounded(Future<?> work) {
    Promise<Void> over = Promise.promise();
    Deadline deadline =
        Deadline.after(loops.get(0).executor, node.options.getStopTimeout(), over::complete);
    work.onComplete(
        ended -> {
          if (deadline.meet()) {
            over.complete();
          }
        });
    return over.future();
  }

  private Future<Void> shutDown(Predicate<ActorCell> included) {
    return loops.onEach(loop -> loop.shutDown(included));
  }

  /** Has the accepted messages handled, and those that they cause. */
  private Future<Void> drain() {
    Promise<Void> quiet = Promise.promise();
    round(quiet, 0, -1, System.nanoTime());
    return bounded(quiet.future()).onComplete(over -> quiet.tryComplete());
  }

  private void round(Promise<Void> quiet, int number, long deliveredBefore, long began) {
    AtomicLong delivered = new AtomicLong();
    loops
        .onEach(
            loop -> {
              delivered.addAndGet(loop.delivered());
              return loop.drainMailboxes();
            })
        .onComplete(
            drained -> {
              boolean endless =
                  number >= FEWEST_ROUNDS && System.nanoTime() - began > SHORTEST_DRAIN_NANOS;
              if (delivered.get() == deliveredBefore || endless) {
                quiet.tryComplete();
              } else if (!quiet.future().isComplete()) {
                round(quiet, number + 1, delivered.get(), began);
              }
            });
  }
}
