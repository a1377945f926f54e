package io.drl.vertx.impl.actor;

import io.drl.vertx.StopCause;
import io.drl.vertx.impl.life.Life;
import io.drl.vertx.impl.life.Phase;
import io.drl.vertx.impl.monitoring.ThrottledLog;
import io.drl.vertx.impl.time.Deadline;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.time.Duration;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/** Stops an actor that somebody else wants gone, and limits how long it may wait. On its loop. */
public final class Patience {
  private static final long MILLIS = 2_000;
  private static final ThrottledLog LOG = new ThrottledLog(100, Duration.ofSeconds(1));

  private Patience() {}

  /** Stops the actor. If it only waits, it gets a short while. */
  public static void stop(ActorCell cell, StopCause why) {
    cell.life.stop(why);
    if (cell.life.isWaitingToStop()) {
      watch(cell, why, () -> !cell.life.isWaitingToStop());
    }
  }

  /** Stops the actor for the closing of its system, once it has handled what it has accepted. */
  public static void shutDown(ActorCell cell) {
    Future<Void> drained = drainMailbox(cell);
    if (drained.isComplete()) {
      stop(cell, StopCause.SHUTDOWN);
      return;
    }
    Deadline deadline =
        Deadline.after(
            cell.loop.executor,
            cell.loop.node.options.getStopTimeout(),
            () -> cell.life.stop(StopCause.SHUTDOWN));
    drained.onComplete(
        ended -> {
          deadline.meet();
          stop(cell, StopCause.SHUTDOWN);
        });
  }

  /**
   * Completes when what waits now has been handled. An actor that only waits is stopped instead.
   */
  static Future<Void> drainMailbox(ActorCell cell) {
    Mailbox mailbox = cell.mailbox();
    if (mailbox == null || cell.isStopping()) {
      return Future.succeededFuture();
    }
    Promise<Void> drained = Promise.promise();
    mailbox.addMarker(drained::tryComplete);
    watch(cell, StopCause.SHUTDOWN, drained.future()::isComplete);
    return drained.future();
  }

  /**
   * Gives up on an actor whose {@code start()} has returned a future that does not complete, or
   * whose virtual thread is parked in one call. Code that is running gets the {@code stopTimeout}.
   */
  private static void watch(ActorCell cell, StopCause why, BooleanSupplier over) {
    Life<VerticleInstance> life = cell.life;
    long seen = progress(cell);
    Runnable judge =
        () -> {
          if (over.getAsBoolean()) {
            return;
          }
          VerticleInstance instance = life.instance();
          boolean waits = life.isInTurn() ? instance.isOnVirtualThread() : instance.isStarting();
          // The steps of a restart have a timeout of their own.
          if (waits && !instance.isRetired() && progress(cell) == seen) {
            LOG.warn(
                "%s is to stop, and has waited %d ms in %s. It is stopped without the rest of that call."
                    .formatted(cell, MILLIS, instance.isStarting() ? "start()" : "an await"),
                null);
            life.stop(why);
            life.stopWaiting();
          } else if (life.is(Phase.BACKING_OFF)
              && Objects.requireNonNull(cell.supervision()).backsOffLongerThan(MILLIS)) {
            life.stop(why);
          } else {
            watch(cell, why, over);
          }
        };
    cell.loop.executor.schedule(
        MILLIS,
        () -> {
          if (life.isInTurn() && life.instance().isOnVirtualThread()) {
            // This task gets through only if the turn is parked, or has ended.
            cell.deployment().later(() -> cell.loop.run(judge));
          } else {
            judge.run();
          }
        });
  }

  /** A number that changes when the actor begins to handle a message from its mailbox. */
  private static long progress(ActorCell cell) {
    Mailbox mailbox = cell.mailbox();
    return mailbox == null ? 0 : mailbox.handled();
  }
}
