package io.drl.vertx.impl.host;

import io.drl.vertx.impl.time.Scheduler;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.SingleThreadEventExecutor;
import io.vertx.core.Context;
import io.vertx.core.internal.ContextInternal;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One event loop, with a context on it that belongs to no deployment. Thread-safe, but for {@link
 * #enter} and {@link #leave}.
 */
public final class LoopExecutor implements Scheduler {
  final EventLoop eventLoop;
  final ContextInternal context;

  /** Null where Vert.x hides it. */
  final @Nullable DeploymentTable deployments;

  /** Saves a call through Netty on each message. Only that thread sets it, and to itself. */
  private @Nullable Thread thread;

  private boolean entered;
  private @Nullable ContextInternal beforeEntering;

  LoopExecutor(ContextInternal context) {
    this.deployments = DeploymentTable.of(context.owner());
    this.eventLoop = context.nettyEventLoop();
    this.context = context;
  }

  public Context context() {
    return context;
  }

  public boolean inThread() {
    Thread current = Thread.currentThread();
    Thread known = thread;
    if (known == null && eventLoop.inEventLoop(current)) {
      thread = current;
      return true;
    }
    return current.equals(known);
  }

  /**
   * Makes an actor's context the current one until the next call or {@link #leave}. On the loop
   * only. Switching contexts is a third of the cost of a message, and this halves it.
   */
  public void enter(Context actorContext) {
    if (entered) {
      context.endDispatch((ContextInternal) actorContext); // goes straight to any context
    } else {
      beforeEntering = ((ContextInternal) actorContext).beginDispatch();
      entered = true;
    }
  }

  /** Undoes {@link #enter}, if there is anything to undo. */
  public void leave() {
    if (entered) {
      context.endDispatch(beforeEntering);
      entered = false;
      beforeEntering = null;
    }
  }

  /** Runs a task in order with everything else that Vert.x gives to this loop. */
  public void execute(Runnable task) {
    OutOfLine.run(() -> eventLoop.execute(() -> context.dispatch(task)));
  }

  /**
   * Runs a task later, with no close hook. With no delay it runs once the loop has polled for I/O,
   * which a chain of {@link #execute} calls can put off for a second.
   */
  public Future<?> schedule(long delayMillis, Runnable task) {
    Runnable dispatched = () -> context.dispatch(task);
    Future<?>[] timer = new Future<?>[1];
    OutOfLine.run(
        () -> timer[0] = eventLoop.schedule(dispatched, delayMillis, TimeUnit.MILLISECONDS));
    return timer[0];
  }

  @Override
  public long nowMillis() {
    return System.nanoTime() / 1_000_000;
  }

  @Override
  public Runnable after(long millis, Runnable task) {
    Future<?> timer = schedule(millis, task);
    return () -> timer.cancel(false);
  }

  /** Where the loop's thread is now. Only for a loop that has been given a task. */
  public StackTraceElement[] stackTrace() {
    return eventLoop instanceof SingleThreadEventExecutor single
        ? single.threadProperties().stackTrace()
        : new StackTraceElement[0];
  }

  /** Runs a blocking call on Vert.x's own worker pool, and completes on this loop. */
  public <T> io.vertx.core.Future<T> executeBlockingInternal(Callable<T> call) {
    return context.executeBlockingInternal(call);
  }
}
