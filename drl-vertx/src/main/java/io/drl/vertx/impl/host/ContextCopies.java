package io.drl.vertx.impl.host;

import io.vertx.core.Vertx;
import io.vertx.core.impl.EventLoopExecutor;
import io.vertx.core.impl.VertxImpl;
import io.vertx.core.internal.CloseFuture;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.EventExecutor;
import java.util.concurrent.atomic.AtomicBoolean;

/** Makes contexts that Vert.x's builder cannot, with a method that the module path hides. */
final class ContextCopies {
  private static final boolean REACHABLE =
      Vertx.class.getModule().isExported("io.vertx.core.impl", Host.class.getModule());
  private static final AtomicBoolean warned = new AtomicBoolean();

  private ContextCopies() {}

  /**
   * A copy for daemon callbacks. A worker's shares its task queue, so that their callbacks take
   * turns; on the module path it gets a queue of its own.
   */
  static ContextInternal withHooks(ContextInternal original, CloseFuture hooks) {
    if (original.isEventLoopContext() || !REACHABLE) {
      return original.toBuilder().withCloseFuture(hooks).build();
    }
    EventExecutor executor = original.executor();
    return Linked.copy(
        original,
        executor instanceof ParkedCallbacks counted ? counted.uncounted() : executor,
        hooks);
  }

  /** A virtual-thread context whose executor is a {@link ParkedCallbacks}, if that can be had. */
  static ContextInternal countingCallbacks(ContextInternal original, DeployedActor actor) {
    if (REACHABLE) {
      return Linked.copy(
          original, CountingExecutor.create(original.workerPool(), actor), original.closeFuture());
    }
    if (!warned.getAndSet(true)) {
      System.getLogger("io.drl.vertx")
          .log(
              System.Logger.Level.WARNING,
              "A virtual-thread actor can be collected during an await in the last callback of a timer, consumer or request."
                  + " Run java with --add-exports io.vertx.core/io.vertx.core.impl=io.drl.vertx, or hold() what such callbacks await.");
    }
    return original;
  }

  private static final class Linked {
    static ContextInternal copy(
        ContextInternal original, EventExecutor executor, CloseFuture hooks) {
      return ((VertxImpl) original.owner())
          .createContext(
              original.threadingModel(),
              (EventLoopExecutor) original.eventLoop(),
              executor,
              original.workerPool(),
              hooks,
              original.deploymentID(),
              original.classLoader());
    }
  }
}
