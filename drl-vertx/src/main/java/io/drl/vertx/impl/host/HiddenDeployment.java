package io.drl.vertx.impl.host;

import io.vertx.core.Future;

/** A deployment for the library's own actors, which show in no list of deployments. Thread-safe. */
final class HiddenDeployment extends ActorDeployment {

  HiddenDeployment(DeployedActor actor, LoopExecutor executor) {
    super(actor);
    build(executor.context.toBuilder());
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
