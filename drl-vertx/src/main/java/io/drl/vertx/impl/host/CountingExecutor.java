package io.drl.vertx.impl.host;

import io.vertx.core.internal.EventExecutor;
import io.vertx.core.internal.WorkerPool;

/**
 * The executor of a virtual-thread actor. An {@code await} lets later tasks overtake a callback, so
 * only a count tells that all have returned. It must be of Vert.x's own class, to which {@code
 * await} casts it. Thread-safe.
 */
final class CountingExecutor extends io.vertx.core.impl.WorkerExecutor implements ParkedCallbacks {
  private final io.vertx.core.impl.WorkerExecutor plain;
  private final DeployedActor actor;
  private int begun;
  private boolean awaited;

  private CountingExecutor(
      WorkerPool pool, io.vertx.core.impl.WorkerTaskQueue queue, DeployedActor actor) {
    super(pool, queue);
    this.plain = new io.vertx.core.impl.WorkerExecutor(pool, queue);
    this.actor = actor;
  }

  /** Returns the interface, so that verifying a caller does not load this class. */
  static EventExecutor create(WorkerPool pool, DeployedActor actor) {
    return new CountingExecutor(pool, new io.vertx.core.impl.WorkerTaskQueue(), actor);
  }

  @Override
  public boolean inThread() {
    return plain.inThread();
  }

  @Override
  public void execute(Runnable task) {
    plain.execute(
        () -> {
          begin();
          try {
            task.run();
          } finally {
            if (end()) {
              actor.unpin(this);
            }
          }
        });
  }

  @Override
  public synchronized boolean any() {
    awaited = begun > 0;
    return awaited;
  }

  @Override
  public EventExecutor uncounted() {
    return plain;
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
