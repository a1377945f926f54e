package io.drl.vertx.impl.verticle;

/**
 * How long the calls of one class of actor take on an event loop, from samples. Thread-safe: of two
 * samples at once, one may be lost.
 */
public final class TurnCost {
  /** Below this, a message to another loop costs more than it could gain. */
  private static final long CHEAP_NANOS = 6_000;

  /**
   * A cheap class must get this costly to be spread again: one stray actor keeps its whole burst.
   */
  private static final long COSTLY_NANOS = 12_000;

  /** What a sample counts as at most, since it may hold a pause of the JVM's. */
  public static final long LONGEST_NANOS = 40_000;

  /** How many samples it needs, and roughly how many make up the mean. */
  private static final int SAMPLES = 32;

  private static final int SAMPLES_IF_CHEAP = 128;

  private volatile long meanNanos;
  private volatile int samples;
  private volatile boolean cheap;

  /** Whether it needs every sample that it can get. */
  public boolean isUnknown() {
    return samples < SAMPLES;
  }

  public boolean isCheap() {
    return cheap;
  }

  public void add(long nanos) {
    boolean wasCheap = cheap;
    int count = Math.min(samples + 1, wasCheap ? SAMPLES_IF_CHEAP : SAMPLES);
    long mean = meanNanos;
    mean += (Math.min(nanos, LONGEST_NANOS) - mean) / count;
    meanNanos = mean;
    samples = count;
    cheap = count >= SAMPLES && mean < (wasCheap ? COSTLY_NANOS : CHEAP_NANOS);
  }
}
