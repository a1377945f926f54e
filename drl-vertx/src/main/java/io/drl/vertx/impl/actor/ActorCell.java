package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.cleaner.Anchor;
import io.drl.vertx.impl.cleaner.DeferredChildren;
import io.drl.vertx.impl.host.ActorDeployment;
import io.drl.vertx.impl.host.DeployedActor;
import io.drl.vertx.impl.host.HeldFuture;
import io.drl.vertx.impl.host.LoopExecutor;
import io.drl.vertx.impl.host.StackRoom;
import io.drl.vertx.impl.loop.MailboxLimit;
import io.drl.vertx.impl.payload.Payloads;
import io.drl.vertx.impl.protocol.OwnedRefob;
import io.drl.vertx.impl.verticle.Actor;
import io.drl.vertx.impl.verticle.ActorType;
import io.drl.vertx.impl.verticle.VerticleAccess;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One actor: its verticle, its facts, and whether it is awake. Owned by its loop. Code that runs as
 * the actor on another thread reads the state, and has the loop make every change.
 *
 * <p>Only a counted message turns an idle actor into an awake one. Anything else could let it
 * message an actor that old snapshots show as garbage.
 */
public final class ActorCell extends RefobOwner implements Actor, DeployedActor, HeldFuture.Holder {
  /** How far the end of the actor has come. */
  private enum Phase {
    LIVE,
    /** In {@code stop()}, or waiting for its result. */
    STOPPING,
    GONE
  }

  public final ActorType type;
  private ActorVerticle<?> verticle;
  private ActorDeployment deployment;
  final boolean onEventLoop;

  private Phase phase = Phase.LIVE;

  /** Stays as it was once the actor stops, and then tells what {@code stop()} may do. */
  private boolean idle;

  /** Whether {@code start()} has yet to complete, and whether it succeeded. */
  private boolean starting = true;

  private boolean started;

  /**
   * Whether {@code receive()} or {@code stop()} has been called and has not returned. Both can, if
   * the first is parked.
   */
  private byte turns;

  /** Marked by a verdict, and about to stop with the rest of its garbage set. */
  private boolean condemned;

  /** Whether it is among the owners of its loop's {@link DeferredChildren}. */
  private boolean defersChildren;

  SnapshotSchedule.@Nullable Entry snapshot;

  /** Set by a worker ahead of the loop, so that it takes no further message. */
  private volatile @Nullable StopCause cause;

  private @Nullable StopSequence stopping;
  private @Nullable Mailbox mailbox;
  private @Nullable ActorRefImpl<?> self;

  /** Apart, since most actors use none of it and should not pay for the fields. */
  private Extras extras = Extras.NONE;

  private static final class Extras {
    static final Extras NONE = new Extras();

    @Nullable Supervision supervision;
    @Nullable MailboxLimit limit;
    @Nullable WatchList watches;

    /** What {@code receive()} has left for the next message to wait for. On the actor's thread. */
    @Nullable Future<?> awaited;
  }

  ActorCell(
      ActorLoop loop,
      Address address,
      ActorType type,
      ActorVerticle<?> verticle,
      boolean onEventLoop,
      Function<DeployedActor, ActorDeployment> deployment) {
    super(loop, address, loop);
    this.type = type;
    this.verticle = verticle;
    this.onEventLoop = onEventLoop;
    this.deployment = deployment.apply(this);
    facts.actor = this;
  }

  /** Sets the spawn options that few actors use. Inside the spawner's step. */
  void configure(@Nullable Supervision supervision, int capacity) {
    if (supervision != null) {
      ownExtras().supervision = supervision;
      supervision.spawning(address());
    }
    if (capacity > 0) {
      ownExtras().limit = new MailboxLimit(capacity);
      loop.node.capacities.put(address(), capacity);
    }
  }

  /** The extras, to write to. Both the loop and the actor's thread may be first. */
  private synchronized Extras ownExtras() {
    extras = extras == Extras.NONE ? new Extras() : extras;
    return extras;
  }

  /** The actor has reached its loop. */
  void arrived() {
    if (extras.supervision != null) {
      extras.supervision.arrived(this);
    }
  }

  /** The current instance's. */
  public ActorDeployment deployment() {
    return deployment;
  }

  @Override
  public String toString() {
    return type.name + " at " + address();
  }

  // ---- Messages

