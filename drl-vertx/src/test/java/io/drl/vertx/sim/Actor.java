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
  final List<OwnedRefob> refs = new ArrayList<>();

  /** The copies that the runtime holds for it, which user code can neither use nor forget. */
  final List<OwnedRefob> hidden = new ArrayList<>(0);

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
  OwnedRefob share(OwnedRefob using) {
    return node.root.activate(facts.create(using, node.root.address));
  }

  /** A refob to a root, which takes nothing but its address. */
  OwnedRefob reach(Actor root) {
    return keep(facts.activate(Refob.untracked(address, root.address, 0)));
  }

  void tell(OwnedRefob via, List<OwnedRefob> carried) {
    send(via, carried, MessageRecord.Purpose.PLAIN, null);
  }

  /** Sends a message of the runtime's, whose handler gets the refobs that it carries. */
  void tell(OwnedRefob via, List<OwnedRefob> carried, Consumer<List<OwnedRefob>> handler) {
    send(via, carried, MessageRecord.Purpose.PLAIN, handler);
  }

  void ask(OwnedRefob via, List<OwnedRefob> carried, MessageRecord.Purpose purpose) {
    ask(via, carried, purpose, null);
  }

  /** Makes an ask of the runtime's, whose handler gets the reply refob, and returns its number. */
  long ask(OwnedRefob via, Consumer<List<OwnedRefob>> handler) {
    ask(via, List.of(), MessageRecord.Purpose.PLAIN, handler);
    return asks;
  }

  private void ask(
      OwnedRefob via,
      List<OwnedRefob> carried,
      MessageRecord.Purpose purpose,
      Consumer<List<OwnedRefob>> handler) {
    pendingAsks.add(++asks);
    OwnedRefob replyTo = facts.self(asks);
    List<OwnedRefob> all = new ArrayList<>(carried);
    all.add(0, replyTo);
    send(via, all, purpose, handler);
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
    node.watches.stopping(this);
    node.requests.stopping(this);
    node.holder.stopping(this);
    stopped = true;
    node.living.remove(this);
    withdraw();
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

  OwnedRefob activate(Refob refob) {
    world.oracle.acquired(this, refob);
    return keep(facts.activate(refob));
  }

  /** Takes one copy away from user code. */
  OwnedRefob hide(OwnedRefob owned) {
    refs.remove(owned);
    hidden.add(owned);
    return owned;
  }

  /** Takes a hidden copy back, to use it up in the same step. */
  OwnedRefob reveal(OwnedRefob owned) {
    hidden.remove(owned);
    refs.add(owned);
    return owned;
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
    node.watches.woken(this);
    int first = refs.size();
    app.carried().forEach(this::activate);
    if (message.handler != null) {
      message.handler.accept(List.copyOf(refs.subList(first, refs.size())));
    } else if (message.purpose != MessageRecord.Purpose.PLAIN) {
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

  private void send(
      OwnedRefob via,
      List<OwnedRefob> using,
      MessageRecord.Purpose purpose,
      Consumer<List<OwnedRefob>> handler) {
    List<Refob> carried = new ArrayList<>(using.size());
    for (OwnedRefob each : using) {
      carried.add(facts.create(each, via.refob().target()));
    }
    Actor target = world.actor(via.refob().target());
    MessageRecord message = new MessageRecord(this, target, via.refob(), carried, purpose);
    message.handler = handler;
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
