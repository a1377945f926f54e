package io.drl.vertx.benchmarks.workload;

/** The forks on the philosophers' table. Owned by the arbitrator. */
public final class Forks {
  private final boolean[] taken = new boolean[Workload.SEATS];
  private long meals;

  /** Takes both forks of a seat, or neither. */
  public boolean take(int seat) {
    int next = (seat + 1) % taken.length;
    if (taken[seat] || taken[next]) {
      return false;
    }
    taken[seat] = true;
    taken[next] = true;
    return true;
  }

  /** Returns how many meals have been eaten, this one included. */
  public long putBack(int seat) {
    taken[seat] = false;
    taken[(seat + 1) % taken.length] = false;
    return ++meals;
  }
}
