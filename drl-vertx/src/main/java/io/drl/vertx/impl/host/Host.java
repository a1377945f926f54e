package io.drl.vertx.impl.host;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutor;
import io.vertx.core.Closeable;
import io.vertx.core.Context;
import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.MessageConsumer;
import io.vertx.core.eventbus.MessageConsumerOptions;
import io.vertx.core.internal.CloseFuture;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.VertxInternal;
import io.vertx.core.internal.deployment.Deployment;
import io.vertx.core.internal.deployment.DeploymentContext;
import io.vertx.core.spi.cluster.ClusterManager;
import io.vertx.core.spi.tracing.VertxTracer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One Vert.x instance, with the operations that its public API lacks. Thread-safe. */
public final class Host {
  /** False on the module path, unless the package is exported to us on the command line. */
  static final boolean CAN_EXTEND_FUTURES =
      Future.class.getModule().isExported("io.vertx.core.impl.future", Host.class.getModule());

  /** What roots had open when the closing of the system stopped them. */
  final CloseFuture clients = new CloseFuture();

  private final VertxInternal vertx;
  private final List<LoopExecutor> executors;

  /**
   * Looks the instance over.
   *
   * @throws IllegalStateException if it is closed, or actors would not be safe on it
   */
  public Host(Vertx vertx) {
    try {
      this.vertx = (VertxInternal) vertx;
      if (this.vertx.closeFuture().isClosed()) {
        throw new IllegalStateException("Cannot open an actor system: Vert.x is closed.");
      }
      executors = executorsOf(this.vertx);
      VertxProbe.verify(this.vertx);
    } catch (LinkageError | ClassCastException e) {
      throw unsupported("its internal API differs (" + e + ")", e);
    }
  }

  /** The instance behind a wrapper or a proxy, which is the one that verticles get. */
  public static Vertx unwrap(Vertx vertx) {
    if (vertx.getClass().getName().equals("io.vertx.core.impl.VertxImpl")) {
      return vertx;
    } else if (vertx.getOrCreateContext() instanceof ContextInternal context) {
      return context.owner();
    }
    throw new IllegalArgumentException(
        "This "
            + vertx.getClass().getName()
            + " is a proxy with no Vert.x instance behind it. Pass the instance itself.");
  }

  /** The context of the calling code, if that is a verticle's and no actor's. */
  public static @Nullable Context plainVerticle() {
    ContextInternal current = ContextInternal.current();
    return current == null || ActorDeployment.currentActor() != null || !current.isDeployment()
        ? null
        : current.unwrap();
  }

  static IllegalStateException unsupported(String why, @Nullable Throwable cause) {
    return new IllegalStateException(
        "Cannot open an actor system on this version of Vert.x: "
            + why
            + ". An actor could be collected while work of its own is under way. Use Vert.x 5.2.",
        cause);
  }

  private static List<LoopExecutor> executorsOf(VertxInternal vertx) {
    List<LoopExecutor> executors = new ArrayList<>();
    for (EventExecutor loop : vertx.nettyEventLoopGroup()) {
      executors.add(
          new LoopExecutor(
              vertx
                  .contextBuilder()
                  .withEventLoop((EventLoop) loop)
                  .withCloseFuture(new CloseFuture())
                  .build()));
    }
    return List.copyOf(executors);
  }

  /** Throws unless this JDK has virtual threads. */
  public static void requireVirtualThreads(Vertx vertx) {
    if (!((VertxInternal) vertx).isVirtualThreadAvailable()) {
      throw new IllegalArgumentException(
          "Virtual-thread actors need Java 21 or later. Use ThreadingModel.WORKER here.");
    }
  }

  public Vertx vertx() {
    return vertx;
  }

  /** The manager of a clustered instance. */
  public ClusterManager clusterManager() {
    return vertx.clusterManager();
  }

  /** One executor for each event loop. */
  public List<LoopExecutor> executors() {
    return executors;
  }

  /**
   * An executor on the last event loop, whose context has worker threads of its own. A cluster
   * manager blocks on those of the calling context, and the application's may all be busy. The
   * threads end when they have nothing to do.
   */
  public LoopExecutor lastLoopWithOwnWorkers(String threadName, int threads) {
    ThreadPoolExecutor workers =
        new ThreadPoolExecutor(
            threads,
            threads,
            5,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            new DefaultThreadFactory(threadName, true));
    workers.allowCoreThreadTimeOut(true);
    return new LoopExecutor(
        vertx
            .contextBuilder()
            .withEventLoop(executors.get(executors.size() - 1).eventLoop)
            .withWorkerPool(vertx.wrapWorkerPool(workers))
            .withCloseFuture(new CloseFuture())
            .build());
  }

