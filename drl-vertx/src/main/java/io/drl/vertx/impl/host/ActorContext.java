package io.drl.vertx.impl.host;

import io.netty.channel.EventLoop;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Timer;
import io.vertx.core.internal.CloseFuture;
import io.vertx.core.internal.ContextBuilder;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.EventExecutor;
import io.vertx.core.internal.PromiseInternal;
import io.vertx.core.internal.VertxInternal;
import io.vertx.core.internal.WorkerPool;
import io.vertx.core.json.JsonObject;
import io.vertx.core.spi.context.storage.AccessMode;
import io.vertx.core.spi.context.storage.ContextLocal;
import io.vertx.core.spi.tracing.VertxTracer;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The context that an {@code Actor} runs on, or a duplicate of it. It behaves as the stock context
 * behind it, and counts each future and task that is made on it as {@link PendingWork}.
 * Thread-safe.
 */
abstract sealed class ActorContext implements ContextInternal {
  final ActorDeployment deployment;

  /** Each message asks for it. */
  private final ClassLoader loader;

  /** The stock context that has the locals. A duplicate makes one only when it uses a local. */
  private volatile @Nullable ContextInternal locals;

  /** The span of the message that this duplicate was made for, if it is traced. */
  @Nullable MessageSpan span;

  private volatile @Nullable PromiseMakers makers;

  /**
   * An ordered {@code WorkerExecutor} casts the current context to a final class of Vert.x's. The
   * name of this class is the only part of that error that is ours to word.
   */
  private static final class WrapThisCallInHoldSupplier extends ActorContext {
    WrapThisCallInHoldSupplier(ActorDeployment deployment, ClassLoader loader) {
      super(deployment, loader);
    }
  }

  private ActorContext(ActorDeployment deployment, ClassLoader loader) {
    this.deployment = deployment;
    this.loader = loader;
  }

  /** One with the locals of a stock context, or of a duplicate of that. */
  static ActorContext around(ActorDeployment deployment, ContextInternal locals) {
    ActorContext context = new WrapThisCallInHoldSupplier(deployment, locals.classLoader());
    context.locals = locals;
    return context;
  }

  /** An actor's own context, whose stock context is yet to be made. */
  static ActorContext ahead(ActorDeployment deployment, ClassLoader loader) {
    return new WrapThisCallInHoldSupplier(deployment, loader);
  }

  /** The stock context behind one that came {@link #ahead} has been made. */
  final void follow(ContextInternal stock) {
    locals = stock;
  }

  /** The actor's stock context, which has its close hooks, its data and its blocking tasks. */
  private ContextInternal stock() {
    return deployment.internal();
  }

  /** A stock context on the same threads, which need not be the actor's. */
  private ContextInternal threads() {
    return deployment.threads();
  }

  /** Whether a failure is that of a call that needs a stock context. */
  static boolean isRefusedBy(Throwable failure) {
    return failure instanceof ClassCastException
        && String.valueOf(failure.getMessage())
            .contains(WrapThisCallInHoldSupplier.class.getName());
  }

  /** A stock context with the locals of this one, on which nothing is counted. */
  ContextInternal uncounted() {
    ContextInternal made = locals;
    return made != null ? made : isDuplicate() ? makeLocals(stock()) : stock();
  }

  private synchronized ContextInternal makeLocals(ContextInternal stock) {
    ContextInternal made = locals;
    if (made == null) {
      made = stock.duplicate();
      locals = made;
    }
    return made;
  }

  synchronized PromiseMakers makers() {
    PromiseMakers made = makers;
    if (made == null) {
      made = new PromiseMakers();
      makers = made;
    }
    return made;
  }

  // ---- Futures

  @Override
  public <T> PromiseInternal<T> promise() {
    ActorPromise<T> promise = new ActorPromise<>(this);
    PromiseMakers known = makers;
    if (known == null || !known.examine(promise)) {
      promise.hold(Awaited.FUTURE);
    }
    return promise;
  }

