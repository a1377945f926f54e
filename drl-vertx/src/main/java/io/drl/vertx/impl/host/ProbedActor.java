package io.drl.vertx.impl.host;

import io.netty.channel.embedded.EmbeddedChannel;
import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.internal.CloseFuture;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.VertxInternal;
import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * An actor that exists only while {@link VertxProbe} tries something out. Its event loop is the
 * calling thread, and runs a task only when told to. Owned by that thread.
 */
final class ProbedActor implements DeployedActor, LostFutures.Finder, AutoCloseable {
  private final EmbeddedChannel clock = new EmbeddedChannel();
  private final LoopExecutor executor;
  private final @Nullable LostFutures futures;
  private final @Nullable ContextInternal previous;
  final ActorDeployment deployment;

  /** Makes the actor's context the current one. */
  ProbedActor(VertxInternal vertx, boolean countsFutures) {
    executor =
        new LoopExecutor(
            vertx
                .contextBuilder()
                .withEventLoop(clock.eventLoop())
                .withCloseFuture(new CloseFuture())
                .build());
    futures = countsFutures ? new LostFutures(executor, this, false) : null;
    deployment =
        OwnDeployment.isSupported()
            ? new OwnDeployment(this, new DeploymentOptions())
            : new HiddenDeployment(this, executor);
    deployment.open();
    ContextInternal context = deployment.current();
    previous = context.beginDispatch();
    if (!OwnDeployment.isSupported() && !countsFutures) {
      context.endDispatch(asIfDeployed(context));
    }
  }

  /**
   * Timers and consumers add hooks only in a deployment, which the module path cannot make at once.
   */
  private static ContextInternal asIfDeployed(ContextInternal context) {
    return (ContextInternal)
        Proxy.newProxyInstance(
            ContextInternal.class.getClassLoader(),
            new Class<?>[] {ContextInternal.class},
            (proxy, method, arguments) ->
                method.getName().equals("isDeployment") ? true : method.invoke(context, arguments));
  }

  /** Runs the tasks and timers that are due within so long. */
  void advance(long millis) {
    clock.advanceTimeBy(millis, TimeUnit.MILLISECONDS);
    clock.runPendingTasks();
  }

  @Override
  public void close() {
    deployment.current().endDispatch(previous);
    deployment.terminate(null);
    clock.close();
  }

  @Override
  public Deployable verticle() {
    return context -> Future.succeededFuture();
  }

  @Override
  public LoopExecutor executor() {
    return executor;
  }

  @Override
  public @Nullable LostFutures futures() {
    return futures;
  }

  @Override
  public boolean countsHooks() {
    return true;
  }

  @Override
  public boolean isCollectable() {
    return false;
  }

  @Override
  public boolean isPastCallbacks() {
    return false;
  }

  @Override
  public void lateCallback() {}

  @Override
  public void needsStockContext(Throwable failure) {}

  /** Pins stay, for the probe to look at. */
  @Override
  public void unpin(Object reason) {}

  @Override
  public void undeployRequested() {}

  @Override
  public <T> WeakReference<T> weakly(T referent, Runnable whenGone) {
    return new WeakReference<>(referent);
  }

  @Override
  public void seek(int change) {}
}
