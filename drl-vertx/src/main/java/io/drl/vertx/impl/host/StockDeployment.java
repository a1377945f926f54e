package io.drl.vertx.impl.host;

import io.vertx.core.Context;
import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.internal.ContextInternal;
import org.jspecify.annotations.Nullable;

/**
 * A berth inside a deployment that {@code deployVerticle} made: a root's, or any actor's where
 * {@link OwnDeployment} is not supported. The actor runs on a twin of the stock context, since that
 * one's hooks cannot be watched. Thread-safe.
 */
final class StockDeployment extends Berth implements Deployable {
  private final Lane lane;
  private final DeploymentOptions options;
  private @Nullable ContextInternal stock;

  /** For an actor that {@link #open} is to deploy. */
  StockDeployment(Tenant tenant, Lane lane, DeploymentOptions options) {
    super(tenant);
    this.lane = lane;
    this.options = options;
  }

  /** For a root, which Vert.x is deploying on the given context. */
  StockDeployment(Tenant tenant, Lane lane, Context stock) {
    this(tenant, lane, new DeploymentOptions());
    moveInto((ContextInternal) stock);
  }

  @Override
  public Future<?> open() {
    // The loop's own context is current and is no deployment, so this one gets no parent.
    return stock != null
        ? Future.succeededFuture()
        : lane.context.owner().deployVerticle(this, options);
  }

  @Override
  public Future<?> deploy(Context context) {
    moveInto((ContextInternal) context);
    return Future.succeededFuture();
  }

  @Override
  public Future<?> undeploy(Context context) {
    return undeployRequested();
  }

  private void moveInto(ContextInternal context) {
    stock = context;
    build(context.toBuilder().withEventLoop(lane.eventLoop));
    // Vert.x closes the context with no undeploy() if the deployment fails or is still starting.
    context
        .closeFuture()
        .add(closed -> undeployRequested().transform(ended -> close()).onComplete(closed));
  }

  @Override
  Future<?> undeployNow() {
    ContextInternal host = stock;
    Promise<Object> done = lane.context.promise();
    if (host == null) {
      return Future.succeededFuture();
    }
    host.runOnContext(ignored -> undeployOnceListed(host, done));
    return done.future();
  }

  /**
   * Vert.x lists a deployment some time after its start has ended, on the deployer's thread, and
   * gives no sign of it. One that is undeployed before that stays listed for good.
   */
  private void undeployOnceListed(ContextInternal host, Promise<Object> done) {
    host.owner()
        .deploymentManager()
        .undeploy(host.deploymentID())
        .onComplete(
            outcome -> {
              if (outcome.succeeded() || host.closeFuture().isClosed()) {
                done.complete();
              } else {
                lane.schedule(2, () -> undeployOnceListed(host, done));
              }
            });
  }
}
