package io.drl.vertx.sim;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.protocol.FailedActors;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.OwnedRefob;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What the runtime does around one actor's {@link KnowledgeSet}. A root also stands for outside
 * code.
 */
final class Actor {
  final Node node;
  final int loop;
  final Address address;
  final KnowledgeSet facts;

  /**
   * The refobs that it holds, once for each copy, kept apart from the facts so that the oracle need
   * not trust those.
   */
  final List<Ref> refs = new ArrayList<>();

  /** The copies that the runtime holds for it, which user code can neither use nor forget. */
  final List<Ref> hidden = new ArrayList<>(0);

  final List<Long> pendingAsks = new ArrayList<>(0);
  final Map<Actor, MessageRecord> latestRecords = new HashMap<>(2);

  /** Messages that have arrived and wait for {@code receive}. */
  int mailbox;

  /** Whether {@code start()}, a timer or a held future keeps it awake. */
  boolean held = true;

  /** How many watches and calls of {@code getOrSpawn} keep it awake. */
  int pins;

  boolean changed = true;
  boolean hasSnapshot;
  boolean stopped;
  boolean collected;

  /** Whether its loop has forgotten it, which comes a while after it has stopped. */
  boolean undeployed;

  /** Whether it is a root that stands for outside code, which holds no deferred refob. */
  boolean outside;

  /** Whether it has ever watched. Deferred messages then take the way of ordinary ones. */
  boolean watches;

  /** The oracle's latest search that reached this actor. */
  int reachedIn;

  private final World world;
  private long asks;

  Actor(Node node, int loop, Address address, NodeSet exiled) {
    this.node = node;
    this.world = node.world;
    this.loop = loop;
    this.address = address;
    this.facts = new KnowledgeSet(address, node, exiled);
  }

  boolean isRoot() {
    return address.isRoot();
  }

  boolean isAwake() {
    return isRoot() || held || mailbox > 0 || pins > 0 || !pendingAsks.isEmpty();
  }

  /** Whether it makes deferred refobs for another actor, or to it. */
  boolean defersWith(Actor other) {
    return world.deferring && !outside && other.node == node && other.loop == loop;
  }

  // ---- What user code can do while the actor is awake

  Ref self() {
    return keep(bound(facts.self(0)));
  }

  /** Spawns a child on a loop of this node, with copies of some refobs as its argument. */
  Ref spawn(int childLoop, List<Ref> argument) {
    Actor child = node.newActor(childLoop, false);
    Transfer transfer = Transfer.create(this, argument, child);
    world.trace(this, "spawns", child);
    Ref ref = new Ref(child, 0);
    if (defersWith(child)) {
      child.facts.addDeferred();
      ref.deferred = true;
      world.totals.deferred++;
    } else {
      ref.owned = facts.spawn(child.facts);
    }
    transfer.bind(child);
    return keep(ref);
  }

  /** Gives outside code on this node its own copy of a refob. */
  Ref share(Ref using) {
    return node.root.activate(create(using, node.root));
  }

  /** A refob to a root, which takes nothing but its address. */
  Ref reach(Actor root) {
    return keep(bound(facts.activate(Refob.untracked(address, root.address, 0))));
  }

  void tell(Ref via, List<Ref> carried) {
    send(via, carried, MessageRecord.Purpose.PLAIN, null);
  }

  /** Sends a message of the runtime's, whose handler gets the refobs that it carries. */
  void tell(Ref via, List<Ref> carried, Consumer<List<Ref>> handler) {
    send(via, carried, MessageRecord.Purpose.PLAIN, handler);
  }

  void ask(Ref via, List<Ref> carried, MessageRecord.Purpose purpose) {
    ask(via, carried, purpose, null);
  }

  /** Makes an ask of the runtime's, whose handler gets the reply refob, and returns its number. */
  long ask(Ref via, Consumer<List<Ref>> handler) {
    ask(via, List.of(), MessageRecord.Purpose.PLAIN, handler);
    return asks;
  }

  private void ask(
      Ref via, List<Ref> carried, MessageRecord.Purpose purpose, Consumer<List<Ref>> handler) {
    pendingAsks.add(++asks);
    Ref replyTo = bound(facts.self(asks));
    List<Ref> all = new ArrayList<>(carried);
    all.add(0, replyTo);
    send(via, all, purpose, handler);
    facts.sendRelease(replyTo.owned);
  }

