package io.drl.vertx.benchmarks.harness;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Callable;

/**
 * How often a run is repeated: to warm the JVM up, and then for the record. Immutable.
 *
 * @param budget no run starts once the runs have taken this long; if none has been recorded by
 *     then, the last warm-up is
 */
public record Trials(int warmUps, Duration leastWarmUp, int runs, Duration budget) {
  private static final Duration UNLIMITED = Duration.ofDays(1);

  public static Trials of(boolean quick) {
    return quick
        ? new Trials(1, Duration.ZERO, 1, UNLIMITED)
        : new Trials(3, Duration.ofMillis(1500), 5, UNLIMITED);
  }

  /** Returns the milliseconds of each recorded run, shortest first. */
  public double[] time(Callable<Long> run, long expected) throws Exception {
    double spent = 0;
    for (int i = 0; i < warmUps || spent < leastWarmUp.toMillis(); i++) {
      double warmUp = once(run, expected);
      spent += warmUp;
      if (spent >= budget.toMillis()) {
        return new double[] {warmUp};
      }
    }
    double[] millis = new double[runs];
    int made = 0;
    while (made < runs && spent < budget.toMillis()) {
      millis[made] = once(run, expected);
      spent += millis[made++];
    }
    return Arrays.stream(millis, 0, made).sorted().toArray();
  }

  private static double once(Callable<Long> run, long expected) throws Exception {
    long before = System.nanoTime();
    long answer = run.call();
    double millis = millisSince(before);
    check("The answer", expected, answer);

    return millis;
  }

  public static double millisSince(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e6;
  }

  /** The least sample that the given share of all samples do not exceed. */
  public static double quantile(double[] samples, double share) {
    double[] sorted = samples.clone();
    Arrays.sort(sorted);
    return sorted[(int) Math.ceil(share * sorted.length) - 1];
  }

  public static void check(String what, long expected, long actual) {
    if (actual != expected) {
      throw new IllegalStateException(what + " is " + actual + " and should be " + expected);
    }
  }
}
