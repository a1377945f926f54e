package io.drl.vertx.sim;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.LossCause;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.codecs.TrialMessage;
import io.drl.vertx.impl.cluster.ClusterMember;
import io.drl.vertx.impl.cluster.Effects;
import io.drl.vertx.impl.cluster.Settings;
import io.drl.vertx.impl.directory.MemberDirectory;
import io.drl.vertx.impl.directory.NameDirectory;
import io.drl.vertx.impl.life.RemoteWatches;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.ProtocolContext;
import io.drl.vertx.impl.time.Scheduler;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One incarnation of an actor system: its loops, its aggregator and its {@link ClusterMember}. */
final class Node implements ProtocolContext, Effects {
  static final int HIDDEN = 3;

  final World world;
  final long incarnation;
  final int host;
  final List<EventLoop> loops = new ArrayList<>();

  /** The thread that owns the member. */
  final TaskQueue link = new TaskQueue();

  /** The cluster manager's thread. */
  final TaskQueue manager = new TaskQueue();

  final ClusterMember member;
  final MemberDirectory members;
  final NameDirectory names;
  final RemoteWatches remoteWatches = new RemoteWatches(Runnable::run);
  final Detector detector;
  final List<Actor> everyActor = new ArrayList<>();
  final List<Verticle> everyVerticle = new ArrayList<>();

  /** The parties that are not gone. The first {@link #HIDDEN} run no user code. */
  final List<Actor> living = new ArrayList<>();

  /** The calls of {@code start()} and {@code stop()} and the undeployments that have yet to end. */
  final List<Runnable> slowCalls = new ArrayList<>();

  /** The watches by its actors that have neither given a notice nor been cancelled. */
  final List<Watch> openWatches = new ArrayList<>();

  /** Outside code that sends the notices of watches. */
  final Actor outside;

  final SystemActor system;

  /** An actor or outside code. It serves remote spawns and look-ups too. */
  final Actor root;

  final boolean hostsKeys;
  final KeyHolder holder;
  final TrialThread trials;
  final Region region;
  final int format;

  boolean closing;

  /** Whether it has crashed or left. */
  boolean down;

