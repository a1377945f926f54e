package io.drl.vertx.impl.host;

import io.vertx.core.Context;
import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.ThreadingModel;
import io.vertx.core.internal.ContextBuilder;
import io.vertx.core.internal.deployment.Deployment;
import io.vertx.core.internal.deployment.DeploymentContext;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A spawned actor's own deployment: on a chosen loop, with no parent, and ready at once. Vert.x's
 * stock deployment costs ten times as much. Thread-safe.
 */
sealed class OwnDeployment extends ActorDeployment implements Deployment permits DirectDeployment {
  /** Null on the module path, where Vert.x does not export the class that has the method. */
  private static final @Nullable MethodHandle WITH_DEPLOYMENT = findWithDeployment();

  private final DeploymentOptions options;
  private @Nullable DeploymentContext listed;

  OwnDeployment(DeployedActor actor, DeploymentOptions options) {
    super(actor);

    this.options = options;
  }

  /** Whether a context can be given a deployment's id, without which its timers add no hooks. */
  static boolean isSupported() {
    return WITH_DEPLOYMENT != null;
  }

  @Override
  public Future<?> open() {
    return actor
        .executor()
        .context
        .owner()
        .deploymentManager()
        .deploy(null, actor.executor().context, this);
  }

  @Override
  public Future<?> deploy(DeploymentContext listed) {
    this.listed = listed;
    return buildContext(listed.id());
  }

  /** The class loader, if the context is one that {@link ContextCopies#onEventLoop} can make. */
  final @Nullable ClassLoader loaderOnEventLoop() {
    return ContextCopies.REACHABLE && options.getThreadingModel() == ThreadingModel.EVENT_LOOP
        ? options.getClassLoader()
        : null;
  }

  final Future<?> buildContext(String id) {
    ClassLoader loader = loaderOnEventLoop();
    if (loader != null) {
      use(ContextCopies.onEventLoop(this, id, loader));
      return Future.succeededFuture();
    }
    ContextBuilder builder =
        actor
            .executor()
            .context
            .owner()
            .contextBuilder()
            .withEventLoop(actor.executor().eventLoop)
            .withThreadingModel(options.getThreadingModel())
            .withClassLoader(options.getClassLoader());
    try {
      if (WITH_DEPLOYMENT != null) {
        WITH_DEPLOYMENT.invokeExact(builder, id);
      }
    } catch (Throwable e) {
      return Future.failedFuture(e);
    }
    build(builder);
    return Future.succeededFuture();
  }

  @Override
  Future<?> undeployNow() {
    return listed == null ? Future.succeededFuture() : undeployDespiteChildren(listed);
  }

  final Future<?> undeployDespiteChildren(DeploymentContext own) {
    Future<Void> result = own.undeploy(actor.executor().context);
    // Vert.x gives up on a parent when a child fails to stop, but forgets that child.
    return result.succeeded()
        ? result
        : result.recover(childFailed -> own.undeploy(actor.executor().context));
  }

  @Override
  public Future<?> undeploy() {
    return undeployRequested();
  }

  @Override
  public Future<?> cleanup() {
    return close();
  }

  @Override
  public Set<Context> contexts() {
    return Set.of(context());
  }

  @Override
  public Set<Deployable> instances() {
    return Set.of(actor.verticle());
  }

  @Override
  public DeploymentOptions options() {
    return new DeploymentOptions(options);
  }

  @Override
  public String identifier() {
    return "java:" + actor.verticle().getClass().getName();
  }

  private static @Nullable MethodHandle findWithDeployment() {
    try {
      Class<?> builder = Class.forName("io.vertx.core.impl.ContextBuilderImpl");
      return MethodHandles.lookup()
          .findVirtual(builder, "withDeployment", MethodType.methodType(builder, String.class))
          .asType(MethodType.methodType(void.class, ContextBuilder.class, String.class));
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }
}
