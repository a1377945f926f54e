package io.drl.vertx.benchmarks.harness;

import io.drl.vertx.ActorSystem;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Blocks the measuring thread until something has happened. */
public final class Waiting {
  /** After this long, a measurement is taken to be stuck. */
  public static final Duration LIMIT = Duration.ofMinutes(2);

  private Waiting() {}

  public static <T> T result(Future<T> future) throws Exception {
    return result(future.toCompletionStage().toCompletableFuture(), LIMIT);
  }

  public static <T> T result(CompletableFuture<T> future, Duration limit) throws Exception {
    return future.get(limit.toNanos(), TimeUnit.NANOSECONDS);
  }

  /** Each pause is a hundredth of the wait so far, between 50 microseconds and a millisecond. */
  public static void until(BooleanSupplier condition, Supplier<String> complaint) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      long waited = System.nanoTime() - start;
      if (waited > LIMIT.toNanos()) {
        throw new IllegalStateException("Gave up after " + LIMIT + ": " + complaint.get());
      }
      LockSupport.parkNanos(Math.max(50_000, Math.min(waited / 100, 1_000_000)));
    }
  }

  public static void untilLive(ActorSystem system, long actors) {
    until(
        () -> system.statistics().getLive() == actors,
        () -> "expected " + actors + " live actors in " + system.statistics());
  }

  /** Waits until a count has stood still for a while. */
  public static void untilSteady(Callable<Long> count, Duration still) throws Exception {
    long start = System.nanoTime();
    long changed = start;
    long last = count.call();
    while (System.nanoTime() - changed < still.toNanos()) {
      Thread.sleep(still.toMillis() / 10);
      long now = count.call();
      if (now != last) {
        last = now;
        changed = System.nanoTime();
      }
      if (changed - start > LIMIT.toNanos()) {
        throw new IllegalStateException("The system is still busy after " + LIMIT);
      }
    }
  }
}