  @Override
  boolean deliver(App envelope) {
    boolean queued = false;
    if (envelope.via().isReply()) {
      Runnable completion = acceptAnswer(envelope);
      if (mailbox == null || starting || cause != null) {
        completion.run();
      } else {
        mailbox.addAnswer(completion);
      }
    } else if (cause != null) {
      loop.deadLetter(envelope, this);
    } else {
      Object message = accept(envelope);
      if (message != null) {
        if (extras.watches != null) {
          extras.watches.takeDeferred().forEach(notice -> mailbox().add(notice, null));
        }
        if (extras.limit == null || Mailbox.admits(this, extras.limit, message, envelope)) {
          queued = handleOrQueue(message, envelope);
        }
      } else if (Payloads.batchOf((Payload) envelope.payload()) != 0) {
        MailboxLimit limit = extras.limit == null ? new MailboxLimit(0) : extras.limit;
        ownExtras().limit = limit;
        limit.refusedWrite(envelope.via().owner(), Payloads.batchOf((Payload) envelope.payload()));
      }
    }
    settle();
    return queued;
  }

  @Override
  void wake() {
    idle = false;
  }

  /** Whether {@link #deliverDeferred} has all that the next message needs. */
  boolean takesDeferred() {
    return cause == null && extras.limit == null && extras.watches == null;
  }

  void deliverDeferred(List<Refob> carried, Object payload) {
    facts.receiveDeferred();
    idle = false;
    if (payload instanceof RefTransfer transfer) {
      transfer.bind(this, carried);
    }
    handleOrQueue(payload, null);
    settle();
  }

  /** The same for a message that {@link #handlesAtOnce}, with at most one deferred refob in it. */
  void deliverAtOnce(Object message, @Nullable ActorRefImpl<?> carried) {
    facts.receiveDeferred();
    idle = false;
    if (carried != null) {
      carried.activateDeferred(this);
    }
    handle(message, null);
    settle();
  }

  /** Takes the notice of a watch that came with no counted message, and so wakes nobody. */
  void notice(DeathWatch.Notice notice) {
    if (cause != null || extras.watches == null) {
      return;
    } else if (idle) {
      extras.watches.defer(notice);
      return;
    }
    handleOrQueue(notice, null);
    settle();
  }

  /** Returns whether the message has yet to be handled. */
  private boolean handleOrQueue(Object message, @Nullable App envelope) {
    if (handlesAtOnce()) {
      return handle(message, envelope);
    }
    mailbox().add(message, envelope);
    return true;
  }

  /** Whether the next message needs no mailbox. */
  boolean handlesAtOnce() {
    return onEventLoop && !starting && mailbox == null && extras.limit == null;
  }

  private boolean handle(Object message, @Nullable App envelope) {
    turns++;
    loop.executor.enter(deployment.duplicate());
    Future<?> work = ReceiveCall.run(this, message);
    turns--;
    if (work != null) {
      mailbox().await(work, envelope);
    }
    return work != null;
  }

  private Mailbox mailbox() {
    if (mailbox == null) {
      mailbox = new Mailbox(this);
      loop.withMailbox.add(this);
    }
    return mailbox;
  }

  int mailboxSize() {
    return mailbox == null ? 0 : mailbox.size();
  }

  /** How many messages may wait, or 0 for any number. */
  int capacity() {
    return extras.limit == null ? 0 : extras.limit.capacity;
  }

  @Override
  public void awaitBeforeNextMessage(Future<?> work) {
    ownExtras().awaited = work;
  }

  @Nullable Future<?> takeAwaited() {
    Future<?> work = extras.awaited;
    if (work != null) {
      extras.awaited = null;
    }
    return work;
  }

  boolean isAwaiting() {
    return mailbox != null && mailbox.isAwaiting();
  }

  boolean hasMailbox() {
    return mailbox != null && cause == null;
  }

  /**
   * Completes when what waits now has been handled. An actor that only waits is stopped instead.
   */
  Future<Void> drainMailbox() {
    Promise<Void> drained = Promise.promise();
    Objects.requireNonNull(mailbox).addMarker(drained::tryComplete);
    Patience.watch(
        this, drained.future()::isComplete, () -> stop(StopCause.SHUTDOWN).stopWaiting());
    return drained.future();
  }

  /** A number that changes when the actor begins to handle a message from its mailbox. */
  long progress() {
    return mailbox == null ? 0 : mailbox.handled();
  }

