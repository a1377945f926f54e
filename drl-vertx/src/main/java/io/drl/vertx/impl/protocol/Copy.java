package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One copy of a refob, as behind a reference. It alone decides whether a refob or a message is
 * deferred, and changes the count of them. Guarded like the facts of its owner.
 *
 * <p>User code can overflow its stack in any call here. A message or a copy without its count would
 * have its target collected, and a count without them would keep it. So all that can fail comes
 * first, and the count follows the deed with no call between them.
 */
public class Copy implements Carried {
  /** Where a copy is in its life. Only {@link #enter} changes it. */
  private enum State {
    /** In a message or a spawn argument, whose envelope has the refob. */
    IN_FLIGHT,
    /** The same, but its target has counted it and there is no refob. */
    DEFERRED_IN_FLIGHT,
    /** Only a count at its target, and an entry in its owner's list. */
    DEFERRED,
    /** Another copy has taken its place, and has its state: see {@link Copy#moveTo}. */
    MOVED,
    /** It is one of the copies of an {@link OwnedRefob}, unless a stop has released that. */
    ACTIVE,
    /** An active reply refob that has been copied for another owner. */
    PASSED_ON,
    /** A reply refob that its first answer has released. Later answers are dead letters. */
    SPENT,
    RELEASED;

    private static final State[] ALL = values();

    boolean mayBecome(State next) {
      return switch (this) {
        case IN_FLIGHT -> next != PASSED_ON && next != MOVED;
        case DEFERRED_IN_FLIGHT -> next == DEFERRED || next == RELEASED;
        case DEFERRED -> next == ACTIVE || next == MOVED || next == RELEASED;
        case ACTIVE -> next == PASSED_ON || next == SPENT || next == RELEASED;
        case PASSED_ON -> next == PASSED_ON || next == SPENT || next == RELEASED;
        case MOVED, SPENT, RELEASED -> next == RELEASED;
      };
    }
  }

  public final Address target;

  /** The ordinal of its {@link State}, since a reference would take a handle past 48 bytes. */
  private byte state;

  /** Set on the caller's thread, perhaps before arrival. The state follows in the owner's step. */
  private boolean releaseRequested;

  private @Nullable Party owner;
  private @Nullable OwnedRefob owned;

  /** The target's facts, once it is known to share the owner's thread. They keep no actor. */
  private @Nullable KnowledgeSet local;

  /** Its neighbours in the owner's list while deferred. Once moved, {@code older} is its heir. */
  private @Nullable Copy newer;

  private @Nullable Copy older;

  public Copy(Address target) {
    this.target = target;
  }

  /** The ask that it answers, or 0. */
  public long askId() {
    return 0;
  }

  /** It has an owner, and a refob whose release would matter. */
  protected void onOwned() {}

  /** It was deferred, and now has facts. */
  protected void onListed(OwnedRefob refob) {}

  /** It is about to be released, or to leave its refob for a new one. */
  protected void onDetaching() {}

  /** The error for a use after its refob was released. */
  protected RuntimeException unusable() {
    return new IllegalStateException("The refob to " + target + " has been released.");
  }

  /** Throws unless its owner may make a copy of it now. Inside a step. */
  public void requireCopyable() {
    if (!is(State.SPENT) && !isDeferred()) {
      active();
    }
  }

  // ---- Queries

  /** Null until it has arrived. */
  public final @Nullable Party owner() {
    return owner;
  }

  public final boolean isDeferred() {
    return is(State.DEFERRED)
        || is(State.DEFERRED_IN_FLIGHT)
        || (is(State.MOVED) && heir().is(State.DEFERRED));
  }

  /** Its facts, which its owner's other copies share. Null if it is deferred or released. */
  public final @Nullable OwnedRefob refob() {
    OwnedRefob refob = owned == null && is(State.MOVED) ? heir().owned : owned;
    return refob != null && refob.isActive() ? refob : null;
  }

  public final boolean isSpent() {
    return is(State.SPENT);
  }

  /** Whether it is a reply refob that has not been answered, passed on or released. */
  public final boolean isOpenReply() {
    return askId() != 0 && !releaseRequested && (is(State.ACTIVE) || is(State.IN_FLIGHT));
  }

  public final boolean isReleaseRequested() {
    return releaseRequested;
  }

  // ---- How a copy comes to an owner

  /** Names the owner of a copy that is about to become a {@link #self} refob. For any thread. */
  public final void reserveFor(Party party) {
    owner = party;
  }

  /** Makes this a refob from a party to itself. */
  public final void self(Party party) {
    bind(party, party.facts.self(askId()));
  }

  /** Rule Spawn: makes this the first refob to a child that no other thread has seen yet. */
  public final void spawn(Party parent, Party child) {
    assert !parent.isIdle() : parent.address() + " spawns while idle";
    Loop loop = parent.loop();
    if (loop != null && loop.hosts(target)) {
      defer(child);
      child.facts.deferred++;
      deliverTo(parent);
    } else {
      bind(parent, parent.facts.spawn(child.facts));
      onOwned();
    }
  }

