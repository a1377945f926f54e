package io.drl.vertx.impl.pacer;

/**
 * Says when the next JVM collection is worth asking for. It has no clock, and times are
 * milliseconds. Owned by the pacer's thread.
 *
 * <p>One comes soon after activity. The waits grow while collections find nothing: a little if
 * owners keep running, and in proportion to the quiet if none does. They go on even then, since
 * code can drop a reference without the library seeing it run.
 *
 * <p>They also grow while references are made all the time. The JVM then collects by itself, and
 * each pause delays many requests. The end of such a burst is the best time to ask.
 */
final class Backoff {
  /** From activity after a rest to the collection, so that the work has time to end. */
  static final long DEBOUNCE = 500;

  static final long SHORTEST = 2_000;

  /** The bounds of the wait that the cost of a collection can add. */
  private static final long LONGEST_IF_CHEAP = 3_000;

  private static final long LONGEST_IF_COSTLY = 20_000;

  /** Keeps the collections of a program at rest under 1% of a core, even in a span that has two. */
  private static final long REST_PER_COST = 200;

  private static final long LONGEST_IF_BUSY = 20_000;

  /** So many references since the last collection are a burst, which a pause this long ends. */
  private static final long BURST = 2_000;

  static final long BURST_PAUSE = 100;

  private static final long NEVER = Long.MIN_VALUE;

  private long lastAt;
  private long lastCost;
  private long made;
  private long madeAt;
  private long madeBefore;
  private long lastEventAt;
  private long activeSince = NEVER;

  /** How many collections in a row followed activity, with nothing found. */
  private int fruitless;

  /** Whether the last collection may have left forgotten references for the next to find. */
  private boolean incomplete;

  /** Whether the last collection followed neither activity nor a find. */
  private boolean atRest;

  /** Whether there has been a burst since the last collection at rest. */
  private boolean hadBurst;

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

  /** So many references have been made in all. */
  void made(long now, long total) {
    if (total != made) {
      madeBefore = Math.min(madeBefore, total); // a system may have closed
      made = total;
      madeAt = now;
    }
  }

  boolean isInBurst() {
    return made - madeBefore >= BURST;
  }

  boolean isAfterBurst(long now) {
    return isInBurst() && now - madeAt >= BURST_PAUSE;
  }

  /**
   * Whether the next is the first at rest after a burst, and should be of the whole heap at once. A
   * burst can have a phantom reference promoted without its anchor, or the reverse, and G1's cycles
   * take the young one as live until up to 15 pauses have promoted it too.
   */
  boolean isFirstRestAfterBurst() {
    return hadBurst && activeSince == NEVER && !incomplete;
  }

  /** A collection, whoever asked for it, has found forgotten references. */
  void found(long now) {
    lastEventAt = now;
    fruitless = 0;
    incomplete = true; // what has just become garbage may have hidden more
  }

  /** A requested collection began at that time. */
  void collected(long at, long cost) {
    lastAt = at;
    lastCost = cost;
    fruitless = activeSince == NEVER ? 0 : Math.min(fruitless + 1, 8);
    atRest = activeSince == NEVER && !incomplete;
    // G1's cycle takes as live all that its first pause has promoted, and a burst promotes much.
    incomplete = isInBurst();
    hadBurst = incomplete || (hadBurst && !atRest);
    madeBefore = made;
    activeSince = NEVER;
  }

  /** The JVM has collected the whole heap unasked, perhaps before the latest activity. */
  void collectedUnasked(long now) {
    lastAt = now;
  }

  long next(long now, long longestWait) {
    long next;
    if (isInBurst()) {
      next = lastAt + (isAfterBurst(now) ? DEBOUNCE : LONGEST_IF_BUSY);
    } else if (activeSince != NEVER) {
      long longest = Math.max(LONGEST_IF_CHEAP, Math.min(100 * lastCost, LONGEST_IF_COSTLY));
      long wait = Math.min(SHORTEST << Math.max(0, fruitless - 1), longest);
      next = Math.max(lastAt + wait, activeSince + DEBOUNCE);
    } else if (incomplete) {
      next = lastAt + SHORTEST;
    } else {
      long wait = Math.max(SHORTEST, REST_PER_COST * lastCost);
      next =
          lastAt
              + Math.max(
                  atRest ? wait : Math.min(wait, LONGEST_IF_COSTLY), (lastAt - lastEventAt) / 3);
    }
    return Math.min(next, lastAt + longestWait);
  }
}
