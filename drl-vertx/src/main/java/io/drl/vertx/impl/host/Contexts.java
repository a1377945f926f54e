package io.drl.vertx.impl.host;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.internal.CloseFuture;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.FutureInternal;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;

/** Runs tasks and completes futures on contexts, whose threads may be gone. Thread-safe. */
public final class Contexts {
  private static final System.Logger LOG = System.getLogger("io.drl.vertx");

  /** How many tasks may run inside one another before the next starts on an empty stack. */
  private static final int MOST_NESTED = 8;

  private static final ThreadLocal<int[]> NESTED = ThreadLocal.withInitial(() -> new int[1]);

  private Contexts() {}

  /** Runs a task on a context: now if the caller is on its thread and the stack is shallow. */
  public static void emit(Context context, Runnable task) {
    ContextInternal internal = (ContextInternal) context;
    int[] nested = internal.inThread() ? NESTED.get() : null;
    if (nested == null || nested[0] >= MOST_NESTED) {
      later(internal, task);
      return;
    }
    nested[0]++;
    try {
      internal.dispatch(task);
    } finally {
      nested[0]--;
    }
  }

  static void later(ContextInternal context, Runnable task) {
    try {
      context.executor().execute(() -> context.dispatch(task));
    } catch (RejectedExecutionException poolGone) {
      guarded(() -> context.nettyEventLoop().execute(() -> context.dispatch(task)));
    }
  }

  /** Runs a task here and now, on a new duplicate of a context whose thread this is. */
  public static void dispatchOnDuplicate(Context context, Runnable task) {
    guarded(() -> ((ContextInternal) context).duplicate().dispatch(task));
  }

  /** Runs code that calls the user's or completes a user's future. Never throws. */
  public static void guarded(Runnable call) {
    try {
      call.run();
    } catch (RejectedExecutionException threadGone) {
      dropped(threadGone);
    } catch (Throwable e) {
      LOG.log(System.Logger.Level.ERROR, "A callback failed", e);
    }
  }

  static void dropped(RejectedExecutionException threadGone) {
    LOG.log(
        System.Logger.Level.DEBUG, "A callback is dropped, since its thread has ended", threadGone);
  }

  /** As {@link #guarded}, for a promise from {@link Host#promise}, whose actor may be idle. */
  public static void completeUnheld(Runnable completion) {
    guarded(() -> LateCallbacks.expecting(completion));
  }

  /** Runs work of the library's own, whose futures are no business of the calling actor's. */
  public static void onBehalfOf(Context context, Runnable work) {
    ContextInternal own = (ContextInternal) context;
    ContextInternal previous = own.beginDispatch();
    try {
      guarded(work);
    } finally {
      own.endDispatch(previous);
    }
  }

  /**
   * Whether a future is complete and has no callback on its way. One that has a context may have
   * been completed on another thread a moment ago.
   */
  public static boolean isSettled(Future<?> future) {
    return future.isComplete()
        && !(future instanceof FutureInternal<?> own && own.context() != null);
  }

  /** A context that belongs to no verticle, on the event loop of the calling one. */
  public static Context besideCurrent() {
    ContextInternal current =
        (ContextInternal)
            Objects.requireNonNull(Vertx.currentContext(), "The caller has no context");
    return current
        .owner()
        .contextBuilder()
        .withEventLoop(current.nettyEventLoop())
        .withCloseFuture(new CloseFuture())
        .build();
  }

  /** Starts work on a context. The result completes on the caller's, if it has one. */
  public static <T> Future<T> callOn(Context context, Supplier<Future<T>> work) {
    Promise<T> result =
        Vertx.currentContext() instanceof ContextInternal caller
            ? caller.promise()
            : Promise.promise();
    try {
      ((ContextInternal) context)
          .emit(
              null,
              begun -> Future.succeededFuture().compose(again -> work.get()).onComplete(result));
    } catch (RejectedExecutionException vertxClosed) {
      result.fail(vertxClosed);
    }
    return result.future();
  }

  /** Whether the calling thread is the one that runs a context's tasks. */
  public static boolean inThread(Context context) {
    return ((ContextInternal) context).inThread();
  }

  /**
   * Runs an action when the verticle behind a context is undeployed, or now if it has been. This
   * keeps no actor awake.
   *
   * @return how to cancel it
   */
  public static Runnable whenUndeployed(Context context, Runnable action) {
    ContextInternal internal = (ContextInternal) context;
    if (internal.deploymentID() == null) {
      return () -> {};
    }
    Hooks.Unpinned hook =
        closed -> {
          guarded(action);
          closed.succeed();
        };
    CloseFuture hooks = internal.closeFuture();
    if (!hooks.add(hook)) {
      action.run();
    }
    return () -> hooks.remove(hook);
  }
}
