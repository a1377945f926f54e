package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorRef;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.cleaner.Anchor;
import io.drl.vertx.impl.cleaner.DeferredChildren;
import io.drl.vertx.impl.payload.FailedAnswer;
import io.drl.vertx.impl.payload.Signal;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.OwnedRefob;
import io.drl.vertx.impl.protocol.OwnedReply;
import io.drl.vertx.impl.stream.ActorWriteStream;
import io.drl.vertx.impl.tracing.SendSpan;
import io.vertx.core.Future;
import io.vertx.core.streams.WriteStream;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The object behind an {@link ActorRef}. Each operation first checks all that can fail, on the
 * calling thread, and then changes the owner's facts in one step.
 *
 * <p>There is one for each copy of a refob. The facts never point to it, so the JVM can find it
 * unreachable.
 */
public final class ActorRefImpl<M> implements ActorRef<M> {
  /** A refob to a root keeps nothing, so an owner with no more than these may as well keep it. */
  private static final int FEW_REFOBS = 8;

  public final Node node;
  public final Address target;
  final long ask;

  /** Null until the message or the spawn argument that holds this handle has arrived. */
  @Nullable RefobOwner owner;

  /** Shared with the owner's other copies. Null again once this one is released. */
  @Nullable OwnedRefob owned;

  /**
   * The target's facts, once it is known to be on the owner's loop. Its cell would keep all that a
   * stopped actor had.
   */
  private @Nullable KnowledgeSet local;

  /** Whether this is a deferred refob, and so has no {@link #owned}. */
  private boolean deferred;

  /**
   * Its {@link Anchor} once the cleaner tracks it. Until then, if it came deferred, the owner's
   * next older handle of that kind. One field for both keeps a handle at 48 bytes.
   */
  private @Nullable Object tracking;

  /** Whether {@link #release} was called. The facts may hear of it a little later. */
  private boolean released;

  /** A reply reference is released by its first answer. Later answers are dead letters. */
  private boolean spent;

  /** Whether a reply reference has been copied for another owner. */
  private boolean passedOn;

  ActorRefImpl(Node node, Address target, long ask) {
    this.node = node;
    this.target = target;
    this.ask = ask;
  }

  /** Gives the handle to the owner of a refob that has reached it. */
  void activate(RefobOwner receiver, Refob refob) {
    if (refob.isReply() && !refob.isTracked()) {
      owner = receiver;
      spent = true;
    } else {
      bind(receiver, receiver.facts.activate(refob));
      if (released) {
        giveUp(); // by the constructor that it was given to
      } else if (refob.isTracked() || receiver.facts.size() > FEW_REFOBS) {
        receiver.track(this);
      }
    }
  }

  /** Makes this a deferred refob, which its target has counted. */
  void defer(ActorCell counted) {
    local = counted.facts;
    deferred = true;
  }

  @Nullable ActorRefImpl<?> nextDeferred() {
    return tracking instanceof ActorRefImpl<?> next ? next : null;
  }

  void setNextDeferred(@Nullable ActorRefImpl<?> next) {
    tracking = next;
  }

  /** Whether it is deferred. Its owner may have listed or released it through its anchor. */
  boolean isDeferred() {
    if (deferred && tracking instanceof Anchor anchor && !anchor.isDeferred()) {
      deferred = false;
      owned = anchor.refob();
    }
    return deferred;
  }

  /** Gives a deferred handle to its owner. On their loop, inside a step. */
  void activateDeferred(RefobOwner receiver) {
    owner = receiver;
    if (released) {
      giveUp();
    } else if (receiver instanceof ActorCell cell) {
      DeferredHandles.track(cell, this);
    } else {
      list();
      receiver.track(this);
    }
  }

  /**
   * Makes a deferred refob for another owner in a copy of this handle, if both owners and the
   * target are on one loop. Inside a step.
   */
  boolean createDeferred(ActorRefImpl<?> copy, Address receiver) {
    if (ask != 0 || !(owner instanceof ActorCell sender) || !sender.loop.hosts(receiver)) {
      return false;
    }
    ActorCell cell = target.isRoot() ? null : localTarget(sender);
    if (cell == null) {
      return false;
    }
    countDeferred(sender, cell);
    copy.defer(cell);
    return true;
  }