  void dropMailbox() {
    if (mailbox != null) {
      mailbox.drop();
    }
  }

  @Override
  void control(Envelope envelope) {
    facts.apply(envelope);
    settle();
  }

  @Override
  void purge(NodeSet lost) {
    facts.purge(lost);
    settle();
  }

  // ---- Failure

  /** Applies the failure policy. On the actor's thread, during the message. */
  void failedOnMessage() {
    if (extras.supervision != null && cause == null && !extras.supervision.failed()) {
      stopAfterThisCall(StopCause.FAILED);
    }
  }

  boolean isRestartDue() {
    return extras.supervision != null && extras.supervision.isDue();
  }

  /** Whether the instance that failed has yet to be replaced. */
  boolean isRetiring() {
    return extras.supervision != null && extras.supervision.isRetiring();
  }

  public boolean isRestarting() {
    return extras.supervision != null && extras.supervision.isRestarting();
  }

  /** Takes the outcome of a {@code start()}, and says whether a restart will try another. */
  boolean retriesStart(@Nullable Throwable failure) {
    return extras.supervision != null && extras.supervision.started(this, failure);
  }

  /** Ends what an instance that is being replaced waits for. */
  void endWaits() {
    if (mailbox != null) {
      mailbox.answerAll();
    }
    failAsks(target -> true, new NoReplyException(this + " restarted before an answer came."));
    cancelWatches();
  }

  List<ActorRefImpl<?>> waitingHandles() {
    return mailbox == null ? List.of() : mailbox.handles();
  }

  /** Puts a new instance in the place of one that has failed. */
  void replace(ActorVerticle<?> next, ActorDeployment nextDeployment) {
    verticle = next;
    deployment = nextDeployment;
    self = null;
    VerticleAccess.get().attach(next, this);
  }

  void cancelWatches() {
    if (extras.watches != null) {
      extras.watches.cancelAll();
    }
  }

  // ---- Awake, idle and stopped. Only this class changes that state.

  public boolean isIdle() {
    return idle;
  }

  public boolean isStarting() {
    return starting;
  }

  /** Whether {@code start()} succeeded. */
  boolean hasStarted() {
    return started;
  }

  /** Whether the actor is starting or in a turn, which its stop must wait for. */
  boolean isRunning() {
    return turns > 0 || starting;
  }

  boolean isInTurn() {
    return turns > 0;
  }

  boolean isOnVirtualThread() {
    return !onEventLoop && deployment.threadingModel() == ThreadingModel.VIRTUAL_THREAD;
  }

  /** Whether a callback is parked or running. If so, {@link #settle} follows its return. */
  public boolean hasCallbackOnStack() {
    return !onEventLoop && deployment.hasCallbackOnStack();
  }

  boolean isCondemned() {
    return condemned;
  }

  public boolean isInStop() {
    return phase == Phase.STOPPING;
  }

  boolean isGone() {
    return phase == Phase.GONE;
  }

  /** Its {@code start()} has completed, or will never be called. */
  void endStart(boolean succeeded) {
    starting = false;
    started = succeeded;
  }

  /** The actor's code is about to be called, perhaps on another thread. */
  void beginTurn() {
    turns++;
    loop.unfinished++;
  }

  void endTurn() {
    turns--;
    loop.unfinished--;
  }

  /** The actor is in a garbage set, and takes no further snapshot. */
  public void condemn() {
    condemned = true;
  }

  /**
   * Stops a condemned actor, unless it has woken since the snapshot behind the verdict.
   *
   * @param handled the count of messages in that snapshot
   * @return false if the actor is kept
   */
  public boolean collect(long handled) {
    if (idle && facts.handled() == handled && !facts.hasDeferred()) {
      loop.snapshots.condemned(this);
      stop(StopCause.COLLECTED);
      return true;
    }
    condemned = false;
    settle();
    return false;
  }

  /** Its {@code stop()} is about to be called. */
  void enterStop() {
    phase = Phase.STOPPING;
  }

  /** The actor may use no reference any more. */
  void leaveStop() {
    phase = Phase.GONE;
  }

