package io.drl.vertx.impl.inspection;

import static io.drl.vertx.impl.verticle.HookAlarm.MANY;

/**
 * Tells from the looks at one class whether its self-kept actors go on growing, and how long the
 * next look can wait. Guarded by its watch.
 */
final class SelfKeptTrend {
  static final long SHORTEST_PAUSE_MILLIS = 250;
  private static final long LONGEST_PAUSE_MILLIS = 120_000;
  private static final long NONE = Long.MAX_VALUE / 2;

  /** The fewest that two looks in a row could account for. One alone may catch a pool half made. */
  private long level = NONE;

  private long lastAccounted = NONE;
  private long mostCandidates;
  private long mostSelfKept;
  private long pauseMillis = SHORTEST_PAUSE_MILLIS;

  void add(SelfKeptCount count) {
    long accounted = count.accountedFor() >= MANY ? count.accountedFor() : NONE;
    level = Math.min(level, Math.max(accounted, lastAccounted));
    lastAccounted = accounted;

    if (exceeds(count.candidates(), mostCandidates) || exceeds(count.atLeast(), mostSelfKept)) {
      mostCandidates = Math.max(mostCandidates, count.candidates());
      mostSelfKept = Math.max(mostSelfKept, count.atLeast());
      pauseMillis = SHORTEST_PAUSE_MILLIS;
    } else {
      pauseMillis = Math.min(pauseMillis + pauseMillis / 4, LONGEST_PAUSE_MILLIS);
    }
  }

  boolean showsGrowth(SelfKeptCount count) {
    return exceeds(count.atLeast(), level);
  }

  long pauseMillis() {
    return pauseMillis;
  }

  /** With a margin, since a pool that replaces its members is never quite level. */
  private static boolean exceeds(long count, long earlier) {
    return count > earlier + earlier / 4;
  }
}
