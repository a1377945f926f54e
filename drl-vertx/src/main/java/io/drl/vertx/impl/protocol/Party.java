package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An owner of refobs, an actor or outside code, and whether it is idle. It alone wakes an actor and
 * takes its snapshots. Guarded like its facts.
 *
 * <p>Only a counted message turns an idle actor into an awake one. Anything else could let it
 * message an actor that old snapshots show as garbage. A weak pin is no exception, since it has
 * kept the actor from publishing any.
 */
public abstract class Party extends Keyed implements FactsHolder {
  static final int NO_MEMBER = -1;

  public final KnowledgeSet facts;

  /**
   * Stays as it was once the actor stops, and then tells what {@code stop()} may do. No enum, since
   * each message writes it twice, and the JVM's collector tracks the stores of references.
   */
  private boolean idle;

  /** Marked by a verdict, and about to stop with the rest of its garbage set. */
  private boolean condemned;

  /**
   * Whether a ticker or a watch may wake it. To the aggregator it is then awake: it publishes no
   * snapshot, and is no simple garbage.
   */
  private boolean weaklyPinned;

  /** The start of the list of this party's deferred refobs, of which its facts know nothing. */
  @Nullable Copy newestDeferred;

  /** Only {@link LocalGarbage} uses it, within one search. */
  int refobsFromMembers = NO_MEMBER;

  protected Party(Address address, ProtocolContext context, NodeSet exiled) {
    super(address.node(), address.serial());
    facts = new KnowledgeSet(address, context, exiled);
    facts.holder = this;
  }

  /** The thread that an actor shares with others. Null for outside code, which defers nothing. */
  protected abstract @Nullable Loop loop();

  /** Whether the actor has been told to stop. For any thread. */
  public abstract boolean isStopping();

  /** Whether an ask of this party's still waits for its answer. */
  protected abstract boolean awaitsAnswer(long ask);

  /** Whether the actor must know who sent each message, which a {@link DeferredApp} hides. */
  protected abstract boolean needsSenders();

  /** Decides what follows a change: a turn, idleness, a snapshot or a stop. */
  public abstract void settle();

  public final Address address() {
    return facts.address();
  }

  public final boolean isActor() {
    return loop() != null;
  }

  // ---- Waking and going idle

  public final boolean isIdle() {
    return idle;
  }

  /** Rule Idle, for an actor that has nothing to do. Outside code can always reach a root. */
  public final boolean goIdle() {
    assert isActor() : "Outside code is never idle";
    idle = !address().isRoot();
    return idle;
  }

  /** Whether to {@link #receive(App, Transfer)} a message, and not to {@link #refuse} it. */
  public final boolean wants(App message) {
    return message.via().isReply() ? awaitsAnswer(message.via().ask()) : !isStopping();
  }

  /** Rule Receive. The party wakes before it gets the references, which can settle actors. */
  public final void receive(App message, @Nullable Transfer transfer) {
    facts.receive(message);
    idle = false;
    if (transfer != null) {
      transfer.deliverTo(this, message.carried());
    }
  }

  /** Counts a dead letter, which wakes nobody, and releases what it carries. */
  public final void refuse(App message, @Nullable Transfer transfer) {
    facts.receiveLate(message);
    Transfer.discard(transfer, message.carried(), facts.context);
  }

  /** Rule Receive within one thread. Returns false if the message is a dead letter. */
  public final boolean receive(DeferredApp message) {
    Carried carried = message.carried();
    if (isStopping()) {
      facts.removeDeferred();
      if (carried != null) {
        carried.discard(facts.context);
      }
      facts.changed();
      return false;
    }
    facts.receiveDeferred();
    idle = false;
    if (carried != null) {
      carried.deliverTo(this);
    }
    return true;
  }

  public final boolean isWeaklyPinned() {
    return weaklyPinned;
  }

  /** Only an awake actor can take a weak pin, but it may give that up at any time. */
  public final void setWeaklyPinned(boolean pinned) {
    assert weaklyPinned || !pinned || !idle : address() + " takes a weak pin while idle";
    weaklyPinned = pinned;
  }