  /** Makes this a refob to a root that its maker will release itself, and so needs no tracking. */
  public final void reach(Party party) {
    bind(party, party.facts.activate(Refob.untracked(party.address(), target, 0)));
  }

  /** Gives this copy to the owner of a refob that has reached it. */
  public final void activate(Party receiver, Refob refob) {
    if (refob.isReply() && !refob.isTracked()) {
      owner = receiver;
      enter(State.SPENT);
      return;
    }
    bind(receiver, receiver.facts.activate(refob));
    arrived();
  }

  /**
   * Gives a deferred copy to its owner. Outside code lists it at once, as any thread may use it.
   */
  @Override
  public final void deliverTo(Party receiver) {
    owner = receiver;
    enter(State.DEFERRED);
    if (!receiver.isActor()) {
      list();
    }
    arrived();
  }

  private void arrived() {
    if (releaseRequested) {
      giveUp(); // by the constructor that it was given to
    } else {
      onOwned();
    }
  }

  private void bind(Party party, OwnedRefob refob) {
    enter(State.ACTIVE);
    owner = party;
    owned = refob;
  }

  private void defer(Party counted) {
    local = counted.facts;
    enter(State.DEFERRED_IN_FLIGHT);
  }

  // ---- Copying and sending

  /** Makes a refob to the same target for another owner, and so lists this one. */
  public final Refob create(Address receiver) {
    if (is(State.SPENT)) {
      return Refob.untracked(receiver, target, askId());
    }
    list();
    OwnedRefob using = active();
    Party creator = Objects.requireNonNull(owner);
    assert !creator.isIdle() : creator.address() + " creates a refob while idle";
    if (using instanceof OwnedReply reply) {
      enter(State.PASSED_ON);
      reply.done();
    }
    return creator.facts.create(using, receiver);
  }

  /** Makes another copy a deferred refob, if both owners and the target share a thread. */
  final boolean createDeferred(Copy copy, Address receiver) {
    Loop loop = Objects.requireNonNull(owner).loop();
    Party subject = loop == null || target.isRoot() || !loop.hosts(receiver) ? null : locate(loop);
    if (subject != null) {
      prepareDeferred(subject);
      copy.defer(subject);
      subject.facts.deferred++;
    }
    return subject != null;
  }

  /**
   * Rule Send. A reply refob is released by it, or the asker would live on until the JVM found the
   * handle unreachable.
   *
   * @return whether the message went as a {@link DeferredApp}
   */
  public final boolean send(Object payload, @Nullable Transfer transfer) {
    Party sender = Objects.requireNonNull(owner);
    Loop loop = sender.loop();
    Party receiver = loop == null ? null : locate(loop);
    if (loop != null && receiver != null && (isDeferred() || !receiver.needsSenders())) {
      loop.requestDrain();
      prepareDeferred(receiver);
      Carried carried =
          transfer == null ? null : new Transfer.Created(transfer, transfer.create(target));
      loop.enqueue(new DeferredApp(receiver, payload, carried));
      receiver.facts.deferred++;
      return true;
    }
    list();
    OwnedRefob via = active();
    sender.facts.send(via, transfer == null ? List.of() : transfer.create(target), payload);
    if (askId() != 0) {
      enter(State.SPENT);
      sender.facts.sendRelease(via);
    }
    return false;
  }

  /**
   * The target, if it is known to share the thread of the given owner and takes deferred messages.
   * Then a message with at most one reference can go by {@link #sendDeferred}, with no transfer.
   */
  public final @Nullable Party deferredReceiver(Party sender) {
    Party receiver = neighbourOf(sender);
    return receiver != null && !receiver.needsSenders() ? receiver : null;
  }

  /** Whether this can be the one reference in such a message. */
  public final boolean isDeferrableBy(Party sender) {
    return !target.isRoot() && neighbourOf(sender) != null;
  }

  /** Sends a message with no reference to the {@link #deferredReceiver}. */
  public final void sendDeferred(Loop loop, Party receiver, Object message) {
    prepareDeferred(receiver);
    loop.enqueue(new DeferredApp(receiver, message, null));
    receiver.facts.deferred++;
  }

  /** Sends one with a new copy of a source that {@link #isDeferrableBy} the owner. */
  public final void sendDeferred(
      Loop loop, Party receiver, Object message, Copy source, Copy copy) {
    Party subject = Objects.requireNonNull(source.neighbour());
    prepareDeferred(receiver);
    source.prepareDeferred(subject);
    copy.defer(subject);
    loop.enqueue(new DeferredApp(receiver, message, copy));
    receiver.facts.deferred++;
    subject.facts.deferred++;
  }

  /** Comes before the target counts one more deferred refob, or a message along one. */
  private void prepareDeferred(Party counting) {
    assert owner != null && (!owner.isIdle() || target.isRoot()) : owner + " sends while idle";
    OwnedRefob using = owned;
    if (using != null && using.isActive()) {
      counting.facts.spoilSnapshot(using);
    } else if (!isDeferred()) {
      counting.facts.spoilSnapshot(active());
    }
  }

