package io.drl.vertx.impl.pacer;

import java.util.ArrayDeque;

/**
 * The processor time of the last minute's requested collections, and when it allows another. It has
 * no clock, and times are milliseconds. Owned by the pacer's thread.
 */
final class Budget {
  private static final long MINUTE = 60_000;

  private record Charge(long at, long cost) {}

  private final ArrayDeque<Charge> oldestFirst = new ArrayDeque<>();
  private Charge last = new Charge(0, 0);

  void charge(long at, long cost) {
    last = new Charge(at, cost);
    oldestFirst.add(last);
  }

  /**
   * The earliest time for the next collection.
   *
   * @param urgent whether it may spend at once what is left of the minute's allowance. Others are
   *     spaced evenly, so that no long wait follows a run of short ones.
   */
  long earliest(long now, int percent, boolean urgent) {
    oldestFirst.removeIf(charge -> charge.at + MINUTE <= now);
    long allowance = MINUTE * percent / 100;
    long spent = oldestFirst.stream().mapToLong(Charge::cost).sum();
    long evenly = last.at + last.cost * 120 / percent;
    if (last.cost > allowance) {
      return Math.max(now, evenly);
    }
    // One high estimate, as on a JVM that is warming up, is no reason to wait.
    long earliest = urgent || spent <= allowance / 6 ? now : Math.max(now, evenly);
    // Urgent ones leave a quarter to the ordinary ones. Those leave room for a costlier next one.
    long room =
        urgent
            ? allowance * 3 / 4 - last.cost
            : allowance - Math.max(last.cost, Math.min(2 * last.cost, allowance / 4));
    for (Charge charge : oldestFirst) {
      if (spent > room) {
        spent -= charge.cost;
        earliest = Math.max(earliest, charge.at + MINUTE);
      }
    }
    return earliest;
  }
}
