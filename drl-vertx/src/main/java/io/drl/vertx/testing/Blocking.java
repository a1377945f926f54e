package io.drl.vertx.testing;

import io.vertx.core.Context;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;

/** Waits on a test's own thread. Stateless. */
final class Blocking {
  /** How long something that should happen is waited for. Only a failing test takes it all. */
  static final Duration PATIENCE = Duration.ofSeconds(10);

  private Blocking() {}

  /**
   * Starts a check and waits for its result.
   *
   * @param instead the method to recommend to a caller that must not block
   */
  static <T> T await(Supplier<Future<T>> check, String instead) {
    if (Context.isOnEventLoopThread()) {
      throw new IllegalStateException(
          "This call waits, which would block the event loop. Use " + instead + " here.");
    }
    try {
      return check.get().toCompletionStage().toCompletableFuture().get();
    } catch (ExecutionException e) {
      // Thrown anew, so that the stack trace shows the test.
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new AssertionError(cause.getMessage(), cause instanceof AssertionError ? null : cause);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError("The test was interrupted while it waited for an actor.", e);
    }
  }

  static Duration requireLimit(Duration limit) {
    if (Objects.requireNonNull(limit, "limit").isNegative()) {
      throw new IllegalArgumentException("A time limit cannot be negative, as " + limit + " is.");
    }
    return limit;
  }

  static <T> Future<T> failure(String message) {
    return Future.failedFuture(new AssertionError(message));
  }
}
