package io.drl.vertx.impl.host;

import io.vertx.core.Future;

/** A berth for the library's own actors, which show in no list of deployments. Thread-safe. */
final class NoDeployment extends Berth {

  NoDeployment(Tenant tenant, Lane lane) {
    super(tenant);
    build(lane.context.toBuilder());
  }

  @Override
  public Future<?> open() {
    return Future.succeededFuture();
  }

  @Override
  Future<?> undeployNow() {
    return Future.succeededFuture();
  }
}
