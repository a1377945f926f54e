package io.drl.vertx.impl.host;

import io.vertx.core.ThreadingModel;
import io.vertx.core.internal.CloseFuture;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.EventExecutor;
import io.vertx.core.internal.WorkerPool;
import java.lang.reflect.Method;

/** Makes a second context that differs from the first only in its close hooks. Stateless. */
final class ContextCopies {
  private ContextCopies() {}

  /**
   * A worker's copy shares its task queue, so that their callbacks take turns. That needs a method
   * which the module path hides, and there the copy gets a queue of its own.
   */
  static ContextInternal of(ContextInternal original, CloseFuture hooks) {
    if (!original.isEventLoopContext()) {
      try {
        Method create =
            original
                .owner()
                .getClass()
                .getMethod(
                    "createContext",
                    ThreadingModel.class,
                    original.eventLoop().getClass(),
                    EventExecutor.class,
                    WorkerPool.class,
                    CloseFuture.class,
                    String.class,
                    ClassLoader.class);
        return (ContextInternal)
            create.invoke(
                original.owner(),
                original.threadingModel(),
                original.eventLoop(),
                original.executor(),
                original.workerPool(),
                hooks,
                original.deploymentID(),
                original.classLoader());
      } catch (ReflectiveOperationException hidden) {
        // The builder below works everywhere.
      }
    }
    return original.toBuilder().withCloseFuture(hooks).build();
  }
}
