package io.drl.vertx.impl.host;

import io.vertx.core.Context;
import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.deployment.DeploymentContext;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An actor inside a deployment that {@code deployVerticle} made: a root's, or any actor's where
 * {@link OwnDeployment} is not supported. The actor runs on a copy of the stock context, since that
 * one's hooks cannot be watched. Thread-safe.
 */
final class StockDeployment extends ActorDeployment implements Deployable {
  private final LoopExecutor executor;
  private final DeploymentOptions options;
  private @Nullable ContextInternal stock;

  /** What Vert.x waits for before it lists a root. */
  private @Nullable Promise<Void> started;

  /** For an actor that {@link #open} is to deploy. */
  StockDeployment(DeployedActor actor, LoopExecutor executor, DeploymentOptions options) {
    super(actor);
    this.executor = executor;
    this.options = options;
  }

  /** For a root, which Vert.x is deploying on the given context. */
  StockDeployment(
      DeployedActor actor, LoopExecutor executor, Context stock, Promise<Void> started) {
    this(actor, executor, new DeploymentOptions());
    this.started = started;
    moveInto((ContextInternal) stock);
  }

  @Override
  public Future<?> open() {
    // The loop's own context is current and is no deployment, so this one gets no parent.
    return stock != null
        ? Future.succeededFuture()
        : executor.context.owner().deployVerticle(this, options);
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
    build(context.toBuilder().withEventLoop(executor.eventLoop));
    // Vert.x closes the context with no undeploy() if the deployment fails or is still starting.
    context
        .closeFuture()
        .add(closed -> undeployRequested().transform(ended -> close()).onComplete(closed));
  }

  @Override
  public boolean tellDeployer(@Nullable Throwable failure) {
    if (started == null) {
      return false;
    } else if (failure == null) {
      started.tryComplete();
    } else {
      started.tryFail(failure);
    }
    return true;
  }

  @Override
  void startEnded() {
    if (started != null) {
      Contexts.guarded(
          () ->
              Objects.requireNonNull(started)
                  .tryFail(actor + " stopped before its start() had completed."));
    }
  }

  @Override
  Future<?> undeployNow() {
    ContextInternal host = stock;
    Promise<Object> done = executor.context.promise();
    if (host == null) {
      return Future.succeededFuture();
    }

    Contexts.later(host, () -> undeployOnceListed(host, done));
    return done.future();
  }

  /**
   * Vert.x lists a deployment some time after its start has ended, on the deployer's thread, and
   * gives no sign of it. One that is undeployed before that stays listed for good.
   */
  private void undeployOnceListed(ContextInternal host, Promise<Object> done) {
    DeploymentContext listed = host.owner().deploymentManager().deployment(host.deploymentID());
    (listed != null && listed.deployment().options().isHa() && host.owner().isClustered()
            ? Failover.undeploy(host, executor)
            : host.owner().deploymentManager().undeploy(host.deploymentID()))
        .onComplete(
            outcome -> {
              if (outcome.succeeded() || host.closeFuture().isClosed()) {
                done.complete();
              } else {
                executor.schedule(2, () -> undeployOnceListed(host, done));
              }
            });
  }
}
