package io.drl.vertx.impl.host;

import io.vertx.core.Context;
import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.ThreadingModel;
import io.vertx.core.internal.CloseFuture;
import io.vertx.core.internal.CloseableResource;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.VertxInternal;
import io.vertx.core.internal.WorkerPool;
import io.vertx.core.internal.deployment.Deployment;
import io.vertx.core.internal.deployment.DeploymentContext;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The deployment of a worker verticle with a thread to itself and no parent. Unlike a stock one, it
 * is listed as soon as it is made, so that opening a system is synchronous. Thread-safe.
 */
public final class DedicatedWorker implements Deployment {
  private final String identifier;
  private final Deployable verticle;
  private final CloseableResource<WorkerPool> pool;
  private final ContextInternal context;
  private final ContextInternal caller;
  private @Nullable DeploymentContext deployment;

  DedicatedWorker(ContextInternal caller, String poolName, String identifier, Deployable verticle) {
    VertxInternal vertx = caller.owner();
    this.caller = caller;
    this.identifier = identifier;
    this.verticle = verticle;
    pool = vertx.createSharedWorkerPool(poolName, 1, 1, TimeUnit.MINUTES);
    context =
        vertx
            .contextBuilder()
            .withThreadingModel(ThreadingModel.WORKER)
            .withWorkerPool(pool.get())
            .withCloseFuture(new CloseFuture())
            .build();
  }

  public Context context() {
    return context;
  }

  /** Deploys the verticle, whose {@code deploy} runs on the calling thread. */
  public void open() {
    Future<?> opened = caller.owner().deploymentManager().deploy(null, caller, this);
    if (opened.failed()) {
      throw new IllegalStateException("Cannot deploy " + identifier(), opened.cause());
    }
  }

  /** Undeploys the verticle, unless Vert.x is doing so already. */
  public Future<Void> close() {
    return Objects.requireNonNull(deployment).undeploy(caller).otherwiseEmpty();
  }

  @Override
  public Future<?> deploy(DeploymentContext deployment) {
    this.deployment = deployment;
    try {
      return verticle.deploy(context);
    } catch (Exception e) {
      return Future.failedFuture(e);
    }
  }

  @Override
  public Future<?> undeploy() {
    try {
      return verticle.undeploy(context);
    } catch (Exception e) {
      return Future.failedFuture(e);
    }
  }

  @Override
  public Future<?> cleanup() {
    return pool.shutdown(Duration.ZERO);
  }

  @Override
  public Set<Context> contexts() {
    return Set.of(context);
  }

  @Override
  public Set<Deployable> instances() {
    return Set.of(verticle);
  }

  @Override
  public DeploymentOptions options() {
    return new DeploymentOptions().setThreadingModel(ThreadingModel.WORKER);
  }

  @Override
  public String identifier() {
    return identifier;
  }
}
