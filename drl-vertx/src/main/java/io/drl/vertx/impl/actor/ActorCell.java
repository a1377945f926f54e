package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorVerticle;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.impl.host.ActorDeployment;
import io.drl.vertx.impl.host.DeployedActor;
import io.drl.vertx.impl.host.HandedSocket;
import io.drl.vertx.impl.life.Life;
import io.drl.vertx.impl.life.WatchList;
import io.drl.vertx.impl.loop.MailboxLimit;
import io.drl.vertx.impl.monitoring.RestartLog;
import io.drl.vertx.impl.payload.Payloads;
import io.drl.vertx.impl.protocol.DeferredApp;
import io.drl.vertx.impl.protocol.Loop;
import io.drl.vertx.impl.verticle.ActorType;
import io.drl.vertx.impl.verticle.TurnCost;
import io.vertx.core.Future;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Takes one actor's messages to its verticle, at once or through a {@link Mailbox}. Owned by its
 * loop. Code that runs as the actor on another thread reads the state, and has the loop make every
 * change.
 */
public final class ActorCell extends RefobOwner {
  public final ActorType type;
  public final Life<VerticleInstance> life;
  final boolean onEventLoop;

  /** Only {@link SnapshotSchedule} uses it. */
  SnapshotSchedule.@Nullable Entry schedule;

  /** Whether it is among the spawners of {@link Anchoring}, which alone changes this. */
  boolean defersChildren;

  /** How many handles {@link UntrackedRefs} has left it, which alone changes this. */
  short untracked;

  /** Whether {@code receive()} is on a stack. Only {@link ReceiveCall} writes this. */
  boolean inReceive;

  /** The current instance's. Each send checks it, and this saves two loads in a row. */
  private ActorDeployment deployment;

  private @Nullable Mailbox mailbox;

  /** Apart, since most actors use none of it and should not pay for the fields. */
  private Extras extras = Extras.NONE;

  private static final class Extras {
    static final Extras NONE = new Extras();

    @Nullable Supervision supervision;
    @Nullable MailboxLimit limit;
    @Nullable WatchList watches;

    /** What {@code receive()} has left for the next message to wait for. On the actor's thread. */
    @Nullable Future<?> awaited;

    @Nullable CellStreams streams;

    /** Null unless the current instance is durable. */
    volatile @Nullable StateSaves saves;

    /** Says what has made it stop, if a failure has, and has that as its cause. */
    volatile @Nullable Throwable failure;
  }

  ActorCell(
      ActorLoop loop,
      Address address,
      ActorType type,
      ActorVerticle<?> verticle,
      boolean onEventLoop,
      Function<DeployedActor, ActorDeployment> deployment,
      @Nullable KeyedActor keyed) {
    super(loop, address, loop);
    this.type = type;
    this.onEventLoop = onEventLoop;
    VerticleInstance first = new VerticleInstance(this, verticle, deployment);
    this.deployment = first.deployment;
    life = keyed == null ? new CellLife(this, first) : new KeyedLife(this, first, keyed);
  }

