package io.drl.vertx.impl.actor;

import java.util.function.BooleanSupplier;

/** Tells when an actor that is wanted gone has done nothing but wait for a while. On its loop. */
final class Patience {
  private static final long MILLIS = 2_000;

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
