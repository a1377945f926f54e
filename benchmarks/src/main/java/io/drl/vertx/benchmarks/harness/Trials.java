package io.drl.vertx.benchmarks.harness;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Callable;

/** How often a run is repeated: to warm the JVM up, and then for the record. Immutable. */
public record Trials(int warmUps, Duration leastWarmUp, int runs) {

  public static Trials of(boolean quick) {
    return quick ? new Trials(1, Duration.ZERO, 1) : new Trials(3, Duration.ofMillis(1500), 5);
  }

  /** Returns the milliseconds of each recorded run, shortest first. */
  public double[] time(Callable<Long> run, long expected) throws Exception {
    long start = System.nanoTime();
    for (int i = 0; i < warmUps || System.nanoTime() - start < leastWarmUp.toNanos(); i++) {
      check("The answer", expected, run.call());
    }
    double[] millis = new double[runs];
    for (int i = 0; i < runs; i++) {
      long before = System.nanoTime();
      long answer = run.call();
      millis[i] = millisSince(before);
      check("The answer", expected, answer);
    }
    Arrays.sort(millis);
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
