package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Envelope.Adopt;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.Envelope.Info;
import io.drl.vertx.codecs.Envelope.Release;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One actor's knowledge set, with a method for each rule of DRL. Owned by the actor's thread.
 *
 * <p>Envelopes may arrive in any order. The {@link Party} knows whether the actor is awake. Call
 * {@link #self}, {@link #spawn}, {@link #create} and {@link #send} only then, and {@link #snapshot}
 * and {@link #isSimpleGarbage} only when it is idle.
 */
public final class KnowledgeSet {
  /** How many CreatedUsing facts one refob gathers before its owner sends them as Info. */
  public static final int INFO_THRESHOLD = 64;

  /** Up to this many refobs to others, finding one by its target needs no index. */
  private static final int FEW = 8;

  private final Address address;
  final ProtocolContext context;
  final KeyedTable<IncomingRefob> incoming = new KeyedTable<>();
  private NodeSet exiled;
  private long handled;

  /** Refobs to others. Those to this actor are apart, so the simple-garbage test skips these. */
  private @Nullable OwnedRefob toOthers;

  private @Nullable OwnedRefob toSelf;
  private int ownedCount;

  /** The refobs to others that answer no ask. Made when a search first meets more than a few. */
  private @Nullable Map<Address, OwnedRefob> byTarget;

  /** How many incoming refobs are Created and not Released, and how many of those others own. */
  private int listed;

  private int listedForOthers;

  /**
   * How many deferred refobs to this actor there are, and messages along them. {@link Copy} writes
   * it directly where a call, which can overflow the stack, would cut a step in two.
   */
  int deferred;

  /** Whether a snapshot has been taken that no message has outdated yet. */
  private boolean snapshotStands;

  /** Whether a marked refob has been released, or the actor is to be tried for another reason. */
  boolean doubted;

  /** Whether any refob to this actor has been released. It only says when to search for garbage. */
  boolean lostRefob;

  /** How many refobs to this actor it has forgotten. Only a change matters, so it may overflow. */
  int compactions;

  /** The listed refobs again, by ask. By the chain lemma, none listed means that none exists. */
  private @Nullable Map<Long, Integer> listedByAsk;

  /** Who has these facts: the {@link Party}, later {@link FailedActors} or nobody. */
  @Nullable FactsHolder holder;

  /**
   * Starts an empty knowledge set.
   *
   * @param exiled the lost nodes that this node has purged so far
   */
  public KnowledgeSet(Address address, ProtocolContext context, NodeSet exiled) {
    this.address = address;
    this.context = context;
    this.exiled = exiled;
  }

  public Address address() {
    return address;
  }

  /** How many application messages have woken this actor. */
  public long handled() {
    return handled;
  }

  /** How many refobs the facts speak of, not counting CreatedUsing. */
  public int size() {
    return ownedCount + incoming.size();
  }

  /** Whether it owns a refob to another actor. */
  public boolean hasAcquaintances() {
    return toOthers != null;
  }

  /** The refobs that this actor owns. */
  public List<OwnedRefob> owned() {
    List<OwnedRefob> all = new ArrayList<>(ownedCount);
    for (OwnedRefob each = toOthers; each != null; each = each.next) {
      all.add(each);
    }
    for (OwnedRefob each = toSelf; each != null; each = each.next) {
      all.add(each);
    }
    return all;
  }

  /** The refobs to this actor that it knows to be created and not released. */
  public List<Refob> listed() {
    return incoming.toList().stream()
        .filter(each -> each.created)
        .map(IncomingRefob::refob)
        .toList();
  }

  /** The owner of the only refob that another has to this actor, if there is exactly one. */
  public @Nullable Address soleOwner() {
    if (listedForOthers == 1) {
      for (IncomingRefob each : incoming.toList()) {
        if (each.created && !each.refob().owner().equals(address)) {
          return each.refob().owner();
        }
      }
    }
    return null;
  }

  /** Steps through {@link #owned}: the refob after an active one, or the first after null. */
  public @Nullable OwnedRefob ownedAfter(@Nullable OwnedRefob previous) {
    OwnedRefob next = previous == null ? toOthers : previous.next;
    boolean amongOthers = previous == null || !previous.refob().target().equals(address);
    return next == null && amongOthers ? toSelf : next;
  }

  /** The refobs to this actor that it knows of now. Each is read when it is asked for. */
  public List<Snapshot.Inbound> inbound() {
    List<IncomingRefob> entries = incoming.toList();
    return new AbstractList<>() {
      @Override
      public Snapshot.Inbound get(int index) {
        IncomingRefob each = entries.get(index);
        return new Snapshot.Inbound(each.refob(), each.created, each.released, each.received);
      }

      @Override
      public int size() {
        return entries.size();
      }
    };
  }

  // ---- Rules for an owner

  /**
   * Makes a refob from this actor to itself. The paper makes one at Spawn; made on demand it is the
   * same, since a self refob that nothing has used changes no verdict.
   *
   * @param ask the ask that the refob answers, or 0 for a plain one
   */
  public OwnedRefob self(long ask) {
    OwnedRefob known = ask == 0 ? find(address) : null;
    if (known != null) {
      known.copies++;
      return known;
    }
    Refob refob = mint(address, address, ask);
    created(refob);
    return link(refob);
  }

  /** Rule Spawn: makes this actor the first owner of a child that no other thread has seen yet. */
  public OwnedRefob spawn(KnowledgeSet child) {
    Refob refob = mint(address, child.address, 0);
    child.created(refob);
    return link(refob);
  }

  /**
   * The first half of rule Send: makes a refob for {@code owner} to the target of {@code using}.
   * The caller passes it to {@link #send}, or straight to the owner's {@link #activate}.
   */
  public Refob create(OwnedRefob using, Address owner) {
    Refob source = using.refob();
    if (!source.isTracked()) {
      return Refob.untracked(owner, source.target(), source.ask());
    }
    Refob refob = mint(owner, source.target(), source.ask());
    if (source.target().equals(address)) {
      // SendInfo and Info in one step, since both ends are here.
      created(refob);
    } else {
      using.addCreatedUsing(refob);
      if (using.createdUsingCount() >= INFO_THRESHOLD) {
        sendInfo(using);
      }
    }
    return refob;
  }

  /** Rule Send, for refobs that {@link #create} has made for the target of {@code via}. */
  public void send(OwnedRefob via, List<Refob> carried, Object payload) {
    assert via.isActive() : "A message goes along the released " + via.refob();
    // Counted second, so that a stack overflow leaves no count without a message.
    context.post(new App(via.refob(), carried, payload));
    via.sent++;
  }

  /**
   * Rule SendInfo. An idle actor must never do this: the Info could overtake a message, and make
   * the target's count agree with a snapshot that was taken before it.
   */
  public void sendInfo(OwnedRefob via) {
    if (via.createdUsingCount() > 0) {
      via.sent++;
      context.post(new Info(via.refob(), via.takeCreatedUsing()));
    }
  }

  /** Rule SendRelease, with the deferred Info. Allowed while idle; a second call does nothing. */
  public void sendRelease(OwnedRefob owned) {
    if (!owned.isActive()) {
      return;
    }
    if (owned.refob().isTracked()) {
      context.post(new Release(owned.refob(), owned.sent, owned.createdUsing()));
      owned.takeCreatedUsing();
    }
    unlink(owned);
  }

  /**
   * Releases the refobs of an actor that has stopped, a bounded number at a time.
   *
   * @param kept refobs to leave active
   * @return whether all but the kept ones are released
   */
  public boolean releaseAll(int most, Predicate<Refob> kept) {
    int left = releaseFrom(toSelf, most, kept);
    return releaseFrom(toOthers, left, kept) > 0;
  }

  /** Gives up some copies of a refob, and releases it with the last. Allowed while idle. */
  public void releaseCopies(OwnedRefob owned, long copies) {
    if (owned.copies > copies) {
      owned.copies -= copies;
    } else {
      sendRelease(owned);
    }
  }

  /**
   * Records that a refob has reached this actor, its owner. If the actor has one to that target
   * already, the new one is released unused and the old one counts one more copy. Reply refobs stay
   * apart, since each is used up by itself.
   *
   * @return the refob that stands for the new copy
   */
  public OwnedRefob activate(Refob refob) {
    OwnedRefob known = refob.isReply() ? null : find(refob.target());
    if (known == null) {
      return link(refob);
    }
    known.copies++;
    if (refob.isTracked()) {
      context.post(new Release(refob, 0, List.of()));
    }
    return known;
  }

  /** This actor's refob to a target, other than a reply refob. */
  private @Nullable OwnedRefob find(Address target) {
    boolean self = target.equals(address);
    if (!self && byTarget != null) {
      return byTarget.get(target);
    }
    int seen = 0;
    for (OwnedRefob each = self ? toSelf : toOthers; each != null; each = each.next) {
      if (!each.refob().isReply() && each.refob().target().equals(target)) {
        return each;
      } else if (!self && ++seen > FEW) {
        return index().get(target);
      }
    }
    return null;
  }

  private Map<Address, OwnedRefob> index() {
    Map<Address, OwnedRefob> index = new HashMap<>();
    for (OwnedRefob each = toOthers; each != null; each = each.next) {
      if (!each.refob().isReply()) {
        index.put(each.refob().target(), each);
      }
    }
    byTarget = index;
    return index;
  }

  private OwnedRefob link(Refob refob) {
    OwnedRefob owned = refob.isReply() ? new OwnedReply(refob) : new OwnedRefob(refob);
    if (refob.target().equals(address)) {
      owned.next = toSelf;
      toSelf = owned;
    } else {
      owned.next = toOthers;
      toOthers = owned;
      if (byTarget != null && !refob.isReply()) {
        byTarget.put(refob.target(), owned);
      }
    }
    if (owned.next != null) {
      owned.next.previous = owned;
    }
    ownedCount++;
    return owned;
  }

  // ---- Rules for an owner and a target on one thread
  //
  // A deferred refob has no token and no facts: its target only counts it, and each message along
  // it. While it counts any, the target takes no snapshot. Most are released before they must be
  // listed.

  /**
   * Comes before a deferred refob or message is made from a refob to this actor. If it has a
   * snapshot that could still be finalized, this is SendInfo and Info in one step, so that no later
   * snapshot of the sender agrees with it.
   */
  void spoilSnapshot(OwnedRefob using) {
    if (deferred == 0 && snapshotStands) {
      count(using.refob());
      using.sent++;
    }
  }

  /** A deferred message has arrived. */
  void removeDeferred() {
    assert deferred > 0 : address + " counts no deferred refob";
    deferred--;
  }

  /** Rule Receive, for a message along a deferred refob. */
  void receiveDeferred() {
    removeDeferred();
    wake();
  }

  /** Counts a message that has woken the actor. */
  void wake() {
    handled++;
    snapshotStands = false;
  }

  /** If so, this actor must take no snapshot. */
  public boolean hasDeferred() {
    return deferred > 0;
  }

  /** Makes the copy of an ordinary refob that replaces a deferred one. Allowed while idle. */
  OwnedRefob listDeferred(KnowledgeSet target) {
    OwnedRefob known = find(target.address);
    if (known == null) {
      Refob refob = mint(address, target.address, 0);
      target.created(refob);
      known = link(refob);
    } else {
      known.copies++;
    }
    return known;
  }

  /** Another party of this thread has changed these facts, with no envelope. */
  void changed() {
    if (holder != null) {
      holder.factsChanged();
    }
  }

  // ---- Rules for a target

  /** Rule Receive. The actor is now awake, and the caller activates each carried refob. */
  public void receive(App message) {
    wake();
    count(message.via());
  }

  /** Counts a message that no actor will handle. It wakes nobody. */
  void receiveLate(App message) {
    count(message.via());
  }

  /** Releases, on their owner's behalf, refobs that will never reach it. */
  public static void discard(List<Refob> refobs, ProtocolContext context) {
    for (Refob refob : refobs) {
      if (refob.isTracked()) {
        context.post(new Release(refob, 0, List.of()));
      }
    }
  }

  /** Rule Info. */
  public void info(Info info) {
    createdAll(info.created());
    count(info.via());
  }

  /** Rule Release, which waits until every message along the refob has been counted. */
  public void release(Release release) {
    if (isExiled(release.refob())) {
      return;
    }
    IncomingRefob entry = entry(release.refob());
    if (entry.received == release.sent()) {
      released(entry, release);
    } else {
      entry.park(release);
    }
  }

  /** Applies an Info, a Release or an Adopt. */
  public void apply(Envelope envelope) {
    if (envelope instanceof Release release) {
      release(release);
    } else if (envelope instanceof Info info) {
      info(info);
    } else if (envelope instanceof Adopt adopt) {
      adopt(adopt);
    }
  }

  /** Rule Snapshot. */
  Snapshot snapshot() {
    assert deferred == 0 : address + " takes a snapshot that lacks its deferred refobs";
    snapshotStands = true;
    return copy();
  }

  /**
   * The facts as they are now. Unless they are a {@link #snapshot}, no verdict may rest on them.
   */
  public Snapshot copy() {
    List<Snapshot.Outbound> outbound = new ArrayList<>(ownedCount);
    for (OwnedRefob each : owned()) {
      if (each.refob().isTracked()) {
        outbound.add(each.outbound());
      }
    }
    return new Snapshot(address, handled, List.copyOf(inbound()), List.copyOf(outbound), exiled);
  }

  /**
   * Whether only this actor can message itself, and has no such message on the way. A listed refob
   * of its own that it does not hold is in a message to itself, or its Release is.
   */
  public boolean isSimpleGarbage() {
    return isSimpleGarbageBut(0);
  }

  /** Whether no other party has a refob to this actor, apart from so many listed ones. */
  public boolean isAloneBut(int refobs) {
    return listedForOthers <= refobs && deferred == 0 && !address.isRoot();
  }

  /** The same test without so many listed refobs, whose owners have told it all that they know. */
  public boolean isSimpleGarbageBut(int refobs) {
    if (!isAloneBut(refobs)) {
      return false;
    }
    int quiet = 0;
    for (OwnedRefob own = toSelf; own != null; own = own.next) {
      IncomingRefob entry = incoming.get(own.refob().creator(), own.refob().serial());
      if (entry != null && entry.created && entry.received == own.sent) {
        quiet++;
      }
    }
    return quiet + refobs == listed;
  }

  /**
   * How many refobs to this actor it lists or counts, with the deferred messages. By the chain
   * lemma, any other refob or message comes from one of these that it does not know all of.
   */
  int waysToReach() {
    return listed + deferred;
  }

  /** Until then, whoever kept it at first still does. */
  public boolean hasLostRefob() {
    return lostRefob;
  }

  /** Whether it lists a refob to it, and has had each message and each Info that the owner owes. */
  boolean knowsAllOf(OwnedRefob owned) {
    IncomingRefob entry = incoming.get(owned.refob().creator(), owned.refob().serial());
    return entry != null
        && entry.created
        && entry.received == owned.sent
        && owned.createdUsingCount() == 0;
  }

  // ---- Rules for the loss of a node

  /** Vouches for each refob of this actor's that one of the lost nodes created. */
  public void sendAdopts(NodeSet lost) {
    for (OwnedRefob each : owned()) {
      if (each.refob().isTracked() && lost.contains(each.refob().creator())) {
        context.post(new Adopt(each.refob()));
      }
    }
  }

  /** Lists a refob that only a lost node could have told this actor about. */
  public void adopt(Adopt adopt) {
    if (!isExiled(adopt.refob())) {
      entry(adopt.refob()).adopted = true;
      created(adopt.refob());
    }
  }

  /**
   * Treats as released every refob owned on a lost node, and every refob created there that nobody
   * adopted. Every survivor's Adopts and earlier envelopes must have been applied.
   *
   * @param lost every node lost so far
   */
  public void purge(NodeSet lost) {
    // The set only grows, so sizes compare it. A union would cost each actor the whole history.
    if (lost.size() > exiled.size()) {
      exiled = lost;
    }
    for (IncomingRefob entry : incoming.toList()) {
      if (isExiled(entry.refob()) || (exiled.contains(entry.refob().creator()) && !entry.adopted)) {
        compaction(entry);
      }
    }
  }

  private Refob mint(Address owner, Address target, long ask) {
    // Facts about refobs to a root would never be read, except to fail an ask early.
    return target.isRoot() && ask == 0
        ? Refob.untracked(owner, target, 0)
        : new Refob(context.node(), context.nextSerial(), owner, target, ask);
  }

  private void count(Refob via) {
    if (!via.isTracked()) {
      return;
    }
    IncomingRefob entry = entry(via);
    entry.received++;
    Release parked = entry.parked();
    if (parked != null && parked.sent() == entry.received) {
      released(entry, parked);
    }
  }

  private void createdAll(List<Refob> refobs) {
    for (int i = 0; i < refobs.size(); i++) {
      created(refobs.get(i));
    }
  }

  private void created(Refob refob) {
    if (!refob.isTracked() || isExiled(refob)) {
      return;
    }
    IncomingRefob entry = entry(refob);
    if (entry.released) {
      compaction(entry);
    } else if (!entry.created) {
      entry.created = true;
      changeListed(refob, 1);
    }
  }

  private void released(IncomingRefob entry, Release release) {
    // First, so that an ask never seems to have lost its last refob while a copy lives on.
    createdAll(release.created());
    entry.unpark();
    entry.released = true;
    doubted |= entry.marked;
    if (entry.created) {
      compaction(entry);
    }
  }

  /** Rule Compaction. */
  private void compaction(IncomingRefob entry) {
    incoming.remove(entry);
    compactions++;
    lostRefob = true;
    doubted |= entry.marked;
    if (entry.created) {
      changeListed(entry.refob(), -1);
    }
  }

  private void changeListed(Refob refob, int change) {
    listed += change;
    if (!refob.owner().equals(address)) {
      listedForOthers += change;
    }
    assert 0 <= listedForOthers && listedForOthers <= listed : address + " lists " + listed;
    if (refob.isReply()) {
      if (listedByAsk == null) {
        listedByAsk = new HashMap<>();
      }
      if (listedByAsk.merge(refob.ask(), change, Integer::sum) == 0) {
        listedByAsk.remove(refob.ask());
        context.unanswerable(this, refob.ask());
      }
    }
  }

  IncomingRefob entry(Refob refob) {
    IncomingRefob entry = incoming.get(refob.creator(), refob.serial());
    if (entry == null) {
      entry = new IncomingRefob(refob);
      incoming.add(entry);
    }
    return entry;
  }

  /** Whether a purge has written off a refob that is not listed. */
  boolean isPurged(Refob refob) {
    return isExiled(refob) || exiled.contains(refob.creator());
  }

  private boolean isExiled(Refob refob) {
    return exiled.contains(refob.owner().node());
  }

  private int releaseFrom(@Nullable OwnedRefob first, int most, Predicate<Refob> kept) {
    int left = most;
    for (OwnedRefob each = first; each != null && left > 0; ) {
      OwnedRefob next = each.next;
      if (!kept.test(each.refob())) {
        sendRelease(each);
        left--;
      }
      each = next;
    }
    return left;
  }

  private void unlink(OwnedRefob owned) {
    if (owned.previous != null) {
      owned.previous.next = owned.next;
    } else if (toSelf == owned) {
      toSelf = owned.next;
    } else {
      toOthers = owned.next;
    }
    if (owned.next != null) {
      owned.next.previous = owned.previous;
    }
    owned.previous = null;
    owned.next = null;
    owned.copies = 0;
    if (--ownedCount < FEW / 2) {
      byTarget = null;
    } else if (byTarget != null && !owned.refob().isReply()) {
      byTarget.remove(owned.refob().target());
    }
    if (owned.attachment != null) {
      owned.attachment.detached();
      owned.attachment = null;
    }
    if (owned instanceof OwnedReply reply) {
      reply.done();
    }
  }
}
