package io.drl.vertx.impl.actor;

import io.drl.vertx.impl.monitoring.ThrottledLog;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Tells when an actor that is wanted gone has done nothing but wait for a while. On its loop. */
final class Patience {
  private static final long MILLIS = 2_000;

  private static final ThrottledLog LOG = new ThrottledLog(100, Duration.ofSeconds(1));

  private Patience() {}

  /**
   * Gives up on an actor whose {@code start()} has returned a future that does not complete, or
   * whose virtual thread is parked in one call. Code that is running gets the {@code stopTimeout}.
   */
  static void watch(ActorCell cell, BooleanSupplier over, Runnable giveUp) {
    long seen = cell.progress();
    Runnable judge =
        () -> {
          if (over.getAsBoolean()) {
            return;
          }
          boolean waits = cell.isInTurn() ? cell.isOnVirtualThread() : cell.isStarting();
          // The steps of a restart have a timeout of their own.
          if (waits && !cell.isRetiring() && cell.progress() == seen) {
            LOG.warn(
                "%s is to stop, and has waited %d ms in %s. It is stopped without the rest of that call."
                    .formatted(cell, MILLIS, cell.isStarting() ? "start()" : "an await"),
                null);
            giveUp.run();
          } else {
            watch(cell, over, giveUp);
          }
        };
    cell.loop.executor.schedule(
        MILLIS,
        () -> {
          if (cell.isInTurn() && cell.isOnVirtualThread()) {
            // This task gets through only if the turn is parked, or has ended.
            cell.deployment().later(() -> cell.loop.run(judge));
          } else {
            judge.run();
          }
        });
  }
}
