package io.drl.vertx.sim;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.OwnedRefob;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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
  final List<OwnedRefob> refs = new ArrayList<>();

  final List<Long> pendingAsks = new ArrayList<>(0);
  final Map<Actor, MessageRecord> latestRecords = new HashMap<>(2);

  /** Messages that have arrived and wait for {@code receive}. */
  int mailbox;

  /** Whether {@code start()}, a timer or a held future keeps it awake. */
  boolean held = true;

  boolean changed = true;
  boolean hasSnapshot;
  boolean stopped;
  boolean collected;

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
    return isRoot() || held || mailbox > 0 || !pendingAsks.isEmpty();
  }

  // ---- What user code can do while the actor is awake

  OwnedRefob self() {
    return keep(facts.self(0));
  }

  /** Spawns a child on a loop of this node, with copies of some refobs as its argument. */
  OwnedRefob spawn(int childLoop, List<OwnedRefob> argument) {
    Actor child = node.newActor(childLoop, false);
    for (OwnedRefob using : argument) {
      child.keep(child.facts.activate(facts.create(using, child.address)));
    }
    world.trace(this, "spawns", child);
    return keep(facts.spawn(child.facts));
  }

  /** Gives outside code on this node its own copy of a refob. */
  void share(OwnedRefob using) {
    Actor outside = node.root;
    outside.keep(outside.facts.activate(facts.create(using, outside.address)));
  }

  /** A refob to a root, which takes nothing but its address. */
  OwnedRefob reach(Actor root) {
    return keep(facts.activate(Refob.untracked(address, root.address, 0)));
  }

  void tell(OwnedRefob via, List<OwnedRefob> carried) {
    send(via, carried, MessageRecord.Purpose.PLAIN);
  }

  void ask(OwnedRefob via, List<OwnedRefob> carried, MessageRecord.Purpose purpose) {
    pendingAsks.add(++asks);
    OwnedRefob replyTo = facts.self(asks);
    List<OwnedRefob> all = new ArrayList<>(carried);
    all.add(0, replyTo);
    send(via, all, purpose);
    facts.sendRelease(replyTo);
  }

  void release(OwnedRefob owned) {
    world.trace(this, "releases", owned.refob());
    refs.remove(owned);
    facts.releaseCopies(owned, 1);
    changed = true;
  }

  void endAsk(long ask) {
    pendingAsks.remove(Long.valueOf(ask));
  }

  void stop() {
    world.trace(this, "stops", "");
    stopped = true;
    node.living.remove(this);
    withdraw();
    refs.clear();
    pendingAsks.clear();
    // The runtime also releases in portions.
    boolean done = false;
    while (!done) {
      done = facts.releaseAll(3, refob -> false);
    }
  }

  // ---- What the runtime does

  void arrive(Envelope envelope) {
    world.trace(this, stopped ? "is too late for" : "gets", envelope);
    if (envelope instanceof Envelope.App app) {
      arrive(app, world.oracle.arrived(app));
      return;
    }
    if (stopped) {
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

  void snapshot() {
    changed = false;
    hasSnapshot = true;
    node.detector.put(facts.snapshot());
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
    collect();
  }

  private void collect() {
    world.oracle.collecting(this);
    collected = true;
    // All that stop() may do: tell a reply reference or a root, with no references.
    for (OwnedRefob each : List.copyOf(refs)) {
      if ((each.refob().isReply() || each.refob().target().isRoot()) && world.random.percent(30)) {
        tell(each, List.of());
      }
    }
    stop();
  }

  private void arrive(Envelope.App app, MessageRecord message) {
    if (stopped) {
      KnowledgeSet.discard(app, node);
      return;
    }
    changed = true;
    if (app.via().isReply() && !pendingAsks.contains(app.via().ask())) {
      facts.receiveLate(app);
      return;
    }
    endAsk(app.via().ask());
    facts.receive(app);
    mailbox++;
    int first = refs.size();
    for (Refob refob : app.carried()) {
      world.oracle.acquired(this, refob);
      keep(facts.activate(refob));
    }
    if (message.purpose != MessageRecord.Purpose.PLAIN) {
      serve(message.purpose, List.copyOf(refs.subList(first, refs.size())));
    }
  }

  private void serve(MessageRecord.Purpose purpose, List<OwnedRefob> request) {
    OwnedRefob replyTo = request.get(0);
    if (purpose == MessageRecord.Purpose.LOOKUP) {
      tell(replyTo, List.of(world.random.pick(refs)));
    } else {
      OwnedRefob child =
          spawn(world.random.below(node.loops.size()), request.subList(1, request.size()));
      tell(replyTo, List.of(child));
      release(child);
    }
    request.forEach(this::release);
  }

  private void send(OwnedRefob via, List<OwnedRefob> using, MessageRecord.Purpose purpose) {
    List<Refob> carried = new ArrayList<>(using.size());
    for (OwnedRefob each : using) {
      carried.add(facts.create(each, via.refob().target()));
    }
    Actor target = world.actor(via.refob().target());
    MessageRecord message = new MessageRecord(this, target, via.refob(), carried, purpose);
    world.trace(this, "sends", message);
    facts.send(via, carried, world.oracle.sent(message));
    if (via.refob().isReply()) {
      release(via);
    }
  }

  private OwnedRefob keep(OwnedRefob owned) {
    world.oracle.keeping(this, owned);
    refs.add(owned);
    changed = true;
    return owned;
  }

  @Override
  public String toString() {
    return address.toString();
  }
}
