package io.drl.vertx.impl.life;

import java.util.ArrayDeque;

/**
 * Says how long a restart waits, and when there have been too many. Owned by one thread at a time.
 */
public final class RestartLimit {
  private static final int MOST_RESTARTS = 10;
  private static final long WINDOW_MILLIS = 60_000;
  private static final long SHORTEST_MILLIS = 10;
  private static final long LONGEST_MILLIS = 1_000;

  private final ArrayDeque<Long> recent = new ArrayDeque<>(0);

  /** Counts a restart at that time, in milliseconds, unless it would be one too many. */
  public boolean allows(long now) {
    recent.removeIf(time -> now - time >= WINDOW_MILLIS);
    return recent.size() < MOST_RESTARTS && recent.add(now);
  }

  /** The milliseconds to wait before the restart that was counted last. */
  public long backoff() {
    return Math.min(SHORTEST_MILLIS << Math.max(0, recent.size() - 1), LONGEST_MILLIS);
  }
}
