package io.drl.vertx.impl.host;

import io.vertx.core.internal.WorkerPool;

/**
 * The executor of an actor that is not on an event loop, which shows {@link LateCallbacks}. It must
 * be of Vert.x's own class, to which {@code await} casts it. Thread-safe.
 */
class WatchedWorker extends io.vertx.core.impl.WorkerExecutor {
  /** An executor on the same queue, for daemon callbacks. */
  final io.vertx.core.impl.WorkerExecutor plain;

  final ActorDeployment deployment;

  WatchedWorker(
      WorkerPool pool, io.vertx.core.impl.WorkerTaskQueue queue, ActorDeployment deployment) {
    super(pool, queue);
    this.plain = new io.vertx.core.impl.WorkerExecutor(pool, queue);
    this.deployment = deployment;
  }

  @Override
  public final boolean inThread() {
    boolean inThread = plain.inThread();
    if (inThread && !deployment.countsFutures()) {
      LateCallbacks.checkCaller(deployment);
    }
    return inThread;
  }

  @Override
  public final void execute(Runnable task) {
    run(deployment.countsFutures() ? task : LateCallbacks.watched(deployment, task));
  }

  void run(Runnable task) {
    plain.execute(task);
  }
}
