package io.drl.vertx.impl.host;

import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.internal.ContextInternal;
import org.jspecify.annotations.Nullable;

/**
 * Tries out whether this Vert.x shows us close hooks. If it did not, an actor with a timer would
 * look idle and be collected. Owned by the thread that opens the system.
 */
final class HookProbe implements DeployedActor {
  private final LoopExecutor executor;

  private HookProbe(LoopExecutor executor) {
    this.executor = executor;
  }

  /** Throws if something that an actor opens would go unseen. */
  static void verify(Vertx vertx, LoopExecutor executor) {
    boolean deployed = OwnDeployment.isSupported();
    ActorDeployment deployment =
        deployed
            ? new OwnDeployment(new HookProbe(executor), new DeploymentOptions())
            : new HiddenDeployment(new HookProbe(executor), executor);
    deployment.open();
    ContextInternal previous = deployment.internal().beginDispatch();
    try {
      WorkerExecutor workers = vertx.createSharedWorkerExecutor("drl-probe", 1);
      boolean seen = deployment.isPinned();
      workers.close();
      expect(seen, "a worker executor");
      if (deployed) {
        deployment.unpinAll();
        vertx.cancelTimer(vertx.setTimer(60_000, id -> {}));
        expect(deployment.isPinned(), "a timer");
      }
    } finally {
      deployment.internal().endDispatch(previous);
      deployment.terminate(null);
    }
  }

  private static void expect(boolean seen, String what) {
    if (!seen) {
      throw Host.unsupported(what + " adds no close hook to its context", null);
    }
  }

  @Override
  public Deployable verticle() {
    return context -> Future.succeededFuture();
  }

  @Override
  public boolean countsHooks() {
    return true;
  }

  @Override
  public @Nullable LostFutures futures() {
    return null;
  }

  @Override
  public boolean isCollectable() {
    return false;
  }

  @Override
  public boolean isPastCallbacks() {
    return false;
  }

  @Override
  public void lateCallback() {}

  @Override
  public void needsStockContext(Throwable failure) {}

  @Override
  public void unpin(Object reason) {}

  @Override
  public void undeployRequested() {}

  @Override
  public LoopExecutor executor() {
    return executor;
  }
}
