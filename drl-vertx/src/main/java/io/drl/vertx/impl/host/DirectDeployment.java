package io.drl.vertx.impl.host;

import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.deployment.Deployment;
import io.vertx.core.internal.deployment.DeploymentContext;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A spawned actor's deployment that is its own entry in Vert.x's table of deployments. That saves
 * each actor 128 bytes, and a dozen futures on the way in and out. Thread-safe.
 */
final class DirectDeployment extends OwnDeployment implements DeploymentContext {
  private static final byte OPEN = 0;

  /** It takes no more children. */
  private static final byte LEAVING = 1;

  /** It has gone on to undeploy the actor. */
  private static final byte UNDEPLOYED = 2;

  /** The verticles that the actor has deployed. */
  private @Nullable Set<DeploymentContext> children;

  /** One of the three stages above. Two flags would make each actor 8 bytes larger. */
  private byte stage = OPEN;

  private String id = "";

  DirectDeployment(DeployedActor actor, DeploymentOptions options) {
    super(actor, options);
  }

  @Override
  public Future<?> open() {
    id = table().nextId();
    ClassLoader loader = countsFutures() ? loaderOnEventLoop() : null;
    Future<?> built = Future.succeededFuture();
    if (loader != null) {
      useLater(loader);
    } else {
      built = buildContext(id);
    }
    if (built.succeeded()) {
      table().add(id, this);
    }
    return built;
  }

  @Override
  ContextInternal makeContext() {
    return ContextCopies.onEventLoop(this, id, current().classLoader());
  }

  @Override
  String deploymentId() {
    return id;
  }

  @Override
  Future<?> undeployNow() {
    if (leaveIfChildless()) {
      table().remove(id());
      return Future.succeededFuture();
    }
    return undeployDespiteChildren(this);
  }

  private synchronized boolean leaveIfChildless() {
    if (stage == UNDEPLOYED || (children != null && !children.isEmpty())) {
      return false;
    }
    stage = UNDEPLOYED;
    return true;
  }

  /** As for any verticle: first the children, then the actor, then its context. */
  @Override
  public Future<Void> undeploy(ContextInternal caller) {
    List<DeploymentContext> first;
    synchronized (this) {
      if (stage == UNDEPLOYED) {
        return caller.failedFuture(new IllegalStateException("Already undeployed"));
      }
      first = children == null ? List.of() : List.copyOf(children);
      stage = first.isEmpty() ? UNDEPLOYED : LEAVING;
    }
    if (!first.isEmpty()) {
      List<Future<Void>> stops = new ArrayList<>();
      first.forEach(child -> stops.add(child.undeploy(caller).andThen(end -> removeChild(child))));
      return Future.all(stops).compose(stopped -> undeploy(caller));
    }
    return caller.future(
        done ->
            undeployRequested()
                .andThen(stopped -> table().remove(id()))
                .eventually(this::close)
                .<Void>mapEmpty()
                .onComplete(done));
  }

  @Override
  public synchronized boolean addChild(DeploymentContext child) {
    if (stage == OPEN) {
      children = children == null ? new HashSet<>() : children;
      children.add(child);
    }
    return stage == OPEN;
  }

  @Override
  public synchronized boolean removeChild(DeploymentContext child) {
    return children != null && children.remove(child);
  }

  @Override
  public boolean isChild() {
    return false;
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public Deployment deployment() {
    return this;
  }

  private DeploymentTable table() {
    return Objects.requireNonNull(actor.executor().deployments);
  }
}