  /** The actor is undeployed. */
  void terminated(StopCause why) {
    loop.unfinished--;
    if (!type.hidden) {
      loop.node.monitor.stopped(address(), type.name, type.stopped, why);
    }
    if (extras.limit != null) {
      loop.node.capacities.remove(address());
    }
    if (mailbox != null) {
      loop.withMailbox.remove(this);
    }
    loop.remove(this);
    facts.actor = null;
    tellWatchers(why);
    if (!isRunning()) {
      // A timer of Vert.x's own, or a callback that never comes, can keep the context for long.
      verticle = Terminated.INSTANCE;
    }
  }

  /** Stands in for the verticle of an actor that is gone. */
  private static final class Terminated extends ActorVerticle<Object> {
    static final Terminated INSTANCE = new Terminated();

    @Override
    protected void receive(Object message) {
      throw new IllegalStateException("A message reached an actor that had stopped.");
    }
  }

  @Override
  public LoopExecutor executor() {
    return loop.executor;
  }

  @Override
  public ActorVerticle<?> verticle() {
    return verticle;
  }

  /** Decides what follows a change: a turn, idleness, a snapshot or a stop. */
  void settle() {
    if (stopping != null) {
      stopping.nudge();
      return;
    }
    if (!idle) {
      if (facts.hasAcquaintances() || defersChildren) {
        loop.node.refCleaner.paced.ownerRan();
      }
      if (extras.supervision != null
          && extras.supervision.isDue()
          && cause == null
          && !isRunning()) {
        starting = true;
        started = false;
        extras.supervision.restart(this);
      }
      if (mailbox != null && !isRunning()) {
        if (mailbox.isEmpty()) {
          mailbox = null;
          loop.withMailbox.remove(this);
        } else {
          mailbox.handleAll();
        }
      }
      if (isRunning() || deployment.isPinned() || address().isRoot() || hasCallbackOnStack()) {
        loop.snapshots.staysAwake(this);
        return;
      }
      idle = cause == null;
    }
    if (condemned || cause != null) {
      return;
    }
    if (facts.isSimpleGarbage()) {
      stop(StopCause.COLLECTED);
    } else if (!facts.hasDeferred() || defersChildren) {
      loop.snapshots.changed(this);
    } else {
      loop.snapshots.staysAwake(this);
    }
  }

  /** The one place that decides that an actor stops. The first cause stands. */
  StopSequence stop(StopCause why) {
    if (stopping == null) {
      StopCause first = Objects.requireNonNullElse(cause, why);
      cause = first;
      loop.unfinished++;
      if (!idle) {
        deathWatches().forEach(DeathWatch::targetStopsAwake);
      }
      stopping = new StopSequence(this, first);
      loop.enqueueFirst(stopping);
    }
    return stopping;
  }

  /** Stops the actor for the closing of its system, once it has handled what it has accepted. */
  void shutDown() {
    if (!hasMailbox()) {
      stop(StopCause.SHUTDOWN).limitWaiting();
      return;
    }
    var timer =
        loop.executor.schedule(loop.node.options.getStopTimeout(), () -> stop(StopCause.SHUTDOWN));
    drainMailbox()
        .onComplete(
            drained -> {
              timer.cancel(false);
              stop(StopCause.SHUTDOWN).limitWaiting();
            });
  }

  @Override
  public void unpin(Object reason) {
    loop.run(
        () -> {
          deployment.unpin(reason);
          settle();
        });
  }

  @Override
  public boolean countsHooks() {
    return !idle && phase == Phase.LIVE;
  }

  @Override
  public void undeployRequested() {
    loop.run(
        () -> {
          if (address().isRoot() && loop.node.state.isShuttingDown()) {
            shutDown();
          } else {
            stop(StopCause.STOPPED).limitWaiting();
          }
        });
  }

  // ---- What the actor's code may do

  /** Whether the calling code runs as this actor, and the actor may use its references. */
  boolean isAwakeHere() {
    return deployment.isCurrent() && isAwake();
  }

  boolean isAwake() {
    return !idle && phase != Phase.GONE;
  }

  public void requireAwake(String call) {
    if (!isAwakeHere()) {
      throw UsageErrors.notAwake(this, call);
    }
  }

  @Override
  public void perform(Runnable step) {
    loop.run(step);
  }

  @Override
  void track(ActorRefImpl<?> ref) {
    loop.youngRefs.add(ref);
  }

  @Override
  void factsChanged() {
    if (idle && stopping == null) {
      settle();
    }
  }

