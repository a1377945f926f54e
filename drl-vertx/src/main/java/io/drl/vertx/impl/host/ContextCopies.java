package io.drl.vertx.impl.host;

import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.impl.EventLoopExecutor;
import io.vertx.core.impl.VertxImpl;
import io.vertx.core.internal.CloseFuture;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.EventExecutor;
import io.vertx.core.internal.WorkerPool;
import java.util.concurrent.atomic.AtomicBoolean;

/** Makes contexts that Vert.x's builder cannot, with a method that the module path hides. */
final class ContextCopies {
  static final boolean REACHABLE =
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
    return Linked.forDaemon(original, hooks);
  }

  /**
   * A context whose executor shows {@link LateCallbacks}, and on virtual threads {@link
   * ParkedCallbacks}, where that is needed and can be had.
   */
  static ContextInternal watched(ContextInternal original, ActorDeployment deployment) {
    boolean virtual = original.threadingModel() == ThreadingModel.VIRTUAL_THREAD;
    if (REACHABLE) {
      return virtual || needsWatching(deployment) ? Linked.watched(original, deployment) : original;
    }
    if (virtual && !warned.getAndSet(true)) {
      System.getLogger("io.drl.vertx")
          .log(
              System.Logger.Level.WARNING,
              "A virtual-thread actor can be collected during an await in the last callback of a timer, consumer or request."
                  + " Run java with --add-exports io.vertx.core/io.vertx.core.impl=io.drl.vertx, or hold() what such callbacks await.");
    }
    return original;
  }

  /** The same for an actor on an event loop, made in one step. */
  static ContextInternal onEventLoop(ActorDeployment deployment, String id, ClassLoader loader) {
    return Linked.onEventLoop(deployment, id, loader);
  }

  private static boolean needsWatching(ActorDeployment deployment) {
    return !deployment.countsFutures() && deployment.actor.isCollectable();
  }

  private static final class Linked {
    static ContextInternal forDaemon(ContextInternal original, CloseFuture hooks) {
      EventExecutor executor = original.executor();
      return copy(
          original, executor instanceof WatchedWorker watched ? watched.plain : executor, hooks);
    }

    static ContextInternal watched(ContextInternal original, ActorDeployment deployment) {
      WorkerPool pool = original.workerPool();
      EventExecutor executor =
          switch (original.threadingModel()) {
            case WORKER ->
                new WatchedWorker(pool, new io.vertx.core.impl.WorkerTaskQueue(), deployment);
            case VIRTUAL_THREAD ->
                new CountingExecutor(pool, new io.vertx.core.impl.WorkerTaskQueue(), deployment);
            default -> new EventLoopExecutor(new WatchedEventLoop(deployment));
          };
      return copy(original, executor, original.closeFuture());
    }

    static ContextInternal onEventLoop(ActorDeployment deployment, String id, ClassLoader loader) {
      ContextInternal loop = deployment.actor.executor().context;
      EventLoopExecutor plain = (EventLoopExecutor) loop.eventLoop();
      return ((VertxImpl) loop.owner())
          .createContext(
              ThreadingModel.EVENT_LOOP,
              plain,
              needsWatching(deployment)
                  ? new EventLoopExecutor(new WatchedEventLoop(deployment))
                  : plain,
              loop.owner().workerPool(),
              new Hooks(deployment, false),
              id,
              loader);
    }

    private static ContextInternal copy(
        ContextInternal original, EventExecutor executor, CloseFuture hooks) {
      return ((VertxImpl) original.owner())
          .createContext(
              original.threadingModel(),
              (EventLoopExecutor) ((Hooks) hooks).deployment.actor.executor().context.eventLoop(),
              executor,
              original.workerPool(),
              hooks,
              original.deploymentID(),
              original.classLoader());
    }
  }
}