  private @Nullable ActorCell localTarget(ActorCell sender) {
    if (local == null && ask == 0 && sender.loop.hosts(target)) {
      ActorCell found = sender.loop.cellAt(target);
      local = found == null ? null : found.facts;
    }
    return local == null ? null : (ActorCell) local.actor;
  }

  /**
   * The target, if the sender owns this handle and can make a deferred refob from it. On the
   * sender's loop.
   */
  @Nullable ActorCell deferrableTarget(ActorCell sender) {
    return owner == sender
            && !released
            && local != null
            && (isDeferred() || (owned != null && owned.isActive()))
        ? (ActorCell) local.actor
        : null;
  }

  /** Counts one more deferred refob to the target, or a message along one. */
  void countDeferred(ActorCell sender, ActorCell cell) {
    if (isDeferred()) {
      cell.facts.addDeferred();
    } else {
      sender.facts.createDeferred(active(), cell.facts);
    }
  }

  /** Gives a deferred refob its facts. On the owner's loop. */
  void list() {
    KnowledgeSet facts = local;
    if (deferred && facts != null && owner != null) {
      deferred = false;
      owned = tracking instanceof Anchor anchor ? anchor.list() : owner.listDeferred(facts);
    }
  }

  /** Releases this if it is a deferred refob. On its loop. */
  void dropDeferred() {
    KnowledgeSet facts = local;
    if (!isDeferred() || facts == null) {
      return;
    }
    deferred = false;
    if (tracking instanceof Anchor anchor) {
      anchor.dropDeferred();
    } else {
      facts.removeDeferred();
      (owner != null ? owner.loop : node.loops.of(target)).factsChanged(facts);
    }
  }

  /**
   * Has the cleaner track a spawner's handle to its child. While it is busy, that stays deferred.
   */
  void anchorChild() {
    if (deferred
        && local != null
        && owner instanceof ActorCell spawner
        && spawner.mayDeferChild()) {
      Anchor anchor = DeferredChildren.anchorFor(spawner, local);
      tracking = anchor;
      spawner.deferChild(anchor);
    } else {
      anchor();
    }
  }

  /** Has the cleaner track this handle, unless it is released. Inside a step of its owner. */
  void anchor() {
    if (owner instanceof ActorCell) {
      tracking = null;
      list();
    }
    if (owner != null && owned != null && owned.isActive()) {
      Anchor anchor = node.refCleaner.anchorFor(owner, owned, owner instanceof OutsideOwner);
      tracking = anchor;
      anchor.track(owned);
    }
  }

  boolean isOpenReply() {
    return ask != 0 && !spent && !passedOn && !released;
  }

  /** Runs an action once this is no open reply reference. Inside a step, or before the next. */
  void whenDone(Runnable action) {
    if (isOpenReply() && owned instanceof OwnedReply reply && reply.isActive()) {
      reply.whenDone(action);
    } else {
      action.run();
    }
  }

  @Override
  public void fail(Throwable cause) {
    Objects.requireNonNull(cause, "fail() needs a cause");
    if (ask == 0) {
      throw UsageErrors.logged(
          new IllegalStateException(
              describe(null)
                  + " is no reply reference, so there is no ask to fail. Call fail() on the reference that ask() put into the request, or tell() a message that describes the failure."));
    }
    if (takesFailures()) {
      Send.along(this, new FailedAnswer(cause), 0);
    } else {
      usableOwner(true, null);
      UsageErrors.logged(
          new IllegalStateException(
              "The asker's node has only wire format 1, so its ask fails without this cause. Upgrade drl-vertx there.",
              cause));
      release();
    }
  }

  /** Whether the asker can be told a cause. A node on wire format 1 learns only that it is over. */
  boolean takesFailures() {
    return target.node() == node.id || !node.remoting().isOnFormatOne(target.node());
  }

