package io.drl.vertx.impl.host;

import io.netty.channel.EventLoop;
import io.vertx.core.Context;
import io.vertx.core.internal.ContextInternal;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** One event loop, with a context on it that belongs to no deployment. Thread-safe. */
public final class Lane {
  final EventLoop eventLoop;
  final ContextInternal context;

  Lane(ContextInternal context) {
    this.eventLoop = context.nettyEventLoop();
    this.context = context;
  }

  public Context context() {
    return context;
  }

  public boolean inThread() {
    return eventLoop.inEventLoop();
  }

  /** Runs a task in order with everything else that Vert.x gives to this loop. */
  public void execute(Runnable task) {
    eventLoop.execute(() -> context.dispatch(task));
  }

  /**
   * Runs a task later, with no close hook. With no delay it runs once the loop has polled for I/O,
   * which a chain of {@link #execute} calls can put off for a second.
   */
  public Future<?> schedule(long delayMillis, Runnable task) {
    return eventLoop.schedule(() -> context.dispatch(task), delayMillis, TimeUnit.MILLISECONDS);
  }
}