  /** Counts a tick or a notice that comes through a weak pin, and wakes the actor. */
  public final void receiveThroughWeakPin() {
    assert weaklyPinned : address() + " is woken by a weak pin that it does not have";
    facts.wake();
    idle = false;
  }

  @Override
  public final void factsChanged() {
    if (idle) {
      settle();
    }
  }

  // ---- Snapshots and verdicts

  /** A snapshot would not show the deferred refobs to the actor, so it takes none with any. */
  private boolean isAtRest() {
    return idle && !isStopping() && !facts.hasDeferred();
  }

  public final boolean maySnapshot() {
    return !weaklyPinned && isAtRest();
  }

  /** Whether only a message along a refob can wake it, and no stop is decided. */
  public final boolean isDormant() {
    return idle && !weaklyPinned && !condemned && !isStopping();
  }

  /**
   * A snapshot as if its weak pins were given up, which no aggregator may get. Null if it is awake.
   */
  public final @Nullable Snapshot snapshotForTrial() {
    return isAtRest() ? facts.snapshot() : null;
  }

  /** Rule Snapshot. Null unless {@link #maySnapshot}. */
  public final @Nullable Snapshot snapshot() {
    return maySnapshot() ? facts.snapshot() : null;
  }

  /** The actor is in a garbage set, so a further snapshot would be wasted. */
  public final void condemn() {
    condemned = true;
  }

  public final boolean isCondemned() {
    return condemned;
  }

  /**
   * Whether the actor is still as a verdict found it. If not, it is no longer condemned.
   *
   * @param handled the count of messages in the snapshot behind the verdict
   */
  public final boolean accepts(long handled) {
    condemned = idle && facts.handled() == handled && !facts.hasDeferred();
    return condemned;
  }

  /**
   * Whether the actor is still idle, as {@link LocalGarbage} found it. If not, it is no longer
   * condemned.
   */
  public final boolean acceptsLocalSearch() {
    condemned = idle;
    return condemned;
  }

  // ---- Giving refobs up

  /** Gives up some copies of a refob, and releases it with the last. Allowed while idle. */
  public final void release(OwnedRefob refob, long copies) {
    facts.releaseCopies(refob, copies);
    if (!refob.isActive()) {
      factsChanged();
    }
  }

  /** Visits the copies of this party's that are deferred, newest first. None may change. */
  public final void forEachDeferred(Consumer<Copy> action) {
    for (Copy each = newestDeferred; each != null; each = each.olderDeferred()) {
      action.accept(each);
    }
  }

  /**
   * Releases the refobs of a party that stops, a bounded number at a time.
   *
   * @param kept refobs to leave active; deferred ones are listed if {@code keepsDeferred}
   * @return whether all but the kept ones are released
   */
  public final boolean releaseAll(int most, Predicate<Refob> kept, boolean keepsDeferred) {
    for (int left = most; newestDeferred != null; left--) {
      if (left == 0) {
        return false;
      } else if (keepsDeferred) {
        newestDeferred.list();
      } else {
        newestDeferred.releaseDeferred();
      }
    }
    return facts.releaseAll(most, kept);
  }

  /** Releases every refob now. */
  public final void releaseAll() {
    releaseAll(Integer.MAX_VALUE, refob -> false, false);
  }

  /**
   * Releases every refob of an awake actor that restarts. Copies share a refob, so those that are
   * not the failed instance's move to new ones.
   */
  public final void releaseAllBut(List<? extends Copy> staying) {
    assert !idle : address() + " creates refobs while idle";
    List<@Nullable Refob> successors = new ArrayList<>();
    staying.forEach(copy -> successors.add(copy.successor()));
    releaseAll();
    for (int i = 0; i < staying.size(); i++) {
      Refob successor = successors.get(i);
      if (successor != null) {
        staying.get(i).renew(successor);
      }
    }
  }

  /** The actor is undeployed. Copies that knew it as a neighbour keep only its facts. */
  public final void leave() {
    facts.holder = null;
  }
}
