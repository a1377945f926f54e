package io.drl.vertx.impl.host;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.internal.ContextBuilder;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.deployment.DeploymentContext;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An actor's place in Vert.x: its context, the pins that keep it awake, and its deployment.
 * Thread-safe, since hooks and undeployment come from any thread.
 */
public abstract class ActorDeployment {
  private static final System.Logger LOG = System.getLogger("io.drl.vertx");

  final DeployedActor actor;

  /** The stock context. An Actor's may be made when it is first needed, which saves 320 bytes. */
  private volatile @Nullable ContextInternal context;

  /**
   * The one that the actor runs on: the same, or an {@link ActorContext}. Null until it is
   * deployed.
   */
  private @Nullable ContextInternal current;

  private @Nullable ContextInternal daemonContext;

  /** Null until an Actor has made a future or a task. */
  private volatile @Nullable PendingWork pending;

  /** Counted, because a consumer that registers again adds its hook before the old pin goes. */
  private @Nullable IdentityHashMap<Object, Integer> pins;

  private volatile boolean pinned;

  /**
   * Whether the clustered bus has put a connection on the context, whose callbacks are not ours.
   */
  volatile boolean hasBusConnection;

  private @Nullable Promise<Void> undeployRequest;
  private boolean terminating;
  private @Nullable Future<Void> closed;

  ActorDeployment(DeployedActor actor) {
    this.actor = actor;
  }

  /** The actor whose context, or daemon context, the calling code runs on. */
  public static @Nullable DeployedActor currentActor() {
    ContextInternal current = ContextInternal.current();
    if (current instanceof ActorContext own) {
      return own.deployment.actor;
    }
    return current != null && current.closeFuture() instanceof Hooks hooks
        ? hooks.deployment.actor
        : null;
  }

  /** Makes the deployment and the context. Called on the actor's loop. */
  public abstract Future<?> open();

  /** Passes on how {@code start()} ended, and says whether anybody waits for that. */
  public boolean tellDeployer(@Nullable Throwable failure) {
    return false;
  }

  /** The actor has stopped, so whoever still waits for its start waits in vain. */
  void startEnded() {}

  /** Asks Vert.x to undeploy the actor, which calls {@link #undeployRequested} in turn. */
  abstract Future<?> undeployNow();

  /** Gives this deployment a context whose hooks it sees. */
  final void build(ContextBuilder builder) {
    use(ContextCopies.watched(builder.withCloseFuture(new Hooks(this, false)).build(), this));
  }

  final void use(ContextInternal stock) {
    context = stock;
    current = countsFutures() ? ActorContext.around(this, stock) : stock;
  }

  /** Deploys an Actor on an event loop, and leaves its stock context to {@link #makeContext}. */
  final void useLater(ClassLoader loader) {
    current = ActorContext.ahead(this, loader);
  }

  ContextInternal makeContext() {
    throw new IllegalStateException("The context of " + actor + " is made with its deployment");
  }

  String deploymentId() {
    return internal().deploymentID();
  }

  final boolean countsFutures() {
    return actor.futures() != null;
  }

  final LostFutures futures() {
    return Objects.requireNonNull(actor.futures());
  }

  final PendingWork pendingWork() {
    PendingWork work = pending;
    return work != null ? work : makePendingWork();
  }

  private synchronized PendingWork makePendingWork() {
    PendingWork work = pending;
    if (work == null) {
      work = new PendingWork(this);
      pending = work;
    }
    return work;
  }

  final @Nullable ActorPromise<?> newestPromise() {
    PendingWork work = pending;
    return work == null ? null : work.newest();
  }

  /** What is made from now on is counted afresh. */
  private void abandonPendingWork() {
    PendingWork work = pending;
    if (work != null) {
      pending = null;
      work.abandon();
    }
  }

  /** The actor's kind of thread, or null before it is deployed. */
  public final @Nullable ThreadingModel threadingModel() {
    return current == null ? null : current.threadingModel();
  }

  /** The context that the actor runs on. */
  public final Context context() {
    return current();
  }

  final ContextInternal current() {
    return Objects.requireNonNull(current, "The actor is not deployed yet");
  }

  final ContextInternal internal() {
    ContextInternal made = context;
    return made != null ? made : makeInternal();
  }

