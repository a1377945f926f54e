package io.drl.vertx.impl.runtime;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.impl.host.Berth;
import io.drl.vertx.impl.host.HeldFuture;
import io.drl.vertx.impl.host.Tenant;
import io.vertx.core.Future;
import io.vertx.core.Handler;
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
final class Cell extends Owner implements Actor, Tenant, HeldFuture.Holder, Handler<Object> {
  /** How far the end of the actor has come. */
  enum Phase {
    LIVE,
    /** In {@code stop()}, or waiting for its result. */
    STOPPING,
    GONE
  }

  final ActorType type;
  final ActorVerticle<?> verticle;
  final Berth berth;
  final boolean onEventLoop;

  Phase phase = Phase.LIVE;

  /** Stays as it was once the actor stops, and then tells what {@code stop()} may do. */
  boolean idle;

  /** Whether {@code start()} has yet to complete, and whether it succeeded. */
  boolean starting = true;

  boolean started;

  /** Whether {@code receive()} or {@code stop()} has been called and has not returned. */
  boolean inTurn;

  /** Marked by a verdict, and about to stop with the rest of its garbage set. */
  boolean condemned;

  SnapshotSchedule.@Nullable Entry snapshot;

  /** Set by a worker ahead of the loop, so that it takes no further message. */
  private volatile @Nullable StopCause cause;

  private @Nullable Stopping stopping;
  private @Nullable Mailbox mailbox;
  private @Nullable Handle<?> self;

  Cell(
      Loop loop,
      Address address,
      ActorType type,
      ActorVerticle<?> verticle,
      boolean onEventLoop,
      Function<Tenant, Berth> berth) {
    super(loop, address, loop);
    this.type = type;
    this.verticle = verticle;
    this.onEventLoop = onEventLoop;
    this.berth = berth.apply(this);
  }

  @Override
  public String toString() {
    return type.name + " at " + address();
  }

  // ---- Messages

  @Override
  void deliver(App envelope) {
    if (envelope.via().isReply()) {
      acceptAnswer(envelope).run();
    } else if (cause != null) {
      loop.deadLetter(envelope);
    } else {
      Object message = accept(envelope);
      if (message != null) {
        idle = false;
        handleOrQueue(message);
      }
    }
    settle();
  }

  private void handleOrQueue(Object message) {
    if (onEventLoop && !starting && mailbox == null) {
      inTurn = true;
      loop.lane.enter(berth);
      handle(message);
      inTurn = false;
      return;
    }
    if (mailbox == null) {
      mailbox = new Mailbox(this);
    }
    mailbox.add(message);
  }

  /** Calls {@code receive()}, on the actor's context. */
  @Override
  public void handle(Object message) {
    try {
      VerticleAccess.get().receive(verticle, message);
    } catch (Throwable e) {
      berth.report(e);
    }
  }

  void dropMailbox() {
    if (mailbox != null) {
      mailbox.drop();
    }
  }

  @Override
  void control(Envelope envelope) {
    apply(envelope);
    settle();
  }

  @Override
  void purge(NodeSet lost) {
    facts.purge(lost);
    settle();
  }

  // ---- Awake, idle and stopped

  /** Decides what follows a change: a turn, idleness, a snapshot or a stop. */
  void settle() {
    if (stopping != null) {
      stopping.nudge();
      return;
    }
    if (!idle) {
      if (mailbox != null && !inTurn && !starting) {
        if (mailbox.isEmpty()) {
          mailbox = null;
        } else {
          mailbox.handleAll();
        }
      }
      if (inTurn || starting || berth.isPinned() || address().isRoot()) {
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
    } else {
      loop.snapshots.changed(this);
    }
  }

  /** The one place that decides that an actor stops. The first cause stands. */
  void stop(StopCause why) {
    if (stopping == null) {
      StopCause first = Objects.requireNonNullElse(cause, why);
      cause = first;
      stopping = new Stopping(this, first);
      loop.enqueueFirst(stopping);
    }
  }

  @Override
  public void unpin(Object reason) {
    loop.run(
        () -> {
          berth.unpin(reason);
          settle();
        });
  }

  @Override
  public boolean countsHooks() {
    return !idle && phase == Phase.LIVE;
  }

  @Override
  public void undeployRequested() {
    loop.run(() -> stop(StopCause.STOPPED));
  }

  // ---- What the actor's code may do

  /** Whether the calling code runs as this actor, and the actor may use its references. */
  boolean isAwakeHere() {
    return berth.isCurrent() && isAwake();
  }

  boolean isAwake() {
    return !idle && phase != Phase.GONE;
  }

  void requireAwake(String call) {
    if (!isAwakeHere()) {
      throw Mistakes.notAwake(this, call);
    }
  }

  @Override
  void perform(Runnable step) {
    loop.run(step);
  }

  @Override
  void track(Handle<?> handle) {
    loop.youngHandles.add(handle);
  }

  @Override
  @SuppressWarnings("unchecked") // the verticle names its own message type
  public <M> ActorRef<M> self() {
    Handle<?> handle = self;
    if (handle == null || handle.isReleased()) {
      // Allowed while idle, for its address: an unused self refob changes no verdict.
      if (loop.node.currentActor() != this) {
        throw Mistakes.notAwake(this, "self()");
      }
      handle = loop.call(this::makeSelf);
    }
    return (ActorRef<M>) handle;
  }

  private Handle<?> makeSelf() {
    Handle<?> handle = new Handle<>(loop.node, address(), 0);
    handle.bind(this, facts.self(0));
    self = handle;
    return handle;
  }

  @Override
  public <C, A> ActorRef<C> spawn(
      @Nullable SpawnOptions options, Function<A, ActorVerticle<C>> factory, @Nullable A argument) {
    requireAwake("spawn()");
    return Spawning.spawn(this, options, factory, argument);
  }

  @Override
  public <C> Future<ActorRef<C>> spawnOn(
      @Nullable String node, String type, @Nullable Object argument) {
    requireAwake("spawnOn()");
    return RemoteSpawning.request(loop.node, node, type, argument);
  }

  @Override
  public <T> Future<T> hold(Future<T> work) {
    Objects.requireNonNull(work, "hold() needs a future");
    requireAwake("hold()");
    return Hold.start(this, work, Hold.PLAIN);
  }

  @Override
  public <U> Future<U> holdDerived(Future<U> derived) {
    return isAwakeHere() ? Hold.start(this, derived, Hold.PLAIN) : derived;
  }

  @Override
  public <T> T daemon(Supplier<T> opener) {
    return berth.daemon(opener);
  }

  @Override
  public void stopSelf() {
    if (!loop.lane.inThread() && cause == null) {
      cause = StopCause.STOPPED;
    }
    if (onEventLoop) {
      undeployRequested();
    } else {
      // Behind the worker's current task, which may be a callback that no turn covers.
      berth.context().runOnContext(ignored -> undeployRequested());
    }
  }

  @Override
  public @Nullable StopCause stopCause() {
    return cause;
  }

  @Override
  public Future<?> undeploy() {
    return berth.undeployRequested();
  }
}