  /** Answers for an awake owner whose code has not seen this handle. On the owner's loop. */
  void answer(Signal signal) {
    if (owner != null && takesFailures()) {
      post(
          owner,
          signal,
          null,
          target.node() == node.id ? signal : RefTransfer.encode(node, target, signal, null));
    }
  }

  /** Releases for an owner whose code has not seen this handle. On the owner's loop. */
  void discard() {
    released = true;
    giveUp();
  }

  /**
   * Makes a refob that can take the place of this handle's, once the owner has released all that it
   * has. Null if there is none to replace. On the loop of the owner, which is awake.
   */
  @Nullable Refob successor() {
    return owner == null || owned == null || !owned.isActive()
        ? null
        : owner.facts.create(owned, owner.address());
  }

  /** Moves this handle to its {@link #successor}. */
  void renew(Refob successor) {
    RefobOwner same = Objects.requireNonNull(owner);
    bind(same, same.facts.activate(successor));
    if (tracking != null) {
      tracking = null;
      same.track(this);
    }
  }

  void bind(RefobOwner receiver, OwnedRefob refob) {
    owner = receiver;
    owned = refob;
  }

  boolean isReleased() {
    return released;
  }

  @Override
  public void tell(M message) {
    SendSpan span = Send.along(this, message, 0);
    if (span != null) {
      span.end(null);
    }
  }

  /** Counts and posts a message that {@link Send} has prepared. Inside a step of the owner. */
  void post(RefobOwner sender, Object message, @Nullable RefTransfer transfer, Object payload) {
    if (spent || (sender instanceof OutsideOwner outside && outside.isClosed())) {
      String reason = spent ? Ask.OVER : "The actor system is closed.";
      if (!(message instanceof Signal)) {
        node.monitor.deadLetter(target, transfer == null ? message : transfer.message(), reason);
      }
      return;
    }
    ActorCell cell = sender instanceof ActorCell actor ? localTarget(actor) : null;
    if (cell != null && (isDeferred() || cell.takesDeferred())) {
      cell.loop.requestDrain(); // first, so that a stack overflow leaves no count behind
      if (!deferred) {
        active();
      }
      List<Refob> carried = transfer == null ? List.of() : transfer.create(target);
      cell.loop.enqueue(new DeferredApp(cell, carried, payload));
      // Counted second, so that a stack overflow leaves no count without a message.
      countDeferred((ActorCell) sender, cell);
      return;
    }
    list();
    OwnedRefob via = active();
    sender.facts.send(via, transfer == null ? List.of() : transfer.create(target), payload);
    if (ask != 0) {
      // Otherwise the asker would live on until the JVM found this handle unreachable.
      spent = true;
      sender.facts.sendRelease(via);
    }
  }

  /** Checks, inside a step, that {@link #create} can succeed. */
  void requireCopyable() {
    if (owner instanceof ActorCell actor) {
      requireState(actor, false, null);
    }
    if (!spent && !isDeferred()) {
      active();
    }
  }

  /** Makes a refob to the same target for another owner. Inside a step. */
  Refob create(Address receiver) {
    list();
    if (owned instanceof OwnedReply reply) {
      passedOn = true;
      reply.done();
    }
    return spent
        ? Refob.untracked(receiver, target, ask)
        : Objects.requireNonNull(owner).facts.create(active(), receiver);
  }

  private OwnedRefob active() {
    OwnedRefob refob = owned;
    if (refob != null && refob.isActive()) {
      return refob;
    } else if (owner instanceof ActorCell actor) {
      throw UsageErrors.releasedByStop(describe(null), actor);
    }
    node.state.requireOpen(describe(null));
    throw UsageErrors.released(describe(null), Objects.requireNonNull(owner), ask != 0);
  }

  /**
   * Returns the owner if the calling code may use this handle now.
   *
   * @param plainTell whether the use is to send a message that holds no references
   * @param within the transfer that found this handle in a message, if one did
   */
  RefobOwner usableOwner(boolean plainTell, @Nullable RefTransfer within) {
    RefobOwner current = owner;
    if (current == null) {
      throw UsageErrors.undelivered(describe(within));
    }
    if (current instanceof ActorCell actor) {
      if (!actor.deployment().isCurrent()) {
        throw UsageErrors.notAwake(actor, describe(within));
      }
      requireState(actor, plainTell, within);
    }
    if (released) {
      throw UsageErrors.released(describe(within), current, ask != 0);
    }
    return current;
  }