  /** A promise that keeps the actor awake, for work whose kind is known. */
  <T> ActorPromise<T> promiseOf(Awaited work) {
    ActorPromise<T> promise = new ActorPromise<>(this);
    promise.hold(work);
    return promise;
  }

  /** A promise whose callbacks run here, and that keeps nothing awake. */
  <T> PromiseInternal<T> uncountedPromise() {
    return ContextInternal.super.promise();
  }

  @Override
  public <T> Future<T> succeededFuture() {
    return ActorFuture.completed(this, null, null);
  }

  @Override
  public <T> Future<T> succeededFuture(T result) {
    return ActorFuture.completed(this, result, null);
  }

  @Override
  public <T> Future<T> failedFuture(Throwable failure) {
    return ActorFuture.completed(this, null, Future.failedFuture(failure).cause());
  }

  @Override
  public <T> Future<T> failedFuture(String message) {
    return ActorFuture.completed(this, null, Future.failedFuture(message).cause());
  }

  @Override
  public Timer timer(long delay, TimeUnit unit) {
    return ActorTimer.start(this, delay, unit);
  }

  @Override
  public <T> Future<T> executeBlocking(Callable<T> work, boolean ordered) {
    return blocking(Awaited.BLOCKING, work, here -> stock().executeBlocking(here, ordered));
  }

  @Override
  public <T> Future<T> executeBlockingInternal(Callable<T> work) {
    return blocking(Awaited.INTERNAL_BLOCKING, work, stock()::executeBlockingInternal);
  }

  /** Only the stock context has the queue that keeps blocking work in order. */
  private <T> Future<T> blocking(
      Awaited kind, Callable<T> work, Function<Callable<T>, Future<T>> submit) {
    ActorPromise<T> promise = promiseOf(kind);
    try {
      submit.apply(() -> call(work)).onComplete(promise);
    } catch (RuntimeException refused) {
      promise.tryFail(refused);
      throw refused;
    }
    return promise;
  }

  private <T> T call(Callable<T> work) throws Exception {
    ContextInternal previous = beginDispatch();
    try {
      return work.call();
    } finally {
      endDispatch(previous);
    }
  }

  // ---- Tasks

  @Override
  public void runOnContext(Handler<Void> action) {
    queue(null, action);
  }

  @Override
  public <T> void emit(T argument, Handler<T> task) {
    if (inThread()) {
      dispatch(argument, task);
    } else {
      queue(argument, task);
    }
  }

  @Override
  public <T> void execute(T argument, Handler<T> task) {
    execute(() -> task.handle(argument));
  }

  /** Even a future without callbacks ends here, and its completer must not fail for that. */
  @Override
  public void execute(Runnable task) {
    if (inThread()) {
      task.run();
      return;
    }
    try {
      new Task<>(task, null).queue();
    } catch (RejectedExecutionException threadGone) {
      Contexts.dropped(threadGone);
    }
  }

  private <T> void queue(@Nullable T argument, Handler<T> handler) {
    try {
      new Task<>(argument, handler).queue();
    } catch (RejectedExecutionException threadGone) {
      LateCallbacks.check(deployment, handler);
      throw threadGone;
    }
  }

  /** Counts as work until it has run. */
  private final class Task<T> implements Runnable {
    private final PendingWork work = deployment.pendingWork();
    private final @Nullable T argument;

    /** Null if the argument is the task, which is then not dispatched. */
    private final @Nullable Handler<T> handler;

    private boolean onLoop;

    Task(@Nullable T argument, @Nullable Handler<T> handler) {
      this.argument = argument;
      this.handler = handler;
    }

    void queue() {
      onLoop = threads().isEventLoopContext() && threads().inThread() && work.beginLoopTask();
      if (!onLoop) {
        work.beginTask();
      }
      try {
        threads().executor().execute(this);
      } catch (Throwable refused) {
        work.endTask(onLoop);
        throw refused;
      }
    }

    @Override
    public void run() {
      try {
        if (handler != null) {
          dispatch(argument, handler);
        } else if (argument instanceof Runnable task) {
          task.run();
        }
      } finally {
        work.endTask(onLoop);
      }
    }
  }

