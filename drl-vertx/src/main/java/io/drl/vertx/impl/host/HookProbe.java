package io.drl.vertx.impl.host;

import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.internal.ContextInternal;

/**
 * Tries out whether this Vert.x shows us close hooks. If it did not, an actor with a timer would
 * look idle and be collected. Owned by the thread that opens the system.
 */
final class HookProbe implements Tenant {
  private HookProbe() {}

  /** Throws if something that an actor opens would go unseen. */
  static void verify(Vertx vertx, Lane lane) {
    boolean deployed = OwnDeployment.isSupported();
    Berth berth =
        deployed
            ? new OwnDeployment(
                new HookProbe(), lane, context -> Future.succeededFuture(), new DeploymentOptions())
            : new NoDeployment(new HookProbe(), lane);
    berth.open();
    ContextInternal previous = berth.internal().beginDispatch();
    try {
      WorkerExecutor executor = vertx.createSharedWorkerExecutor("drl-probe", 1);
      boolean seen = berth.isPinned();
      executor.close();
      expect(seen, "a worker executor");
      if (deployed) {
        berth.unpinAll();
        vertx.cancelTimer(vertx.setTimer(60_000, id -> {}));
        expect(berth.isPinned(), "a timer");
      }
    } finally {
      berth.internal().endDispatch(previous);
      berth.vacate(null);
    }
  }

  private static void expect(boolean seen, String what) {
    if (!seen) {
      throw Host.unsupported(what + " adds no close hook to its context", null);
    }
  }

  @Override
  public boolean countsHooks() {
    return true;
  }

  @Override
  public void unpin(Object reason) {}

  @Override
  public void undeployRequested() {}
}
