package io.drl.vertx.benchmarks.micro;

import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import java.util.concurrent.CompletableFuture;

/** One invocation's worth of operations, counted on the event loop and awaited by JMH's thread. */
final class Batch {
  static final int MESSAGES = 200_000;
  static final int FUTURES = 1_000_000;
  static final int ASKS = 50_000;
  static final int SPAWNS = 5_000;

  private final CompletableFuture<Long> sum = new CompletableFuture<>();
  private final int size;
  private int seen;
  private long total;

  Batch(int size) {
    this.size = size;
  }

  /** Counts the operation with this number, from 1, and returns whether more are due. */
  boolean count(int number) {
    total += number;
    if (++seen == size) {
      sum.complete(total);
    }
    return seen < size;
  }

  void fail(Throwable cause) {
    sum.completeExceptionally(cause);
  }

  void await() throws Exception {
    Trials.check(
        "The sum of the batch", (long) size * (size + 1) / 2, Waiting.result(sum, Waiting.LIMIT));
  }
}