  @Override
  public <E> void dispatch(@Nullable E event, Handler<E> handler) {
    LateCallbacks.check(deployment, handler);
    ContextInternal.super.dispatch(event, handler);
  }

  @Override
  public void dispatch(Runnable task) {
    LateCallbacks.check(deployment, task);
    ContextInternal.super.dispatch(task);
  }

  /** Vert.x hides how a context becomes the current one, but it will go back to any. */
  @Override
  public ContextInternal beginDispatch() {
    ContextInternal previous = ContextInternal.current();
    if (previous == null) {
      threads().beginDispatch();
    }
    threads().endDispatch(this);
    return previous;
  }

  @Override
  public void endDispatch(@Nullable ContextInternal previous) {
    threads().endDispatch(previous);
  }

  @Override
  public EventExecutor executor() {
    PromiseMakers.spareConsumer(this);
    return threads().executor();
  }

  // ---- Duplicates and locals

  @Override
  public ContextInternal duplicate(boolean copy) {
    ContextInternal own = locals;
    return copy && own != null
        ? around(deployment, own.duplicate(true))
        : new WrapThisCallInHoldSupplier(deployment, loader);
  }

  /** The callbacks of a periodic timer run on duplicates of this. */
  @Override
  public ContextInternal unwrap() {
    return deployment.current();
  }

  /** A field for this would make each message's duplicate 8 bytes larger. */
  @Override
  public boolean isDuplicate() {
    return this != deployment.current();
  }

  @Override
  public <T> @Nullable T getLocal(ContextLocal<T> key, AccessMode mode) {
    ContextInternal own = locals;
    return own == null ? null : own.getLocal(key, mode);
  }

  @Override
  public <T> T getLocal(ContextLocal<T> key, AccessMode mode, Supplier<? extends T> initial) {
    return uncounted().getLocal(key, mode, initial);
  }

  @Override
  public <T> void putLocal(ContextLocal<T> key, AccessMode mode, T value) {
    uncounted().putLocal(key, mode, value);
  }

  // ---- As the stock context

  @Override
  public Future<Void> close() {
    return isDuplicate() ? Future.succeededFuture() : stock().close();
  }

  @Override
  public Context exceptionHandler(@Nullable Handler<Throwable> handler) {
    stock().exceptionHandler(handler);
    return this;
  }

  @Override
  public @Nullable Handler<Throwable> exceptionHandler() {
    return stock().exceptionHandler();
  }

  @Override
  public boolean inThread() {
    return threads().inThread();
  }

  @Override
  public EventExecutor eventLoop() {
    return threads().eventLoop();
  }

  @Override
  public EventLoop nettyEventLoop() {
    return threads().nettyEventLoop();
  }

  @Override
  public WorkerPool workerPool() {
    return stock().workerPool();
  }

  @Override
  public VertxInternal owner() {
    return threads().owner();
  }

  @Override
  public ConcurrentMap<Object, Object> contextData() {
    return stock().contextData();
  }

  @Override
  public ClassLoader classLoader() {
    return loader;
  }

  @Override
  public VertxTracer<?, ?> tracer() {
    return threads().tracer();
  }

  @Override
  public CloseFuture closeFuture() {
    return stock().closeFuture();
  }

  @Override
  public ContextBuilder toBuilder() {
    return stock().toBuilder();
  }

  @Override
  public String deploymentID() {
    return deployment.deploymentId();
  }

  @Override
  public JsonObject config() {
    return stock().config();
  }

  @Override
  public boolean isEventLoopContext() {
    return threads().isEventLoopContext();
  }

  @Override
  public boolean isWorkerContext() {
    return threads().isWorkerContext();
  }

  @Override
  public ThreadingModel threadingModel() {
    return threads().threadingModel();
  }

  @Override
  public void reportException(Throwable failure) {
    deployment.explain(failure);
    stock().reportException(failure);
  }
}