  /** Sets the spawn options that few actors use. Inside the spawner's step. */
  void configure(@Nullable Supervision supervision, int capacity) {
    List<HandedSocket> sockets = type.sockets.take(life.instance().verticle());
    if (!sockets.isEmpty()) {
      ownStreams().sockets = sockets;
    }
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

  /** Null if the actor goes on after a failure. */
  @Nullable Supervision supervision() {
    return extras.supervision;
  }

  /** Null until it has watched. */
  @Nullable WatchList watches() {
    return extras.watches;
  }

  /** On the actor's thread. */
  WatchList ownWatches() {
    WatchList watches = extras.watches == null ? new WatchList() : extras.watches;
    ownExtras().watches = watches;
    return watches;
  }

  /** Null until it has needed them. */
  @Nullable CellStreams streams() {
    return extras.streams;
  }

  synchronized CellStreams ownStreams() {
    CellStreams streams = extras.streams == null ? new CellStreams() : extras.streams;
    ownExtras().streams = streams;
    return streams;
  }

  /** Null unless it is the actor of a keyed type. */
  public @Nullable KeyedActor keyed() {
    return life instanceof KeyedLife own ? own.keyed : null;
  }

  /** Whether the application has deployed it, and must undeploy it. */
  public boolean isDeployedRoot() {
    return address().isRoot() && !type.hidden && keyed() == null;
  }

  @Nullable StateSaves saves() {
    return extras == Extras.NONE ? null : extras.saves;
  }

  void useSaves(StateSaves saves) {
    ownExtras().saves = saves;
  }

  /** The save that the next message must wait for, if any. For any thread. */
  @Nullable Future<Void> pendingSave() {
    StateSaves saves = saves();
    return saves == null ? null : saves.pending();
  }

  public ActorDeployment deployment() {
    return deployment;
  }

  /** Makes the instance that a restart puts in the place of the current one. */
  VerticleInstance nextInstance() {
    VerticleInstance next = Objects.requireNonNull(extras.supervision).newInstance(this);
    life.instance().dropVerticle();
    deployment = next.deployment;
    return next;
  }

  /** Whether the calling code runs as this actor, and the actor may use its references. */
  boolean isAwakeHere() {
    return deployment.isCurrent() && !isIdle() && !life.hasLeft();
  }

  /** Whether the calling code is within this actor's {@code receive()}. */
  boolean isReceivingHere() {
    return inReceive
        && (onEventLoop ? loop.executor.inThread() : mailbox != null && mailbox.isReceivingHere());
  }

  void requireAwake(String call) {
    if (!isAwakeHere()) {
      throw UsageErrors.notAwake(this, call);
    }
  }

  @Override
  public String toString() {
    return type.name + " at " + address();
  }

  // ---- As an owner of refobs

  @Override
  protected Loop loop() {
    return loop;
  }

  @Override
  public boolean isStopping() {
    return life.cause() != null;
  }

  /** A write stream learns which of its own messages were refused. */
  @Override
  protected boolean needsSenders() {
    return extras.limit != null;
  }

  @Override
  public void settle() {
    life.settle();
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
  public boolean mayForget() {
    return !type.hidden;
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

  // ---- Messages

  @Override
  boolean deliver(App envelope) {
    boolean queued = false;
    if (!wants(envelope)) {
      deadLetter(
          envelope,
          envelope.via().isReply() ? Ask.OVER : DeadLetters.stopped(extras.failure),
          DeadLetters.causeOf(extras.failure));
    } else if (envelope.via().isReply()) {
      Runnable completion = acceptAnswer(envelope);
      if (mailbox == null || isStopping() || life.phase().isStarting()) {
        completion.run();
      } else {
        mailbox.addAnswer(completion);
      }
    } else {
      queued =
          acceptAndAdmit(
              envelope,
              envelope.payload() instanceof Payload
                  ? new Delivery.FromNode(loop.node, envelope)
                  : null);
    }
    settle();
    return queued;
  }

  /**
   * Takes a message that is no answer, and returns whether it has yet to be handled. Must settle.
   */
  boolean acceptAndAdmit(App envelope, @Nullable Delivery delivery) {
    Object message = accept(envelope);
    if (message == null) {
      refusedWrite(envelope.via().owner(), Payloads.batchOf((Payload) envelope.payload()));
    }
    return message != null && admit(message, envelope.via().owner(), delivery);
  }

  void deliver(DeferredApp message) {
    Object payload = message.payload();
    if (!receive(
        isStopping()
            ? Undelivered.fail(
                loop.node,
                message,
                DeadLetters.stopped(extras.failure),
                DeadLetters.causeOf(extras.failure))
            : message)) {
      DeadLetters.report(loop.node, address(), payload, DeadLetters.STOPPED);
      return;
    }
    if (extras.watches == null && handlesAtOnce()) {
      handle(payload, null);
    } else {
      // A message that may wait must show its reference to a restart and to a full mailbox.
      admit(
          message.carried() instanceof ActorRefImpl<?> sole
              ? RefTransfer.around(payload, sole)
              : payload,
          address(),
          null);
    }
    settle();
  }

  /** Takes a tick or the notice of a watch, which came along no refob. The actor is awake. */
  void deliverUncounted(Object item) {
    queueKeptNotices();
    handleOrQueue(item, null);
    settle();
  }

  /** Takes an item of a stream, which keeps the actor awake unless a restart has given it up. */
  void deliver(StreamReceiver.Item<?> item) {
    if (life.isAwake() && !isStopping()) {
      handleOrQueue(item, null);
      settle();
    } else if (!item.last()) {
      loop.node.monitor.deadLetter(address(), item.value(), DeadLetters.STOPPED);
    }
  }

  /** Takes a message that has woken the actor, and returns whether it has yet to be handled. */
  private boolean admit(Object message, Address sender, @Nullable Delivery delivery) {
    queueKeptNotices();
    return (extras.limit == null || Mailbox.admits(this, extras.limit, message, sender))
        && handleOrQueue(message, delivery);
  }

  private void queueKeptNotices() {
    if (extras.watches != null) {
      extras.watches.takeKept().forEach(notice -> ownMailbox().add(notice, null));
    }
  }

  void refusedWrite(Address sender, int batch) {
    if (batch != 0) {
      MailboxLimit limit = extras.limit == null ? new MailboxLimit(0) : extras.limit;
      ownExtras().limit = limit;
      limit.refusedWrite(sender, batch);
    }
  }

  private boolean handleOrQueue(Object message, @Nullable Delivery delivery) {
    if (handlesAtOnce()) {
      return handle(message, delivery);
    }
    ownMailbox().add(message, delivery);
    return true;
  }

  boolean handlesAtOnce() {
    return onEventLoop
        && life.isRunning()
        && mailbox == null
        && (extras == Extras.NONE || (extras.limit == null && pendingSave() == null));
  }

  private boolean handle(Object message, @Nullable Delivery delivery) {
    life.beginTurn();
    loop.executor.enter(deployment.duplicate());
    long began = loop.beginSample(type.cost);
    Future<?> work = ReceiveCall.run(this, life.instance().verticle(), message);
    if (began != 0) {
      endSample(began);
    }
    life.endTurn();
    if (work != null) {
      ownMailbox().await(message, work, delivery);
    }
    return work != null;
  }

  /** What a call leaves for callbacks to do is not measured, and so counts as costly. */
  void endSample(long began) {
    type.cost.add(
        deployment.isPinned() && !address().isRoot()
            ? TurnCost.LONGEST_NANOS
            : System.nanoTime() - began);
  }

  /** Begins a turn that the loop does not see the end of at once. */
  void beginTurn() {
    life.beginTurn();
    loop.unfinished++;
  }

  void endTurn() {
    life.endTurn();
    loop.unfinished--;
  }

  void awaitBeforeNextMessage(Future<?> work) {
    ownExtras().awaited = work;
  }

  @Nullable Future<?> takeAwaited() {
    Future<?> work = extras.awaited;
    if (work != null) {
      extras.awaited = null;
    }
    return work;
  }

  /** Keeps the first failure of an actor that stops as failed, for the asks that come too late. */
  void stopsFor(Throwable failure, String what) {
    if (life.cause() == StopCause.FAILED && extras.failure == null) {
      ownExtras().failure =
          new NoReplyException(
              "The actor has stopped, since it "
                  + what
                  + ": "
                  + RestartLog.describe(failure).lines().findFirst().orElse(""),
              failure);
    }
  }

  @Nullable Throwable failure() {
    return extras.failure;
  }

  /** Applies the failure policy. On the actor's thread, during the message. */
  void failedOnMessage(Throwable failure) {
    if (extras.supervision != null) {
      if (mailbox != null) {
        mailbox.endTurnEarly();
      }
      life.announceFailure();
      stopsFor(failure, "failed on an earlier message");
      loop.run(
          () -> {
            ((CellLife) life).noteFailure(failure);
            life.failed();
          });
    }
  }

  // ---- The mailbox

  /** Null while no message waits. */
  @Nullable Mailbox mailbox() {
    return mailbox;
  }

  private Mailbox ownMailbox() {
    if (mailbox == null) {
      mailbox = new Mailbox(this);
      loop.withMailbox.add(this);
      loop.stuckMessages.watch();
    }
    return mailbox;
  }

  /** Begins a turn for the messages that wait, or drops the mailbox if there are none. */
  void handleMailbox() {
    if (mailbox == null) {
      return;
    } else if (mailbox.isEmpty()) {
      mailbox = null;
      loop.withMailbox.remove(this);
    } else {
      mailbox.handleAll();
    }
  }

  int mailboxSize() {
    return mailbox == null ? 0 : mailbox.size();
  }

  /** How many messages may wait, or 0 for any number. */
  int capacity() {
    return extras.limit == null ? 0 : extras.limit.capacity;
  }

  List<ActorRefImpl<?>> waitingHandles() {
    return mailbox == null ? List.of() : mailbox.handles();
  }
}