  /** The index of the executor that a context is tied to. */
  public int loopOf(Context context) {
    EventLoop eventLoop = ((ContextInternal) context).nettyEventLoop();
    for (int i = 0; i < executors.size(); i++) {
      if (executors.get(i).eventLoop.equals(eventLoop)) {
        return i;
      }
    }
    return 0;
  }

  /** A promise whose callbacks run on the caller's context, and that keeps no actor awake. */
  public <T> Promise<T> promise() {
    ContextInternal caller = vertx.getOrCreateContext();
    return caller instanceof ActorContext own ? own.uncountedPromise() : caller.promise();
  }

  /** A consumer whose handler runs on the given context, not the caller's. */
  public <T> MessageConsumer<T> consumer(Context context, MessageConsumerOptions options) {
    return vertx.eventBus().consumer(context, options);
  }

  /** Has Vert.x run the hook before it undeploys anything; false if it is closing already. */
  public boolean addCloseHook(Closeable hook) {
    return vertx.closeFuture().add(hook);
  }

  public void removeCloseHook(Closeable hook) {
    vertx.removeCloseHook(hook);
  }

  /** Ties a hook to the deployment of a context, if it has one, and returns how to untie it. */
  public static Runnable closeWith(Context context, Closeable hook) {
    ContextInternal internal = (ContextInternal) context;
    if (internal.isDeployment()) {
      internal.closeFuture().add(hook);
    }
    return () -> internal.removeCloseHook(hook);
  }

  /** A deployment for a spawned actor. The options are kept, and must not be changed. */
  public ActorDeployment spawned(
      DeployedActor actor, LoopExecutor executor, DeploymentOptions options) {
    if (!OwnDeployment.isSupported()) {
      return new StockDeployment(actor, executor, options);
    }
    return executor.deployments == null
        ? new OwnDeployment(actor, options)
        : new DirectDeployment(actor, options);
  }

  /** A deployment for a root that Vert.x is deploying on the given context. */
  public ActorDeployment root(
      DeployedActor actor, LoopExecutor executor, Context stock, Promise<Void> started) {
    return new StockDeployment(actor, executor, stock, started);
  }

  /** A deployment for one of the library's own actors. */
  public ActorDeployment hidden(DeployedActor actor, LoopExecutor executor) {
    return new HiddenDeployment(actor, executor);
  }

  /** Prepares to deploy a verticle on a thread of its own. */
  public DedicatedWorker dedicatedWorker(String poolName, String identifier, Deployable verticle) {
    return new DedicatedWorker(executors.get(0).context, poolName, identifier, verticle);
  }

  /** A pooled connection goes on using the worker pool of the context that opened it. */
  void keepWorkerPoolForClients(String name) {
    // The pool is open, so these limits are ignored and this only adds a user to it.
    var pool = vertx.createSharedWorkerPool(name, 1, 1, TimeUnit.MINUTES);
    clients.future().onComplete(closed -> pool.shutdown(Duration.ZERO));
  }

  /** Closes what {@link ActorDeployment#leaveClientsTo} left open. */
  public Future<Void> closeClients() {
    return clients.close();
  }

  /**
   * Undeploys the verticles that are not of the given class, as the closing of Vert.x is about to.
   */
  public Future<?> undeployPlainVerticles(Class<?> actors) {
    List<Future<Void>> undeployed = new ArrayList<>();
    for (DeploymentContext each : vertx.deploymentManager().deployments()) {
      if (!each.isChild() && isPlain(each.deployment(), actors)) {
        undeployed.add(each.undeploy(executors.get(0).context).onFailure(Host::undeployFailed));
      }
    }
    return Future.join(undeployed).otherwiseEmpty();
  }

  private static boolean isPlain(Deployment deployment, Class<?> actors) {
    return !(deployment instanceof ActorDeployment)
        && !(deployment instanceof DedicatedWorker)
        && deployment.instances().stream()
            .noneMatch(each -> actors.isInstance(each) || each instanceof StockDeployment);
  }

  private static void undeployFailed(Throwable failure) {
    System.getLogger("io.drl.vertx").log(System.Logger.Level.ERROR, "Undeploy failed", failure);
  }

  /** The tracer of this instance, if it has one. */
  @SuppressWarnings("unchecked") // its spans are only handed back to it
  public @Nullable VertxTracer<Object, Object> tracer() {
    return (VertxTracer<Object, Object>) vertx.tracer();
  }

  /** The locals of one context or duplicate, in the map that every context has. */
  public static Map<Object, Object> locals(Context context) {
    return ContextInternal.LOCAL_MAP.get(context, ConcurrentHashMap::new);
  }
}
