package io.drl.vertx.impl.host;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.internal.ContextInternal;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the runtime does with the futures of an {@code Actor}, on one of its contexts. Stateless.
 */
public final class ActorFutures {
  private static final String FLAG = " --add-exports io.vertx.core/%s=io.drl.vertx";

  private ActorFutures() {}

  /** Throws where the JVM keeps the library from seeing the futures of an actor. */
  public static void requireCounting(Class<?> type, ThreadingModel model) {
    boolean parks = model == ThreadingModel.VIRTUAL_THREAD && !ContextCopies.REACHABLE;
    if (!Host.CAN_EXTEND_FUTURES || parks) {
      throw new IllegalStateException(
          ("Cannot start %s: the module path hides a part of Vert.x that an Actor needs, and it could"
                      + " be collected in the middle of its work. Run java with")
                  .formatted(type.getName())
              + (Host.CAN_EXTEND_FUTURES ? "" : FLAG.formatted("io.vertx.core.impl.future"))
              + (parks ? FLAG.formatted("io.vertx.core.impl") : ""));
    }
  }

  /** A promise that keeps the actor awake, unless nothing can complete it any more. */
  public static <T> Promise<T> held(Context context) {
    return ((ActorContext) context).promiseOf(Awaited.HELD);
  }

  /** Calls code that needs a stock context, on one with the same locals. */
  public static <T> T onStockContext(Context context, Supplier<T> call) {
    ContextInternal stock = ((ActorContext) context).uncounted();
    ContextInternal previous = stock.beginDispatch();
    try {
      return call.get();
    } finally {
      stock.endDispatch(previous);
    }
  }

  /** Has the futures that are made on a message's context keep its span open. */
  public static void extendSpan(Context context, MessageSpan span) {
    if (context instanceof ActorContext own) {
      own.span = span;
    }
  }

  /** Whether a future is the given one, or is derived from it and waits for it. */
  public static boolean waitsFor(@Nullable Future<?> future, Future<?> source) {
    return ActorFuture.waitsFor(future, source);
  }
}