  /** The cluster manager's list as it has last read it, or null. */
  List<String> lastListed;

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
      loops.add(new EventLoop(this));
    }
    Settings settings = world.settingsOfANewNode();
    format = settings.format();
    member = new ClusterMember(incarnation, Network.id(host), "node", settings, this, world.now);
    trials = new TrialThread(this);
    detector = new Detector(this);
    region = new Region(this);
    Scheduler scheduler = world.timers.on(link);
    members = new MemberDirectory(incarnation, "node", scheduler);
    names =
        new NameDirectory(
            world.map.seenBy(this), scheduler, incarnation, Network.id(host), member, members);
    outside = newActor(0, true, true);
    system = new SystemActor(this);
    holder = new KeyHolder(this);
    root = newActor(0, true, world.random.percent(world.outsidePercent));
    hostsKeys = host == 0 || !world.random.percent(world.keylessPercent);
  }

  /** A root starts at once. Any other actor's spawner has it started. */
  Actor newActor(int loop, boolean isRoot, boolean isOutside) {
    Address address = new Address(incarnation, 2L * everyActor.size() + (isRoot ? 1 : 0));
    Actor actor = new Actor(loops.get(loop), address, purged, isOutside);
    everyActor.add(actor);
    living.add(actor);
    if (!isRoot) {
      actor.life.restarts = world.random.percent(world.restartPercent);
      actor.bounded = world.random.percent(world.boundedPercent);
      actor.ofReleasedClass = world.random.percent(world.releasedClassPercent);
      actor.holdsForLong = world.random.percent(world.lastingPercent);
    } else if (!isOutside) {
      actor.life.start();
    }
    return actor;
  }

  /** The parties that run user code. */
  List<Actor> application() {
    return closing ? List.of() : living.subList(HIDDEN, living.size());
  }

  List<Watch> watchesOf(Actor watcher) {
    return openWatches.isEmpty()
        ? List.of()
        : openWatches.stream().filter(watch -> watch.watcher == watcher).toList();
  }

  /** What the root does for a remote spawn. The reply refob comes first, and then the argument. */
  void serveSpawn(List<Ref> request) {
    Ref child = root.spawn(world.random.below(loops.size()), request.subList(1, request.size()));
    root.tell(request.get(0), List.of(child));
    root.release(child);
    request.forEach(root::release);
  }

  void serveLookup(List<Ref> request) {
    root.tell(request.get(0), List.of(world.random.pick(root.refs)));
    request.forEach(root::release);
  }

  /** Ends every slow call, and says whether there was any. */
  boolean finishSlowCalls() {
    boolean any = !slowCalls.isEmpty();
    while (!slowCalls.isEmpty()) {
      slowCalls.remove(0).run();
    }
    return any;
  }

  /** An actor is undeployed, or outside code is cut off. */
  void remove(Actor actor, StopCause cause) {
    actor.gone = true;
    living.remove(actor);
    actor.watchers.toList().forEach(watcher -> watcher.accept(cause));
    if (closing && actor.isActor() && living.stream().noneMatch(Actor::isActor)) {
      for (Actor party : List.copyOf(living)) {
        party.stopped = true;
        party.releaseAll();
        remove(party, StopCause.SHUTDOWN);
      }
      link.post(
          () -> {
            members.close();
            member.leave(world.now);
          });
    }
  }

  boolean hasFenced(Node other) {
    return member.isLost(other.incarnation);
  }

  /** Stops every actor, and then leaves behind their Releases. */
  void close() {
    closing = true;
    region.close(this::stopActors);
  }

  private void stopActors() {
    trials.post(trials.trials::close);
    for (Actor actor : living) {
      if (actor.isActor()) {
        actor.life.stop(StopCause.SHUTDOWN);
        actor.loop.post(actor.life::finishTurn);
      } else if (actor == root) {
        actor.stopped = true;
        actor.pendingAsks.clear();
        actor.refs.clear();
      }
    }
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
    members.wake();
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
      ran |= manager.runAll();
      ran |= detector.tasks.runAll();
      ran |= trials.runAll();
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
    if (envelope instanceof Envelope.App app) {
      world.oracle.posted(app);
    }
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
    if (actor.awaitsAnswer(ask)) {
      world.oracle.givingUp(actor, ask);
      actor.failAsk(ask);
    }
  }

  // ---- Effects

  @Override
  public void transmit(String nodeId, Frame frame) {
    world.network.transmit(host, Network.host(nodeId), frame);
  }

  @Override
  public void deliver(Envelope envelope) {
    if (envelope instanceof Envelope.Stopped notice) {
      remoteWatches.stopped(notice);
      return;
    } else if (Region.isForKey(envelope)) {
      region.deliver((Envelope.App) envelope);
      return;
    } else if (envelope instanceof Envelope.App app) {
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
  public void trial(long from, TrialMessage message) {
    trials.post(() -> trials.trials.receive(from, message));
  }

  @Override
  public void shards(long from, ShardMessage message) {
    region.shards.receive(from, message);
  }

  @Override
  public void adopt(NodeSet fenced) {
    world.trace(this, "has fenced", fenced);
    detector.fenced(fenced);
    trials.post(() -> trials.trials.peers.fenced(fenced));
    int[] loopsLeft = {loops.size()};
    for (int i = 0; i < loops.size(); i++) {
      int loop = i;
      loops
          .get(loop)
          .post(
              () -> {
                actorsOn(loop).forEach(actor -> actor.facts.sendAdopts(fenced));
                if (--loopsLeft[0] == 0) {
                  trials.post(() -> link.post(() -> member.adopted(fenced)));
                }
              });
    }
  }

  @Override
  public void purge(NodeSet fenced) {
    world.trace(this, "purges", fenced);
    world.totals.purges++;
    purged = fenced;
    trials.post(() -> trials.trials.purge(fenced));
    for (int i = 0; i < loops.size(); i++) {
      int loop = i;
      loops
          .get(loop)
          .post(
              () -> {
                loops.get(loop).failed.purge(fenced);
                for (Actor actor : actorsOn(loop)) {
                  actor.watchers.purge(fenced);
                  actor.facts.purge(fenced);
                  actor.settle();
                }
              });
    }
  }

  @Override
  public void reachable(NodeSet peers) {
    reachable = peers;
    members.reachable(peers);
    region.shards.reachable(peers);
    detector.reachable(peers);
    trials.post(() -> trials.trials.peers.reachable(peers));
  }

  @Override
  public void congested(long node, boolean full) {
    // A tell that fails changes nothing, so it is the same as one that is not made.
  }

  @Override
  public void joined(long node, String name) {
    world.trace(this, "is joined by", world.node(node));
    members.joined(node, name);
    int agreed = member.formatOf(node);
    region.shards.joined(node, agreed);
    trials.post(() -> trials.trials.peers.joined(node, agreed));
  }

  @Override
  public void lost(long node, String name, LossCause cause) {
    world.oracle.lost(this, world.node(node), cause);
    members.lost(node);
    region.shards.lost(node);
    world.noteLoss(this, world.node(node));
    remoteWatches.endAll(other -> other == node, StopCause.NODE_LOST);
    if (cause != LossCause.CLOSED) {
      link.post(names::membersChanged);
    }
  }

  @Override
  public void fenced() {
    world.totals.outcasts++;
    names.fenced();
    region.shards.putOut();
    members.close();
  }

  @Override
  public void dropped(Envelope.App message, boolean transmitted) {
    if (Region.isForKey(message)) {
      region.dropped(message);
      return;
    }
    world.oracle.deadLetter(message);
    credited(message.target(), ClusterMember.weigh(message));
    if (!transmitted) {
      world.oracle.givenBack(message);
      loops.get(0).post(() -> KnowledgeSet.discard(message.carried(), this));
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
    // Only claims wait for it here, to show that safety does not depend on it.
    members.ready();
  }

  @Override
  public void left() {
    left = true;
    world.takeDown(this);
  }

  private void queue(Envelope envelope) {
    world.actor(envelope.target()).loop.enqueue(envelope);
  }

  private List<Actor> actorsOn(int loop) {
    List<Actor> actors = new ArrayList<>(living);
    actors.removeIf(actor -> actor.loop != loops.get(loop));
    return actors;
  }

  @Override
  public String toString() {
    return "node " + Long.toHexString(incarnation);
  }
}
