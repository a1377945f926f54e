package io.drl.vertx.impl.verticle;

/**
 * How long the calls of one class of actor take on an event loop, from samples. Thread-safe: of two
 * samples at once, one may be lost.
 */
public final class TurnCost {

  /** Below this, a message to another loop costs more than it could gain. */
  private static final long CHEAP_NANOS = 3_000;

  /** What a sample counts as at most, since it may hold a pause of the JVM's. */
  public static final long LONGEST_NANOS = 40_000;

  /** How many samples make up the mean, roughly, and how many it needs. */
  private static final int SAMPLES = 32;

  private volatile long meanNanos;
  private volatile int samples;

  /** Whether it needs every sample that it can get. */
  public boolean isUnknown() {
    return samples < SAMPLES;
  }

  public boolean isCheap() {
    return !isUnknown() && meanNanos < CHEAP_NANOS;
  }

  public void add(long nanos) {
    int count = Math.min(samples + 1, SAMPLES);
    long mean = meanNanos;
    meanNanos = mean + (Math.min(nanos, LONGEST_NANOS) - mean) / count;
    samples = count;
  }
}