  /** A second call does nothing. */
  void release(Ref ref) {
    world.trace(this, "releases", ref);
    refs.remove(ref);
    ref.dropDeferred();
    if (ref.owned != null) {
      facts.releaseCopies(ref.owned, 1);
      ref.owned = null;
      changed = true;
    }
  }

  void endAsk(long ask) {
    pendingAsks.remove(Long.valueOf(ask));
  }

  void stop() {
    leave();
    if (world.deferring) {
      post(() -> undeployed = true);
    }
  }

  /** Stops for a failure, after which its facts go on counting while a refob to it exists. */
  void fail() {
    leave();
    undeployed = true;
    failedActors().add(facts);
  }

  FailedActors failedActors() {
    return node.failed.get(loop);
  }

  private void leave() {
    world.trace(this, "stops", "");
    node.watches.stopping(this);
    node.requests.stopping(this);
    node.holder.stopping(this);
    stopped = true;
    node.living.remove(this);
    withdraw();
    refs.forEach(Ref::dropDeferred);
    refs.clear();
    hidden.clear();
    pendingAsks.clear();
    // The runtime also releases in portions.
    boolean done = false;
    while (!done) {
      done = facts.releaseAll(3, refob -> false);
    }
  }

  // ---- What the runtime does

  /** Posts a task to its loop. That is no message, and nothing counts it. */
  void post(Runnable task) {
    node.loops.get(loop).post(task);
  }

  Ref activate(Refob refob) {
    return activate(new Ref(world.actor(refob.target()), refob.ask()), refob);
  }

  Ref activate(Ref copy, Refob refob) {
    world.oracle.acquired(this, copy);
    copy.owned = facts.activate(refob);
    return keep(copy);
  }

  void activateDeferred(Ref copy) {
    world.oracle.acquired(this, copy);
    keep(copy);
    if (outside) {
      list(copy);
    }
  }

  /** Makes an ordinary refob for another owner. */
  Refob create(Ref using, Actor owner) {
    list(using);
    return facts.create(using.owned, owner.address);
  }

  /** Gives a refob its facts if it is deferred, and says whether it was. Allowed while idle. */
  boolean list(Ref ref) {
    if (!ref.deferred) {
      return false;
    }
    world.trace(this, "lists", ref);
    world.totals.listed++;
    ref.deferred = false;
    ref.owned = facts.listDeferred(ref.target.facts);
    world.oracle.keeping(this, ref);
    ref.target.factsChanged();
    changed = true;
    return true;
  }

  /** Lists every deferred refob that it holds, and says whether there was any. */
  boolean listAll() {
    boolean any = false;
    for (int i = 0; i < refs.size(); i++) {
      any |= list(refs.get(i));
    }
    return any;
  }

  /** Another actor on the loop has changed this one's facts, with no envelope. */
  void factsChanged() {
    changed = true;
    if (stopped) {
      failedActors().apply(address, same -> {});
    }
  }

  /** Takes one copy away from user code. */
  Ref hide(Ref ref) {
    refs.remove(ref);
    hidden.add(ref);
    return ref;
  }

  /** Takes a hidden copy back, to use it up in the same step. */
  Ref reveal(Ref ref) {
    hidden.remove(ref);
    refs.add(ref);
    return ref;
  }

  void arrive(Envelope envelope) {
    world.trace(this, stopped ? "is too late for" : "gets", envelope);
    if (envelope instanceof Envelope.App app) {
      arrive(app, world.oracle.arrived(app));
      return;
    }
    if (envelope instanceof Envelope.Watch request) {
      node.watches.watchedFromAfar(request);
      return;
    }
    if (envelope instanceof Envelope.Stopped notice) {
      node.watches.remoteStopped(this, world.actor(notice.actor()));
      return;
    }
    if (stopped) {
      failedActors().apply(address, same -> same.apply(envelope));
      return;
    }
    changed = true;
    if (envelope instanceof Envelope.Info info) {
      facts.info(info);
    } else if (envelope instanceof Envelope.Release release) {
      facts.release(release);
    } else {
      facts.adopt((Envelope.Adopt) envelope);
    }
  }

  void purge(NodeSet lost) {
    facts.purge(lost);
    changed = true;
  }

  /** Stops an idle actor that is simple garbage, and says whether it was. */
  boolean collectIfSimple() {
    if (facts.isSimpleGarbage()) {
      collect();
    }
    return stopped;
  }

  /** Whether it may take a snapshot while idle, for the aggregator or for a trial. */
  boolean maySnapshot() {
    return !facts.hasDeferred();
  }

