package io.drl.vertx.impl.remote;

import io.drl.vertx.impl.monitoring.ClusterTotals;
import io.vertx.core.Future;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The members for a Vert.x instance that is in no cluster. Thread-safe. */
public final class SoleMember implements Members {
  private final long self;
  private final String ownName;

  public SoleMember(long self, String name) {
    this.self = self;
    this.ownName = name;
  }

  @Override
  public void open() {}

  @Override
  public boolean hasClosed(long node) {
    return false;
  }

  @Override
  public Future<List<String>> nodeNames() {
    return Future.succeededFuture(List.of(ownName));
  }

  @Override
  public Future<List<Long>> usableNodes() {
    return Future.succeededFuture(List.of(self));
  }

  @Override
  public Future<Long> findNode(String name) {
    return name.equals(ownName)
        ? Future.succeededFuture(self)
        : Future.failedFuture(
            new IllegalArgumentException(
                "No node is named '%s'. This Vert.x instance is not clustered, and its nodeName is '%s'."
                    .formatted(name, ownName)));
  }

  @Override
  public Future<Void> declareLost(String name) {
    return findNode(name)
        .compose(
            own ->
                Future.failedFuture(
                    new IllegalArgumentException(
                        "A node cannot declare itself lost. Close it instead.")));
  }

  @Override
  public @Nullable ClusterTotals totals() {
    return null;
  }

  @Override
  public Future<Void> close() {
    return Future.succeededFuture();
  }
}