  /** Finds the target among the actors of the owner's thread. A reply refob is never deferred. */
  private @Nullable Party locate(Loop loop) {
    if (local == null && askId() == 0 && loop.hosts(target)) {
      Party found = loop.actorAt(target);
      local = found == null ? null : found.facts;
    }
    return neighbour();
  }

  final @Nullable Party neighbour() {
    return local != null && local.holder instanceof Party actor ? actor : null;
  }

  private @Nullable Party neighbourOf(Party sender) {
    return owner == sender
            && !releaseRequested
            && (owned != null ? owned.isActive() : isDeferred() || refob() != null)
        ? neighbour()
        : null;
  }

  private OwnedRefob active() {
    OwnedRefob refob = refob();
    if (refob == null) {
      throw unusable();
    }
    return refob;
  }

  // ---- Listing and releasing, which are allowed while idle

  /** Gives a deferred refob its facts at both ends. Does nothing to any other. */
  public final void list() {
    if (is(State.MOVED)) {
      heir().list();
    } else if (is(State.DEFERRED)) {
      Party party = Objects.requireNonNull(owner);
      KnowledgeSet counting = Objects.requireNonNull(local);
      OwnedRefob refob = party.facts.listDeferred(counting);
      bind(party, refob);
      counting.deferred--;
      onListed(refob);
      counting.changed();
      if (!refob.hasSeveralCopies()) { // one more copy of a known refob changes no fact
        party.factsChanged();
      }
    }
  }

  /**
   * Has a new copy take the place of this deferred one. Nothing then leads from the owner to this
   * one, so the JVM can find it unreachable while its refob stays deferred.
   */
  public final void moveTo(Copy heir) {
    heir.owner = owner;
    heir.local = local;
    heir.enter(State.DEFERRED);
    enter(State.MOVED);
    older = heir;
  }

  /**
   * Makes it unusable at once. Call {@link #releaseNow} in the owner's next step. For any thread.
   */
  public final void requestRelease() {
    releaseRequested = true;
  }

  /** Gives this copy up, or if it is in flight does that on arrival. A second call does nothing. */
  public final void releaseNow() {
    releaseRequested = true;
    if (owner != null) {
      giveUp();
    }
  }

  /** Releases a deferred copy in a dead letter. Any other has its refob in the envelope. */
  @Override
  public final void discard(ProtocolContext context) {
    if (is(State.DEFERRED_IN_FLIGHT)) {
      releaseDeferred();
    }
  }

  private void giveUp() {
    if (is(State.DEFERRED)) {
      releaseDeferred();
      return;
    }
    onDetaching();
    Copy heir = older;
    OwnedRefob refob = owned;
    enter(State.RELEASED);
    older = null;
    owned = null;
    local = null;
    if (heir != null) {
      heir.releaseNow();
    } else if (refob != null) {
      Objects.requireNonNull(owner).release(refob, 1);
    }
  }

  final void releaseDeferred() {
    KnowledgeSet counting = Objects.requireNonNull(local);
    onDetaching();
    enter(State.RELEASED);
    local = null;
    counting.deferred--;
    assert counting.deferred >= 0 : target + " did not count a deferred refob";
    counting.lostRefob = true;
    counting.changed();
  }

  // ---- Restarts

  /** Makes a refob that can take the place of this one's, or returns null if it has none. */
  final @Nullable Refob successor() {
    list();
    OwnedRefob refob = refob();
    return owner == null || refob == null ? null : owner.facts.create(refob, owner.address());
  }

  /** Moves to the {@link #successor}, once the owner has released all that it had. */
  final void renew(Refob successor) {
    assert is(State.ACTIVE) || is(State.PASSED_ON)
        : "A " + State.ALL[state] + " copy cannot outlive its instance";
    onDetaching();
    owned = Objects.requireNonNull(owner).facts.activate(successor);
    onOwned();
  }

  // ---- The state, and the owner's list

  private boolean is(State other) {
    return state == other.ordinal();
  }

  /** A copy is in its owner's list exactly while it is deferred, so that changes here too. */
  private void enter(State next) {
    assert State.ALL[state].mayBecome(next) : "A " + State.ALL[state] + " copy becomes " + next;
    boolean leavesList = is(State.DEFERRED);
    state = (byte) next.ordinal();
    Party party = owner;
    if (party == null) {
      return;
    } else if (leavesList) {
      if (newer == null) {
        party.newestDeferred = older;
      } else {
        newer.older = older;
      }
      if (older != null) {
        older.newer = newer;
        older = null;
      }
      newer = null;
    } else if (next == State.DEFERRED) {
      Copy previous = party.newestDeferred;
      if (previous != null) {
        older = previous;
        previous.newer = this;
      }
      party.newestDeferred = this;
    }
  }

  private Copy heir() {
    return Objects.requireNonNull(older);
  }

  final @Nullable Copy olderDeferred() {
    return older;
  }
}