  /**
   * Whether its refob to a child should stay deferred, as it is unlikely to take a snapshot soon.
   */
  boolean mayDeferChild() {
    boolean busy = !idle || facts.handled() > SnapshotSchedule.YOUNG;
    return busy && cause == null && mayForget() && loop.deferredChildren.admits(this);
  }

  void deferChild(Anchor anchor) {
    loop.deferredChildren.track(anchor);
    if (!defersChildren) {
      defersChildren = true;
      factsChanged();
    }
  }

  boolean defersChildren() {
    return defersChildren;
  }

  /** Lists or releases at most so many of those refobs, and returns whether none is left. */
  boolean endDeferredChildren(boolean kept, int most) {
    if (defersChildren) {
      DeferredChildren children = loop.deferredChildren;
      defersChildren = !(kept ? children.list(this, most) : children.release(this, most));
    }
    return !defersChildren;
  }

  @Override
  public boolean mayForget() {
    return !type.hidden;
  }

  @Override
  public void release(OwnedRefob refob, long copies) {
    facts.releaseCopies(refob, copies);
    if (idle && !refob.isActive()) {
      settle();
    }
  }

  @Override
  @SuppressWarnings("unchecked") // the verticle names its own message type
  public <M> ActorRef<M> self() {
    ActorRefImpl<?> ref = self;
    if (ref == null || ref.isReleased()) {
      // Allowed while idle, for its address: an unused self refob changes no verdict.
      if (loop.node.callers.currentActor() != this) {
        throw UsageErrors.notAwake(this, "self()");
      }
      ref = loop.call(this::makeSelf);
    }
    return (ActorRef<M>) ref;
  }

  private ActorRefImpl<?> makeSelf() {
    ActorRefImpl<?> ref = new ActorRefImpl<>(loop.node, address(), 0);
    ref.bind(this, facts.self(0));
    self = ref;
    return ref;
  }

  @Override
  public <C, A> ActorRef<C> spawn(
      @Nullable SpawnOptions options, Function<A, ActorVerticle<C>> factory, @Nullable A argument) {
    requireAwake("spawn()");
    return Spawner.spawn(this, options, factory, argument);
  }

  @Override
  public <T> Future<T> hold(Future<T> work) {
    Objects.requireNonNull(work, "hold() needs a future");
    requireAwake("hold()");
    if (work.isComplete()) {
      StackRoom.requireForSeveralSteps(); // the whole hold, to its end, runs on this stack
    }
    return Hold.start(this, work, Hold.Reason.FUTURE);
  }

  @Override
  public <U> Future<U> holdDerived(Future<U> derived) {
    return isAwakeHere() ? Hold.start(this, derived, Hold.Reason.FUTURE) : derived;
  }

  @Override
  public <T> T daemon(Supplier<T> opener) {
    return deployment.daemon(opener);
  }

  @Override
  public void watch(ActorRef<?> actor, Function<StopCause, ?> notice) {
    requireAwake("watch()");
    WatchList watches = extras.watches == null ? new WatchList() : extras.watches;
    ownExtras().watches = watches;
    watches.watch(this, actor, notice);
  }

  @Override
  public void unwatch(ActorRef<?> actor) {
    Objects.requireNonNull(actor, "actor");
    if (extras.watches != null) {
      extras.watches.unwatch(actor);
    }
  }

  @Override
  public void stopSelf(ActorVerticle<?> caller) {
    StackRoom.requireForSeveralSteps();
    if (caller == verticle && !isRetiring()) {
      stopAfterThisCall(StopCause.STOPPED);
    }
  }

  private void stopAfterThisCall(StopCause why) {
    if (!loop.executor.inThread() && cause == null) {
      cause = why;
    }
    Runnable request = () -> loop.run(() -> stop(why));
    if (onEventLoop) {
      request.run();
    } else {
      // Behind the worker's current task, which may be a callback that no turn covers.
      deployment.later(request);
    }
  }

  @Override
  public @Nullable StopCause stopCause(ActorVerticle<?> caller) {
    boolean replaced = isRetiring() || (extras.supervision != null && caller != verticle);
    return replaced && cause == null ? StopCause.FAILED : cause;
  }

  /** Null while the actor is not stopping. For any thread. */
  public @Nullable StopCause stopCause() {
    return cause;
  }

  @Override
  public Future<?> undeploy() {
    return deployment.undeployRequested();
  }
}
