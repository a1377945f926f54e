package io.drl.vertx.impl.loop;

import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Lets a loop that has run out of work spin for another loop's answer, while that is cheaper than
 * being woken for it. Owned by the loop.
 *
 * <p>Each answer that comes in time earns what a wake-up costs, and spinning spends it. So where
 * answers are slow, only an occasional trial is lost.
 */
final class SpinWait {
  /** The processor time of a wake-up, on both threads together. */
  private static final long WAKE_UP_NANOS = 8_000;

  /** Long enough for a sleeping loop to wake and answer. */
  private static final long LONGEST_NANOS = 60_000;

  private static final long MOST_CREDIT_NANOS = 16 * LONGEST_NANOS;

  /** What each wait that is passed up earns towards a trial. */
  private static final long TRIAL_NANOS = 400;

  private final boolean hasOtherCores;
  private final LongSupplier nanoTime;
  private long creditNanos;
  private boolean resting = true;

  SpinWait(int cores, LongSupplier nanoTime) {
    this.hasOtherCores = cores > 1;
    this.nanoTime = nanoTime;
  }

  /** Waits for a condition briefly, or not at all. */
  void until(BooleanSupplier arrived) {
    if (resting) {
      creditNanos += hasOtherCores ? TRIAL_NANOS : 0;
      resting = creditNanos < 2 * LONGEST_NANOS; // the first answers come from a loop that sleeps
      return;
    }
    long start = nanoTime.getAsLong();
    long waited = 0;
    while (waited < LONGEST_NANOS && !arrived.getAsBoolean()) {
      Thread.onSpinWait();
      waited = nanoTime.getAsLong() - start;
    }
    long earned = waited < LONGEST_NANOS ? WAKE_UP_NANOS : 0;
    creditNanos =
        Math.min(creditNanos + earned - Math.min(waited, LONGEST_NANOS), MOST_CREDIT_NANOS);
    resting = creditNanos <= 0;
  }
}
