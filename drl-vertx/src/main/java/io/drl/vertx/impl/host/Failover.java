package io.drl.vertx.impl.host;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.spi.cluster.ClusterManager;

/** Undeploys a highly available deployment so that no other node deploys it again. Stateless. */
final class Failover {
  private static final long PAUSE_MILLIS = 10;

  /** Vert.x never lists one that was not deployed by name. */
  private static final int MOST_LOOKS = 200;

  private Failover() {}

  /**
   * Only Vert.x's public call takes it off the list, on which a worker puts it some time after its
   * start.
   */
  static Future<Void> undeploy(ContextInternal host, LoopExecutor executor) {
    String id = host.deploymentID();
    Promise<Void> listed = executor.context.promise();
    awaitEntry(id, executor, MOST_LOOKS, listed);
    return listed
        .future()
        .compose(entry -> host.owner().undeploy(id))
        .recover(managerFailed -> host.owner().deploymentManager().undeploy(id));
  }

  private static void awaitEntry(
      String id, LoopExecutor executor, int looksLeft, Promise<Void> listed) {
    ClusterManager manager = executor.context.owner().clusterManager();
    executor
        .context
        .executeBlockingInternal(
            () -> manager.<String, String>getSyncMap("__vertx.haInfo").get(manager.getNodeId()))
        .onComplete(
            (entries, failure) -> {
              if (entries == null || entries.contains(id) || looksLeft == 0) {
                listed.complete();
              } else {
                executor.schedule(
                    PAUSE_MILLIS, () -> awaitEntry(id, executor, looksLeft - 1, listed));
              }
            });
  }
}