  private synchronized ContextInternal makeInternal() {
    ContextInternal made = context;
    if (made == null) {
      ActorContext ahead = (ActorContext) current();
      made = makeContext();
      if (closed != null) {
        ((Hooks) made.closeFuture()).shutIfUnused();
      }
      ahead.follow(made);
      context = made;
    }
    return made;
  }

  /** A stock context on the actor's threads. */
  final ContextInternal threads() {
    ContextInternal made = context;
    return made != null ? made : actor.executor().context;
  }

  /** Whether the calling code is the actor's own, which a daemon callback is not. */
  public final boolean isCurrent() {
    ContextInternal calling = ContextInternal.current();
    if (calling == null) {
      return false;
    } else if (calling instanceof ActorContext own) {
      return own.deployment == this;
    }
    return calling == context
        || (calling.closeFuture() instanceof Hooks hooks
            && hooks.deployment == this
            && (!hooks.daemon || Thread.currentThread().equals(hooks.opening)));
  }

  /** A context of the actor's with no locals, for one message. */
  public final Context duplicate() {
    return current().duplicate();
  }

  /** The context, duplicate included, of code for which {@link #isCurrent} is true. */
  public final Context callingContext() {
    ContextInternal calling = ContextInternal.current();
    ContextInternal unwrapped = calling == null ? null : calling.unwrap();
    if (calling != null && unwrapped == current) {
      return calling;
    } else if (calling == null || unwrapped != context) {
      return duplicate();
    }
    return calling == context ? current() : ActorContext.around(this, calling);
  }

  /** Runs a handler here and now on one of the actor's contexts. The caller is on its thread. */
  public final <T> void dispatch(Context on, T argument, Handler<T> handler) {
    ContextInternal own = (ContextInternal) on;
    ContextInternal previous = own.beginDispatch();
    try {
      handler.handle(argument);
    } catch (Throwable e) {
      report(e);
    } finally {
      own.endDispatch(previous);
    }
  }

  /**
   * Runs a task on the actor's context, behind what is queued there. If the actor's worker pool is
   * gone, it runs on the actor's event loop, so that no bookkeeping is lost.
   */
  public final void later(Runnable task) {
    Contexts.later(internal(), task);
  }

  /** Passes a failure to the context's exception handler. Never throws. */
  public final void report(Throwable failure) {
    try {
      if (current == null) {
        LOG.log(System.Logger.Level.ERROR, "Cannot deploy " + actor, failure);
      } else {
        current().reportException(failure);
      }
    } catch (Throwable e) {
      LOG.log(System.Logger.Level.ERROR, "The exception handler failed on " + failure, e);
    }
  }

  /** Adds the remedy to a failure whose message is not ours. */
  final void explain(Throwable failure) {
    if (countsFutures() && ActorContext.isRefusedBy(failure)) {
      actor.needsStockContext(failure);
    }
  }

  /** Runs the opener on a second context, whose hooks pin nothing. */
  public final <T> T daemon(Supplier<T> opener) {
    ContextInternal daemon = daemonContext();
    Hooks hooks = (Hooks) daemon.closeFuture();
    Thread outer = hooks.opening;
    if (isCurrent()) {
      hooks.opening = Thread.currentThread();
    }
    ContextInternal previous = daemon.beginDispatch();
    try {
      return opener.get();
    } finally {
      daemon.endDispatch(previous);
      hooks.opening = outer;
    }
  }

  private synchronized ContextInternal daemonContext() {
    if (closed != null) {
      throw new IllegalStateException("daemon() was called after the actor had stopped.");
    }
    if (daemonContext == null) {
      daemonContext = ContextCopies.withHooks(internal(), new Hooks(this, true));
      daemonContext.exceptionHandler(this::report);
    }
    return daemonContext;
  }

  /** Whether a callback of a virtual-thread actor is on a stack. If so, an unpin will follow. */
  public final boolean hasCallbackOnStack() {
    return threads().executor() instanceof ParkedCallbacks parked && parked.any();
  }

  /** Leaves the actor's clients, pools and executors open until {@link Host#closeClients}. */
  public final synchronized void leaveClientsTo(Host host) {
    for (ContextInternal each : Arrays.asList(context, daemonContext)) {
      if (each != null) {
        ((Hooks) each.closeFuture()).moveClientsTo(host.clients);
      }
    }
    DeploymentContext listed = current == null ? null : current.deployment();
    String pool = listed == null ? null : listed.deployment().options().getWorkerPoolName();
    if (pool != null) {
      host.keepWorkerPoolForClients(pool);
    }
  }