  void requireState(ActorCell actor, boolean plainTell, @Nullable RefTransfer within) {
    if (actor.isAwake()) {
      return;
    }
    // A root is never garbage, and an answer wakes no asker that has stopped waiting.
    boolean lastWords = plainTell && (ask != 0 || target.isRoot());
    if (!lastWords || !actor.isInStop()) {
      throw UsageErrors.notAwake(actor, describe(within));
    }
  }

  String describe(@Nullable RefTransfer within) {
    return "The reference to " + target + (within == null ? "" : " in " + within.place());
  }

  @Override
  public <R> Future<R> ask(Function<ActorRef<R>, M> request) {
    return ask(request, node.options.getAskTimeout());
  }

  @Override
  public <R> Future<R> ask(Function<ActorRef<R>, M> request, long timeoutMillis) {
    Objects.requireNonNull(request, "request");
    if (timeoutMillis < 0) {
      throw new IllegalArgumentException(
          "The timeout must be milliseconds, or 0 for none, not " + timeoutMillis);
    }
    usableOwner(false, null);
    return Ask.send(this, request, timeoutMillis);
  }

  @Override
  public Future<StopCause> stopped() {
    if (node.state.isClosed()) {
      return Future.succeededFuture(StopCause.UNKNOWN);
    }
    return StopWatcher.watch(this);
  }

  @Override
  public ActorRef<M> share() {
    ActorCell actor = usableOwner(false, null) instanceof ActorCell cell ? cell : null;
    return copyFor(actor == null ? node.callers.outside() : actor.loop.outside, actor);
  }

  @Override
  public WriteStream<M> writeStream() {
    if (ask != 0) {
      throw UsageErrors.logged(
          new IllegalStateException(
              describe(null)
                  + " is a reply reference, which takes one answer. For a stream of them, have the asker send an actor's own reference."));
    }
    RefobOwner same = usableOwner(false, null);
    return new ActorWriteStream<>(
        new RefWriteTarget<>(copyFor(same, same instanceof ActorCell cell ? cell : null)));
  }

  /** A copy for outside code, or for the actor that owns this one. */
  private ActorRefImpl<M> copyFor(RefobOwner receiver, @Nullable ActorCell actor) {
    ActorRefImpl<M> copy = new ActorRefImpl<>(node, target, ask);
    node.inOneStep(
        actor,
        true,
        () -> {
          requireCopyable();
          copy.activate(receiver, create(receiver.address()));
          return copy;
        });
    Reference.reachabilityFence(this);
    return copy;
  }

  @Override
  public void release() {
    RefobOwner current = owner;
    if (released || current == null) {
      released = true;
      return;
    }
    if (current instanceof ActorCell actor) {
      if (actor.isGone()) {
        return;
      }
      if (!actor.deployment().isCurrent() && node.callers.currentActor() != actor) {
        throw UsageErrors.notAwake(actor, describe(null));
      }
    }
    released = true;
    if (current instanceof ActorCell && current.loop.executor.inThread()) {
      giveUp();
    } else {
      current.perform(this::giveUp);
    }
  }

  /** Inside a step of the owner, so that two threads cannot both give up this one copy. */
  private void giveUp() {
    dropDeferred();
    OwnedRefob refob = owned;
    owned = null;
    local = null;
    if (tracking instanceof Anchor anchor) {
      anchor.leave();
      tracking = null;
    }
    if (owner != null && refob != null) {
      owner.release(refob, 1);
    }
  }

  @Override
  public String address() {
    return target.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ActorRefImpl<?> that && target.equals(that.target) && ask == that.ask;
  }

  @Override
  public int hashCode() {
    return target.hashCode() * 31 + Long.hashCode(ask);
  }

  @Override
  public String toString() {
    return "ActorRef[" + target + (ask == 0 ? "" : ", ask " + ask) + "]";
  }
}
