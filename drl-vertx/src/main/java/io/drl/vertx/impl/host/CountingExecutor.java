package io.drl.vertx.impl.host;

import io.vertx.core.internal.WorkerPool;

/**
 * The executor of a virtual-thread actor. An {@code await} lets later tasks overtake a callback, so
 * only a count tells that all have returned. Thread-safe.
 */
final class CountingExecutor extends WatchedWorker implements ParkedCallbacks {
  private int begun;
  private boolean awaited;

  CountingExecutor(
      WorkerPool pool, io.vertx.core.impl.WorkerTaskQueue queue, ActorDeployment deployment) {
    super(pool, queue, deployment);
  }

  @Override
  void run(Runnable task) {
    plain.execute(
        () -> {
          begin();
          try {
            task.run();
          } finally {
            if (end()) {
              deployment.actor.unpin(this);
            }
          }
        });
  }

  @Override
  public synchronized boolean any() {
    awaited = begun > 0;
    return awaited;
  }

  private synchronized void begin() {
    begun++;
  }

  /** Returns whether the actor waits for this. */
  private synchronized boolean end() {
    boolean last = --begun == 0 && awaited;
    awaited &= !last;
    return last;
  }
}