  /** Whether a hook or a hold keeps the actor awake. */
  public final boolean isPinned() {
    return pinned;
  }

  public final synchronized void pin(Object reason) {
    if (pins == null) {
      pins = new IdentityHashMap<>(2);
    }
    pins.merge(reason, 1, Integer::sum);
    pinned = true;
  }

  /**
   * Has the actor unpinned in a later task on its context. What the end of a hook or a hold sets
   * off runs first: a request's callback, a future's other callbacks, a virtual thread that awaits.
   */
  public final void unpinLater(Object reason) {
    later(() -> actor.unpin(reason));
  }

  /** Takes one pin away, if there is one for this reason. */
  public final synchronized void unpin(Object reason) {
    if (pins != null) {
      pins.computeIfPresent(reason, (same, count) -> count == 1 ? null : count - 1);
      if (pins.isEmpty()) {
        unpinAll();
      }
    }
  }

  final synchronized boolean isPinnedBy(Object reason) {
    return pins != null && pins.containsKey(reason);
  }

  /** Takes all pins away but those of servers, which a {@code stop()} may go on to drain. */
  public final void unpinAllButServers() {
    abandonPendingWork();
    synchronized (this) {
      if (pins != null) {
        pins.keySet().removeIf(pin -> !HookKind.isServer(pin));
        if (pins.isEmpty()) {
          unpinAll();
        }
      }
    }
  }

  final synchronized void unpinAll() {
    pins = null;
    pinned = false;
  }

  /** A pin that passes a test, which must take no lock: the likely one, or any, or null. */
  public final synchronized @Nullable Object findPin(
      @Nullable Object likely, Predicate<Object> test) {
    if (pins == null) {
      return null;
    } else if (likely != null && pins.containsKey(likely) && test.test(likely)) {
      return likely;
    }
    return pins.keySet().stream().filter(test).findAny().orElse(null);
  }

  /** The hooks and holds that keep the actor awake. */
  public final synchronized List<Object> pins() {
    return pins == null ? List.of() : List.copyOf(pins.keySet());
  }

  /** Vert.x's side of an undeployment. The result completes once the actor has stopped. */
  public final Future<?> undeployRequested() {
    Promise<Void> request;
    synchronized (this) {
      if (terminating) {
        return Future.succeededFuture();
      }
      if (undeployRequest != null) {
        return undeployRequest.future();
      }
      request = Promise.promise();
      undeployRequest = request;
    }
    actor.undeployRequested();
    return request.future();
  }

  /**
   * Ends the deployment of an actor that has stopped, and closes what it left open.
   *
   * @param failure how {@code stop()} failed, for whoever asked Vert.x to undeploy it
   */
  public final Future<?> terminate(@Nullable Throwable failure) {
    boolean again;
    Promise<Void> request;
    synchronized (this) {
      again = terminating;
      terminating = true;
      request = undeployRequest;
    }
    if (again) {
      return close(); // the actor has stopped in the middle of a restart
    }
    startEnded();
    if (current == null) {
      return Future.succeededFuture();
    }
    if (request != null) {
      request.complete(null, failure);
      return close();
    }
    Future<?> undeployed = undeployNow();
    return undeployed.isComplete() ? close() : undeployed.eventually(this::close);
  }

  /** Closes the actor's contexts, once. */
  public final Future<Void> close() {
    abandonPendingWork();
    ContextInternal own;
    ContextInternal daemon;
    Promise<Void> done;
    synchronized (this) {
      if (closed != null) {
        return closed;
      }
      own = current != null && undeployRequest != null ? internal() : context;
      daemon = daemonContext;
      if (own == null || (daemon == null && !mayHaveWork(own))) {
        closed = Future.succeededFuture();
        return closed;
      }
      done = Promise.promise();
      closed = done.future();
    }
    (daemon == null ? own.close() : own.close().eventually(daemon.closeFuture()::close))
        .onComplete(done);
    return done.future();
  }

  /** Most actors open nothing, and closing a context costs more than the rest of their stop. */
  private boolean mayHaveWork(ContextInternal own) {
    return undeployRequest != null
        || !own.isEventLoopContext()
        || !((Hooks) own.closeFuture()).shutIfUnused();
  }
}
