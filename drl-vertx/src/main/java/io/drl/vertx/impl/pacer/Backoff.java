package io.drl.vertx.impl.pacer;

/**
 * Says when the next JVM collection is worth asking for. It has no clock, and times are
 * milliseconds. Owned by the pacer's thread.
 *
 * <p>One comes soon after activity. The waits grow while collections find nothing: a little if
 * owners keep running, and in proportion to the quiet if none does. They go on even then, since
 * code can drop a reference without the library seeing it run.
 */
final class Backoff {
  /** From activity after a rest to the collection, so that the work has time to end. */
  static final long DEBOUNCE = 500;

  static final long SHORTEST = 2_000;

  /** The bounds of the wait that the cost of a collection can add. */
  private static final long LONGEST_IF_CHEAP = 3_000;

  private static final long LONGEST_IF_COSTLY = 20_000;

  private static final long NEVER = Long.MIN_VALUE;

  private long lastAt;
  private long lastCost;
  private long lastEventAt;
  private long activeSince = NEVER;

  /** How many collections in a row followed activity, with nothing found. */
  private int fruitless;

  /** Begins as if a collection were just due. */
  Backoff(long now) {
    lastAt = now - SHORTEST;
    lastEventAt = now;
  }

  /** References were made, or an owner has run. */
  void active(long now) {
    lastEventAt = now;
    if (activeSince == NEVER) {
      activeSince = now;
    }
  }

  /** A collection, whoever asked for it, has found forgotten references. */
  void found(long now) {
    lastEventAt = now;
    fruitless = 0;
  }

  /** A requested collection began at that time. */
  void collected(long at, long cost) {
    lastAt = at;
    lastCost = cost;
    fruitless = activeSince == NEVER ? 0 : Math.min(fruitless + 1, 8);
    activeSince = NEVER;
  }

  /** The JVM has collected the whole heap unasked, perhaps before the latest activity. */
  void collectedUnasked(long now) {
    lastAt = now;
  }

  long next(long longestWait) {
    long next;
    if (activeSince != NEVER) {
      long longest = Math.max(LONGEST_IF_CHEAP, Math.min(100 * lastCost, LONGEST_IF_COSTLY));
      long wait = Math.min(SHORTEST << Math.max(0, fruitless - 1), longest);
      next = Math.max(lastAt + wait, activeSince + DEBOUNCE);
    } else {
      long shortest = Math.max(SHORTEST, Math.min(150 * lastCost, LONGEST_IF_COSTLY));
      next = lastAt + Math.max(shortest, (lastAt - lastEventAt) / 3);
    }
    return Math.min(next, lastAt + longestWait);
  }
}
