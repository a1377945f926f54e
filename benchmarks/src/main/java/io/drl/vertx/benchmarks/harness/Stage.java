package io.drl.vertx.benchmarks.harness;

import io.drl.vertx.benchmarks.workload.Workload;
import java.time.Duration;

/** A running actor library that plays workloads. Owned by the measuring thread. */
public interface Stage {
  /** The event loops, or dispatcher threads, that every way gets. */
  int THREADS = 2;

  /**
   * Plays a workload, and returns its answer once all of its actors have stopped, unless it leaves
   * them to {@link #clear}.
   *
   * @throws TimeoutException if there is no answer within the limit
   */
  long play(Workload workload, int size, Duration limit) throws Exception;

  /** Has the actors that earlier plays have left stop, and waits for them. */
  default void clear() throws Exception {}
}
