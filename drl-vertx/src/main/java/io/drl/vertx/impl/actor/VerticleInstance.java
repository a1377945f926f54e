package io.drl.vertx.impl.actor;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.drl.vertx.Ticker;
import io.drl.vertx.impl.host.ActorDeployment;
import io.drl.vertx.impl.host.ActorFutures;
import io.drl.vertx.impl.host.DeployedActor;
import io.drl.vertx.impl.host.HeldFuture;
import io.drl.vertx.impl.host.LoopExecutor;
import io.drl.vertx.impl.host.LostFutures;
import io.drl.vertx.impl.host.StackRoom;
import io.drl.vertx.impl.life.Instance;
import io.drl.vertx.impl.life.Phase;
import io.drl.vertx.impl.life.WatchList;
import io.drl.vertx.impl.verticle.ActorRuntime;
import io.drl.vertx.impl.verticle.DurableState;
import io.drl.vertx.impl.verticle.VerticleAccess;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.streams.ReadStream;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One verticle of an actor in its deployment: the calls that the runtime makes of it, and those
 * that it and Vert.x make in turn. The first kind come on the actor's loop, the others on any
 * thread.
 */
public final class VerticleInstance extends Instance
    implements ActorRuntime, DeployedActor, HeldFuture.Holder {
  /** The instance whose {@code stop()} this thread has called for a restart, and is within. */
  private static final ThreadLocal<@Nullable VerticleInstance> retiring = new ThreadLocal<>();

  final ActorCell cell;
  final ActorDeployment deployment;

  /** Whether it is an {@link Actor}. The factory may make another class for each restart. */
  final boolean countsFutures;

  private ActorVerticle<?> verticle;
  private @Nullable ActorRefImpl<?> self;

  VerticleInstance(
      ActorCell cell,
      ActorVerticle<?> verticle,
      Function<DeployedActor, ActorDeployment> deployment) {
    this.cell = cell;
    this.verticle = verticle;
    countsFutures = verticle instanceof Actor;
    this.deployment = deployment.apply(this);
  }

  @Override
  public String toString() {
    return cell.toString();
  }

  // ---- What its life asks of it

  @Override
  protected void start() {
    Future<?> opened = deployment.open();
    if (opened.succeeded()) {
      callStart();
    } else {
      opened.onComplete(
          (ignored, failure) ->
              cell.loop.run(failure == null ? this::callStart : () -> cell.life.started(failure)));
    }
  }

  private void callStart() {
    VerticleAccess.get().init(verticle, deployment.context());
    LifecycleCall.run(
        this, this::loadAndStart, result -> LifecycleCall.await(this, result, cell.life::started));
  }

  private @Nullable Future<?> loadAndStart(ActorVerticle<?> starting) throws Exception {
    DurableState<?> durable = VerticleAccess.get().durableState(starting);
    if (durable == null) {
      return startVerticle(starting);
    }
    return StateLoad.begin(this, durable)
        .compose(
            loaded -> {
              StateSaves saves = new StateSaves(this, Objects.requireNonNull(cell.keyed()));
              cell.useSaves(saves);
              return LifecycleCall.resultOf(cell, starting, this::startVerticle)
                  .compose(started -> saves.whenAllConfirmed());
            });
  }

  private @Nullable Future<?> stopVerticle(ActorVerticle<?> stopping) throws Exception {
    StateSaves saves = cell.saves();
    Future<?> result =
        isRetired()
            ? stopForRestart(stopping)
            : LifecycleCall.resultOf(cell, stopping, ActorVerticle::stop);
    return saves == null ? result : result.eventually(saves::whenNone);
  }

  private Future<?> stopForRestart(ActorVerticle<?> stopping) {
    retiring.set(this);
    try {
      return LifecycleCall.resultOf(cell, stopping, ActorVerticle::stop);
    } finally {
      retiring.remove();
    }
  }

  /**
   * Whether the calling code is a callback of an instance that a restart replaces, whose messages
   * to itself would reach its successor.
   */
  boolean isReplacedHere() {
    return isRetired() && retiring.get() != this;
  }

  private void requireAwake(String call) {
    if (cell.life.instance() != this) {
      throw UsageErrors.replaced(cell, call);
    }
    cell.requireAwake(call);
  }

  private @Nullable Future<?> startVerticle(ActorVerticle<?> starting) throws Exception {
    Future<?> result = starting.start();
    if (result != null && countsFutures) {
      CellStreams.messagesWaitFor(cell, result);
      CellStreams.noticeHandlers(cell);
    }
    return result;
  }

  @Override
  protected void stop() {
    LifecycleCall.run(
        this,
        this::stopVerticle,
        result -> {
          cell.life.stopReturned(this, result.isComplete());
          LifecycleCall.await(this, result, failure -> cell.life.stopEnded(this, failure));
        });
  }

  @Override
  protected boolean undeploy(@Nullable Throwable failure) {
    if (cell.life.isClosingRoot()) {
      deployment.leaveClientsTo(cell.loop.node.host);
    }
    Future<?> terminated = deployment.terminate(failure);
    if (terminated.succeeded()) {
      return true;
    }
    terminated.onComplete(
        end -> cell.loop.executor.execute(() -> cell.life.undeployed(this, end.cause())));
    return false;
  }

  @Override
  protected void abandon() {
    deployment.close();
  }

  @Override
  protected boolean isPinned() {
    return deployment.isPinned();
  }

  @Override
  protected @Nullable Object lastingPin(@Nullable Object likely) {
    long now = cell.loop.now();
    return deployment.findPin(likely, pin -> Hold.isLasting(pin, now));
  }

  @Override
  public boolean hasCallbackOnStack() {
    return !cell.onEventLoop && deployment.hasCallbackOnStack();
  }

  @Override
  protected void unpinAllButServers() {
    deployment.unpinAllButServers();
  }

  @Override
  protected void report(Throwable failure) {
    deployment.report(failure);
  }

  boolean isOnVirtualThread() {
    return !cell.onEventLoop && deployment.threadingModel() == ThreadingModel.VIRTUAL_THREAD;
  }

  /** A timer of Vert.x's own, or a callback that never comes, can keep the context for long. */
  void dropVerticle() {
    verticle = Terminated.INSTANCE;
  }

  /** Stands in for the verticle of an instance that has ended. */
  private static final class Terminated extends ActorVerticle<Object> {
    static final Terminated INSTANCE = new Terminated();

    @Override
    protected void receive(Object message) {
      throw new IllegalStateException("A message reached an actor that had stopped.");
    }
  }

  // ---- What Vert.x asks

  @Override
  public ActorVerticle<?> verticle() {
    return verticle;
  }

  @Override
  public LoopExecutor executor() {
    return cell.loop.executor;
  }

  @Override
  public boolean countsHooks() {
    return cell.life.isAwake() && !cell.life.phase().isInStop();
  }

  @Override
  public void lastingHookOpened() {
    if (!cell.address().isRoot()) {
      cell.loop.node.types.lastingHookOpened(cell.type);
    }
  }

  @Override
  public @Nullable LostFutures futures() {
    return countsFutures ? cell.loop.node.lostFutures : null;
  }

  @Override
  public boolean isCollectable() {
    return (!cell.address().isRoot() || cell.keyed() != null) && !cell.life.hasLeft();
  }

  @Override
  public boolean isPastCallbacks() {
    return cell.life.isPastCallbacks() && !isRetired();
  }

  @Override
  public void lateCallback() {
    cell.loop.node.monitor.counters.lateCallbacks.increment();
    if (!cell.type.warnedOfLateCallback.getAndSet(true)) {
      UsageErrors.warnOfLateCallback(cell);
    }
  }

  @Override
  public void needsStockContext(Throwable failure) {
    UsageErrors.warnOfStockContext(cell, failure);
  }

  @Override
  public void unpin(Object reason) {
    cell.loop.run(
        () -> {
          deployment.unpin(reason);
          cell.settle();
        });
  }

  @Override
  public void undeployRequested() {
    cell.loop.run(
        () -> {
          if (cell.isDeployedRoot() && cell.loop.node.state.isShuttingDown()) {
            Patience.shutDown(cell);
          } else {
            Patience.stop(cell, StopCause.STOPPED);
          }
        });
  }

  // ---- What the verticle asks

  @Override
  @SuppressWarnings("unchecked") // the verticle names its own message type
  public <M> ActorRef<M> self() {
    KeyedActor keyed = cell.keyed();
    if (keyed != null) {
      return keyed.ref();
    }
    if (cell.life.instance() != this) {
      return new ReplacedSelf<>(cell.loop.node, cell.address());
    }
    ActorRefImpl<?> ref = self;
    if (ref == null || ref.isReleaseRequested()) {
      // Allowed while idle, for its address: an unused self refob changes no verdict.
      if (cell.loop.node.callers.currentActor() != cell) {
        throw UsageErrors.notAwake(cell, "self()");
      }
      ref = cell.loop.call(this::makeSelf);
    }
    return (ActorRef<M>) ref;
  }

  private ActorRefImpl<?> makeSelf() {
    ActorRefImpl<?> ref = new ActorRefImpl<>(cell.loop.node, cell.address());
    ref.self(cell);
    self = ref;
    return ref;
  }

  @Override
  public <C, A> ActorRef<C> spawn(
      @Nullable SpawnOptions options, Function<A, ActorVerticle<C>> factory, @Nullable A argument) {
    requireAwake("spawn()");
    return Spawner.spawn(cell, options, factory, argument);
  }

  @Override
  public <C> Future<ActorRef<C>> spawnOn(
      @Nullable String node, String type, @Nullable Object argument) {
    requireAwake("spawnOn()");
    return cell.loop.node.remoteSpawning().spawn(node, type, argument);
  }

  @Override
  public <T> Future<T> hold(Future<T> work) {
    Objects.requireNonNull(work, "hold() needs a future");
    requireAwake("hold()");
    if (work.isComplete()) {
      StackRoom.requireForSeveralSteps(); // the whole hold, to its end, runs on this stack
    }
    if (!countsFutures) {
      return Hold.start(cell, work, Hold.Reason.FUTURE);
    }
    Promise<T> held = ActorFutures.held(cell.deployment().callingContext());
    work.onComplete(held);
    return held.future();
  }

  @Override
  public <T> Future<T> hold(CompletionStage<T> work) {
    Objects.requireNonNull(work, "hold() needs a stage");
    requireAwake("hold()");
    Promise<T> held = ActorFutures.held(cell.deployment().callingContext());
    work.whenComplete(
        (result, failure) ->
            held.complete(
                result,
                failure instanceof CompletionException && failure.getCause() != null
                    ? failure.getCause()
                    : failure));
    return held.future();
  }

  @Override
  public <T> Future<T> holdOnStockContext(Supplier<Future<T>> work) {
    Objects.requireNonNull(work, "hold() needs a supplier");
    requireAwake("hold()");
    Future<T> result = ActorFutures.onStockContext(cell.deployment().callingContext(), work);
    return hold(
        Objects.requireNonNull(result, "The supplier of hold() returned null instead of a future"));
  }

  @Override
  public <T> Future<Void> receiveFrom(ReadStream<T> source, Function<T, ?> toMessage) {
    Objects.requireNonNull(source, "receiveFrom() needs a stream");
    Objects.requireNonNull(toMessage, "receiveFrom() needs a function that makes messages");
    requireAwake("receiveFrom()");
    return StreamReceiver.begin(cell, source, toMessage);
  }

  @Override
  public Ticker every(long periodMillis, Object message) {
    Objects.requireNonNull(message, "every() needs a message");
    if (periodMillis < 1) {
      throw new IllegalArgumentException(
          "every() needs a period of at least 1 ms, and was given " + periodMillis + ".");
    }
    requireAwake("every()");
    return CellTicker.begin(cell, periodMillis, message);
  }

  @Override
  public void finishFirst(Future<?> work) {
    Objects.requireNonNull(work, "finishFirst() needs a future");
    if (!cell.isReceivingHere()) {
      throw UsageErrors.notReceiving(cell);
    }
    Future<?> earlier = cell.takeAwaited();
    cell.awaitBeforeNextMessage(earlier == null ? work : Future.join(earlier, work));
    CellStreams.messagesWaitFor(cell, work);
  }

  @Override
  public <U> Future<U> holdDerived(Future<U> derived) {
    return cell.isAwakeHere() ? Hold.start(cell, derived, Hold.Reason.FUTURE) : derived;
  }

  @Override
  public <T> T daemon(Supplier<T> opener) {
    return cell.deployment().daemon(opener);
  }

  @Override
  public <S> Future<Void> save(DurableState<S> durable, @Nullable S next) {
    requireAwake("persist()");

    return Objects.requireNonNull(cell.saves()).save(durable, next);
  }

  @Override
  public void awaitBeforeNextMessage(Future<?> work) {
    cell.awaitBeforeNextMessage(work);
  }

  @Override
  public void watch(ActorRef<?> actor, Function<StopCause, ?> notice) {
    requireAwake("watch()");
    CellWatch.begin(cell, actor, notice);
  }

  @Override
  public void unwatch(ActorRef<?> actor) {
    WatchList watches = cell.watches();
    if (Objects.requireNonNull(actor, "actor") instanceof ActorRefImpl<?> ref && watches != null) {
      watches.unwatch(ref.target);
    } else if (actor instanceof KeyRef<?> key && watches != null) {
      watches.unwatch(key.watchedAs());
    }
  }

  @Override
  public void stopSelf() {
    StackRoom.requireForSeveralSteps();
    if (isRetired() || cell.life.is(Phase.GONE)) {
      return;
    }
    if (!cell.loop.executor.inThread()) {
      cell.life.announceStop(StopCause.STOPPED);
    }
    Runnable request = () -> cell.loop.run(() -> cell.life.stop(StopCause.STOPPED));
    if (cell.onEventLoop) {
      request.run();
    } else {
      // Behind the worker's current task, which may be a callback that no turn covers.
      deployment.later(request);
    }
  }

  @Override
  public @Nullable StopCause stopCause() {
    StopCause cause = cell.life.cause();
    return cause == null && isRetired() ? StopCause.FAILED : cause;
  }

  @Override
  public Future<?> undeploy() {
    return deployment.undeployRequested();
  }
}