  /** Takes a snapshot, or withdraws the last if it may take none. */
  void snapshot() {
    if (maySnapshot()) {
      hasSnapshot = true;
      node.detector.put(facts.snapshot());
    } else {
      withdraw();
    }
    changed = false;
  }

  /** For an actor that stops or stays awake. The heuristic is held up by its old snapshot. */
  void withdraw() {
    if (hasSnapshot) {
      hasSnapshot = false;
      changed = true;
      node.detector.withdraw(address);
    }
  }

  void verdict(long handled) {
    if (stopped) {
      return;
    }
    if (handled != facts.handled()) {
      throw new Violation(Violation.Kind.UNSAFE, this + " was woken after its fatal snapshot");
    }
    // The runtime would turn this verdict down, but no such verdict may come at all.
    if (facts.hasDeferred()) {
      throw new Violation(Violation.Kind.UNSAFE, this + " was condemned with deferred refobs");
    }
    collect();
  }

  private void collect() {
    world.oracle.collecting(this);
    collected = true;
    // All that stop() may do: tell a reply reference or a root, with no references.
    for (Ref each : List.copyOf(refs)) {
      if ((each.isReply() || each.target.isRoot()) && world.random.percent(30)) {
        tell(each, List.of());
      }
    }
    stop();
  }

  private void arriveDeferred(Envelope.App app) {
    world.trace(this, stopped ? "is too late for the deferred" : "gets the deferred", app);
    MessageRecord message = world.oracle.arrived(app);
    if (stopped || watches) {
      facts.removeDeferred();
      arrive(app, message);
    } else {
      facts.receiveDeferred();
      handle(message);
    }
  }

  private void arrive(Envelope.App app, MessageRecord message) {
    if (stopped) {
      message.carried.dropDeferred();
      if (!failedActors().apply(address, same -> same.receiveLate(app))) {
        KnowledgeSet.discard(app, node);
      }
    } else if (app.via().isReply() && !pendingAsks.contains(app.via().ask())) {
      changed = true;
      facts.receiveLate(app);
      message.carried.dropDeferred();
    } else {
      endAsk(app.via().ask());
      facts.receive(app);
      handle(message);
    }
  }

  private void handle(MessageRecord message) {
    changed = true;
    mailbox++;
    node.watches.woken(this);
    message.carried.bind(this);
    if (message.handler != null) {
      message.handler.accept(message.carried.copies());
    } else if (message.purpose != MessageRecord.Purpose.PLAIN) {
      serve(message.purpose, message.carried.copies());
    }
  }

  private void serve(MessageRecord.Purpose purpose, List<Ref> request) {
    Ref replyTo = request.get(0);
    if (purpose == MessageRecord.Purpose.LOOKUP) {
      tell(replyTo, List.of(world.random.pick(refs)));
    } else {
      Ref child = spawn(world.random.below(node.loops.size()), request.subList(1, request.size()));
      tell(replyTo, List.of(child));
      release(child);
    }
    request.forEach(this::release);
  }

  private void send(
      Ref via, List<Ref> using, MessageRecord.Purpose purpose, Consumer<List<Ref>> handler) {
    Actor target = via.target;
    Transfer carried = Transfer.create(this, using, target);
    boolean deferred =
        via.deferred
            || (!via.isReply() && defersWith(target) && !target.stopped && !target.watches);
    Refob refob = deferred ? Refob.untracked(target.address, target.address, 0) : via.owned.refob();
    MessageRecord message = new MessageRecord(this, target, refob, carried, purpose);
    message.handler = handler;
    world.trace(this, "sends", message);
    Payload payload = world.oracle.sent(message);
    if (deferred) {
      world.totals.deferredMessages++;
      Envelope.App app = new Envelope.App(refob, carried.refobs(), payload);
      post(() -> target.arriveDeferred(app));
      if (via.deferred) {
        target.facts.addDeferred();
      } else {
        facts.createDeferred(via.owned, target.facts);
      }
    } else {
      facts.send(via.owned, carried.refobs(), payload);
    }
    if (via.isReply()) {
      release(via);
    }
  }

  private Ref bound(OwnedRefob owned) {
    Ref ref = new Ref(world.actor(owned.refob().target()), owned.refob().ask());
    ref.owned = owned;
    return ref;
  }

  private Ref keep(Ref ref) {
    if (!ref.deferred) {
      world.oracle.keeping(this, ref);
    }
    refs.add(ref);
    changed = true;
    return ref;
  }

  @Override
  public String toString() {
    return address.toString();
  }
}
