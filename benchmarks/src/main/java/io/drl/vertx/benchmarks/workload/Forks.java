package io.drl.vertx.benchmarks.workload;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The forks on the philosophers' table, and who waits for them. Owned by the arbitrator.
 *
 * @param <P> the way to a philosopher
 */
public final class Forks<P> {
  private final boolean[] taken = new boolean[Workload.SEATS];
  private final List<@Nullable P> waiting =
      new ArrayList<>(Collections.nCopies(Workload.SEATS, null));
  private final Consumer<P> served;
  private long meals;

  public Forks(Consumer<P> served) {
    this.served = served;
  }

  /** Serves a philosopher once both forks of its seat are free. */
  public void request(int seat, P philosopher) {
    waiting.set(seat, philosopher);
    serve(seat);
  }

  /** Returns how many meals have been eaten, this one included. */
  public long putBack(int seat) {
    taken[seat] = false;
    taken[(seat + 1) % taken.length] = false;
    serve((seat + 1) % taken.length);
    serve((seat + taken.length - 1) % taken.length);
    return ++meals;
  }

  private void serve(int seat) {
    int next = (seat + 1) % taken.length;
    P philosopher = waiting.get(seat);
    if (philosopher != null && !taken[seat] && !taken[next]) {
      taken[seat] = true;
      taken[next] = true;
      waiting.set(seat, null);
      served.accept(philosopher);
    }
  }
}
