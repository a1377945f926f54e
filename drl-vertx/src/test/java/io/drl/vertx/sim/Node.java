package io.drl.vertx.sim;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.LossCause;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.impl.cluster.ClusterMember;
import io.drl.vertx.impl.cluster.Effects;
import io.drl.vertx.impl.protocol.FailedActors;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.ProtocolContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One incarnation of an actor system: its loops, its aggregator and its {@link ClusterMember}. */
final class Node implements ProtocolContext, Effects {
  final World world;
  final long incarnation;
  final int host;
  final List<TaskQueue> loops = new ArrayList<>();

  /** For each loop. */
  final List<FailedActors> failed = new ArrayList<>();

  /** The thread that owns the member. */
  final TaskQueue link = new TaskQueue();

  final ClusterMember member;
  final Detector detector;
  final List<Actor> everyActor = new ArrayList<>();
  final List<Actor> living = new ArrayList<>();
  final Actor root;
  final Watches watches;
  final KeyHolder holder;
  final KeyRequests requests;
  final Trials trials;

  boolean closing;

  /** Whether it has crashed or left. */
  boolean down;

  /** Whether it left in good order. */
  boolean left;

  /** The weight of its messages that each node has yet to give credit for. */
  final Map<Long, Long> uncredited = new HashMap<>();

  /** The step until which the whole process is paused. */
  int pausedUntil;

  NodeSet reachable = NodeSet.EMPTY;
  private NodeSet purged = NodeSet.EMPTY;
  private long serial;
  private long tickAt;

  Node(World world, long incarnation, int host, int loopCount) {
    this.world = world;
    this.incarnation = incarnation;
    this.host = host;
    for (int i = 0; i < loopCount; i++) {
      loops.add(new TaskQueue());
      failed.add(new FailedActors());
    }
    member =
        new ClusterMember(
            incarnation, Network.id(host), "node", world.settingsOfANewNode(), this, world.now);
    detector = new Detector(this);
    root = newActor(0, true);
    root.outside = world.outsidePercent > 0 && world.random.percent(world.outsidePercent);
    watches = new Watches(this);
    holder = new KeyHolder(this);
    requests = new KeyRequests(this);
    trials = new Trials(this);
  }

  Actor newActor(int loop, boolean isRoot) {
    Address address = new Address(incarnation, 2L * everyActor.size() + (isRoot ? 1 : 0));
    Actor actor = new Actor(this, loop, address, purged);
    everyActor.add(actor);
    living.add(actor);
    return actor;
  }

  boolean hasFenced(Node other) {
    return member.isLost(other.incarnation);
  }

  /** Stops every actor, and leaves behind their Releases. */
  void close() {
    closing = true;
    List.copyOf(living).forEach(Actor::stop);
    link.post(() -> member.leave(world.now));
  }

  /** Runs some of the member's inputs, and then flushes as its driver must. */
  boolean runLink(int most) {
    boolean ran = link.run(most);
    if (ran || world.now >= tickAt) {
      flush();
    }
    return ran;
  }

  void flush() {
    member.flush(world.now);
    tickAt = member.nextTick();
  }

  long tickAt() {
    return tickAt;
  }

  void receive(Frame frame) {
    world.trace(this, "receives", frame);
    member.receive(frame, world.now);
    flush();
  }

  /** Runs every thread until none has work, and says whether any had. */
  boolean runAll() {
    boolean any = false;
    for (boolean ran = true; ran; any |= ran) {
      ran = runLink(Integer.MAX_VALUE);
      ran |= detector.tasks.runAll();
      for (TaskQueue loop : loops) {
        ran |= loop.runAll();
      }
    }
    return any;
  }

  // ---- ProtocolContext

  @Override
  public long node() {
    return incarnation;
  }

  @Override
  public long nextSerial() {
    return ++serial;
  }

  @Override
  public void post(Envelope envelope) {
    if (envelope.target().node() == incarnation) {
      queue(envelope);
    } else {
      if (envelope instanceof Envelope.App app) {
        uncredited.merge(app.target().node(), ClusterMember.weigh(app), Long::sum);
      }
      link.post(() -> member.send(envelope));
    }
  }

  @Override
  public void unanswerable(KnowledgeSet asker, long ask) {
    Actor actor = world.actor(asker.address());
    if (actor.pendingAsks.contains(ask)) {
      world.oracle.givingUp(actor, ask);
      actor.endAsk(ask);
    }
  }

  // ---- Effects

  @Override
  public void transmit(String nodeId, Frame frame) {
    world.network.transmit(host, Network.host(nodeId), frame);
  }

  @Override
  public void deliver(Envelope envelope) {
    if (envelope instanceof Envelope.App app) {
      world.oracle.delivered(app);
      link.post(
          () -> member.credit(app.via().owner().node(), app.target(), ClusterMember.weigh(app)));
    }
    queue(envelope);
  }

  @Override
  public void gossip(long from, Gossip gossip) {
    detector.receive(from, gossip);
  }

  @Override
  public void adopt(NodeSet fenced) {
    world.trace(this, "has fenced", fenced);
    detector.fenced(fenced);
    int[] loopsLeft = {loops.size()};
    for (int i = 0; i < loops.size(); i++) {
      int loop = i;
      loops
          .get(loop)
          .post(
              () -> {
                actorsOn(loop).forEach(actor -> actor.facts.sendAdopts(fenced));
                if (--loopsLeft[0] == 0) {
                  link.post(() -> member.adopted(fenced));
                }
              });
    }
  }

  @Override
  public void purge(NodeSet fenced) {
    world.trace(this, "purges", fenced);
    world.totals.purges++;
    purged = fenced;
    for (int i = 0; i < loops.size(); i++) {
      int loop = i;
      loops
          .get(loop)
          .post(
              () -> {
                failed.get(loop).purge(fenced);
                actorsOn(loop).forEach(actor -> actor.purge(fenced));
              });
    }
  }

  @Override
  public void reachable(NodeSet peers) {
    reachable = peers;
    detector.reachable(peers);
  }

  @Override
  public void congested(long node, boolean full) {
    // A tell that fails changes nothing, so it is the same as one that is not made.
  }

  @Override
  public void joined(long node, String name) {
    world.trace(this, "is joined by", world.node(node));
  }

  @Override
  public void lost(long node, String name, LossCause cause) {
    world.oracle.lost(this, world.node(node), cause);
    watches.lost(world.node(node));
  }

  @Override
  public void fenced() {
    world.totals.outcasts++;
  }

  @Override
  public void dropped(Envelope.App message, boolean transmitted) {
    world.oracle.deadLetter(message);
    credited(message.target(), ClusterMember.weigh(message));
    if (!transmitted) {
      world.oracle.givenBack(message);
      loops.get(0).post(() -> KnowledgeSet.discard(message, this));
    }
  }

  @Override
  public void refused(Envelope.App message) {
    world.oracle.deadLetter(message);
  }

  @Override
  public void credited(Address target, long bytes) {
    uncredited.merge(target.node(), -bytes, Long::sum);
  }

  @Override
  public void ready() {
    // Actors here do not wait for it, to show that safety does not depend on it.
  }

  @Override
  public void left() {
    left = true;
    world.takeDown(this);
  }

  private void queue(Envelope envelope) {
    Actor target = world.actor(envelope.target());
    target.post(() -> target.arrive(envelope));
  }

  private List<Actor> actorsOn(int loop) {
    List<Actor> actors = new ArrayList<>(living);
    actors.removeIf(actor -> actor.loop != loop);
    return actors;
  }

  @Override
  public String toString() {
    return "node " + Long.toHexString(incarnation);
  }
}
