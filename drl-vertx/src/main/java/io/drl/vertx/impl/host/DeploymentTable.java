package io.drl.vertx.impl.host;

import io.vertx.core.internal.VertxInternal;
import io.vertx.core.internal.deployment.DeploymentContext;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The table in which one Vert.x instance lists its deployments. Thread-safe. */
final class DeploymentTable {
  private static final String MANAGER = "io.vertx.core.impl.deployment.DefaultDeploymentManager";

  private final Map<String, DeploymentContext> byId;
  private final AtomicLong lastId;

  private DeploymentTable(Map<String, DeploymentContext> byId, AtomicLong lastId) {
    this.byId = byId;
    this.lastId = lastId;
  }

  /** Null on the module path, and under high availability, whose ids are of another kind. */
  @SuppressWarnings("unchecked") // as the manager declares it
  static @Nullable DeploymentTable of(VertxInternal vertx) {
    Object manager = vertx.deploymentManager();
    return manager.getClass().getName().equals(MANAGER)
            && HiddenFields.reader(MANAGER, "deployments").apply(manager)
                instanceof ConcurrentHashMap<?, ?> byId
            && HiddenFields.reader(MANAGER, "nextId").apply(manager) instanceof AtomicLong lastId
            && HiddenFields.reader("io.vertx.core.impl.VertxImpl", "haManager").apply(vertx) == null
        ? new DeploymentTable((Map<String, DeploymentContext>) byId, lastId)
        : null;
  }

  String nextId() {
    return Long.toString(lastId.incrementAndGet());
  }

  void add(String id, DeploymentContext deployment) {
    byId.put(id, deployment);
  }

  void remove(String id) {
    byId.remove(id);
  }
}
