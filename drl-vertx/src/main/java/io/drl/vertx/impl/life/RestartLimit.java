package io.drl.vertx.impl.life;

import java.util.ArrayDeque;

/**
 * Says how long a restart waits, and when there have been too many. Owned by one thread at a time.
 */
public final class RestartLimit {
  private static final long WINDOW_MILLIS = 60_000;

  /** How much of a back-off counts towards the window. Or long ones would never reach the limit. */
  private static final long COUNTED_MILLIS = 1_000;

  /** As good as for ever, and keeps sums of times from overflowing. */
  private static final long YEAR_MILLIS = 365L * 24 * 3_600_000;

  private final long shortest;
  private final long longest;
  private final int most;
  private final ArrayDeque<Long> recent = new ArrayDeque<>(0);
  private long uncounted;

  public RestartLimit(long shortest, long longest, int most) {
    this.shortest = Math.min(shortest, YEAR_MILLIS);
    this.longest = Math.max(this.shortest, Math.min(longest, YEAR_MILLIS));
    this.most = most;
  }

  /** Counts a restart at that time, in milliseconds, unless it would be one too many. */
  public boolean allows(long now) {
    while (!recent.isEmpty() && now - uncounted - recent.element() >= WINDOW_MILLIS) {
      recent.remove();
    }
    if (recent.size() >= most) {
      return false;
    }
    recent.add(now - uncounted);
    uncounted += Math.max(0, backoff() - COUNTED_MILLIS);
    return true;
  }

  /** The milliseconds to wait before the restart that was counted last. */
  public long backoff() {
    return (long)
        Math.min(Math.scalb((double) shortest, Math.max(0, recent.size() - 1)), (double) longest);
  }
}
