package io.drl.vertx.sim;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.impl.cluster.Settings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A whole cluster that moves only when told to, by a {@link Run} or by a script. */
final class World {
  private static final boolean TRACE = Boolean.getBoolean("sim.trace");

  /** Far more rounds than any settling needs. */
  private static final int MOST_ROUNDS = 20_000;

  /** Beside a node of format 2, how many trials in a row that free nothing show that none will. */
  private static final int MOST_POLLS = 12;

  final SeededRandom random;
  final RunTotals totals;
  final Settings settings;
  final boolean heuristic;
  final boolean parentForm;
  final Network network = new Network(this);
  final Oracle oracle = new Oracle(this);
  final WatchOracle watchOracle = new WatchOracle(this);
  final KeyOracle keyOracle = new KeyOracle(this);
  final HoldOracle holdOracle = new HoldOracle(this);
  final ShardOracle shardOracle = new ShardOracle(this);
  final ClusterMap map = new ClusterMap(this);
  final Timers timers = new Timers();
  final List<Node> everyNode = new ArrayList<>();
  final List<Node> running = new ArrayList<>();

  /** The pairs of which the later node was not told of the earlier one. */
  private final Set<Set<Node>> strangers = new HashSet<>();

  /** Whether the loops run their tasks in any order. */
  boolean reordered;

  /** Whether nodes claim their keys in the cluster manager's map. */
  boolean clustered;

  /** What went wrong inside a future's callback, where it cannot be thrown. */
  RuntimeException failure;

  /** The shares of actors that restart or have a capacity, and of nodes that host no keys. */
  int restartPercent;

  int boundedPercent;
  int keylessPercent;

  /** The shares of actors whose remote watches keep them, and whose pins are lasting ones. */
  int releasedClassPercent;

  int lastingPercent;

  /** The chances that a call is slow, that a start fails, and that stop() uses a reference. */
  int slowPercent;

  int failingPercent;
  int lastWordsPercent;

  /** Whether actors defer refobs as the runtime does. If not, all refobs are ordinary. */
  boolean deferring;

  /** The share of nodes whose root is outside code and not an actor. */
  int outsidePercent;

  /** The share of nodes that have the wire format of a release, or a longer heartbeat interval. */
  int oldPercent;

  int calmPercent;

  /** How many more times every ticker ticks while the world settles. */
  int ticksToCome;

  long now;

  World(
      SeededRandom random,
      RunTotals totals,
      Settings settings,
      boolean heuristic,
      boolean parentForm) {
    this.random = random;
    this.totals = totals;
    this.settings = settings;
    this.heuristic = heuristic;
    this.parentForm = parentForm;
  }

  Settings settingsOfANewNode() {
    long heartbeat = settings.heartbeatInterval();
    boolean old = oldPercent > 0 && random.percent(oldPercent);
    // Format 1 does not tell the interval, so it has to be the same there.
    boolean calm = oldPercent == 0 && calmPercent > 0 && random.percent(calmPercent);
    return new Settings(
        calm ? 4 * heartbeat : heartbeat,
        settings.nodeLossGrace(),
        settings.nodeLossRecovery(),
        settings.linkBufferSize(),
        old ? random.between(1, 2) : settings.format());
  }

  boolean isSlow() {
    return slowPercent > 0 && random.percent(slowPercent);
  }

  boolean startFails() {
    return failingPercent > 0 && random.percent(failingPercent);
  }

  void checkNoFailure() {
    if (failure != null) {
      throw failure;
    }
  }

  /** Opens a system on a host that has none running. */
  Node open(int host, int loops) {
    // Random high bits decide the order of incarnations, and the low byte finds the node.
    long incarnation = ((random.bits() | 0x100) & ~0xFFL) | everyNode.size();
    Node node = new Node(this, incarnation, host, loops);
    trace(node, "opens on host", host);
    everyNode.add(node);
    running.add(node);
    network.listener[host] = node;
    network.poll(host);
    return node;
  }

  void crash(Node node) {
    trace(node, "crashes", "");
    takeDown(node);
    network.listener[node.host] = null;
  }

  void takeDown(Node node) {
    node.down = true;
    running.remove(node);
  }

  /** Notes the earlier nodes that a node neither finds on its list nor has heard of. */
  void noteStrangers(Node reader) {
    for (Node earlier : running.subList(0, Math.max(0, running.indexOf(reader)))) {
      if (reader.lastListed != null
          && !reader.lastListed.contains(Network.id(earlier.host))
          && !reader.member.isPeer(earlier.incarnation)) {
        strangers.add(Set.of(reader, earlier));
      }
    }
  }

  /** A node that loses another waits for nobody under that one's id, where a successor may run. */
  void noteLoss(Node observer, Node lost) {
    Node successor = network.listener[lost.host];
    if (successor != null
        && successor != lost
        && successor != observer
        && !observer.member.isPeer(successor.incarnation)) {
      strangers.add(Set.of(observer, successor));
    }
  }

  /**
   * Whether two nodes must never both have an actor for a key: neither missed or lost the other.
   */
  boolean shareKeys(Node one, Node other) {
    return one == other
        || (Oracle.areLinked(one, other) && !strangers.contains(Set.of(one, other)));
  }

  Node node(long incarnation) {
    return everyNode.get((int) (incarnation & 0xFF));
  }

  Actor actor(Address address) {
    return node(address.node()).everyActor.get((int) (address.serial() >> 1));
  }

  /** Ends all faults and all work, and checks that exactly the garbage goes. */
  void drain() {
    new Drain(this).run();
  }

  /** Heals the network, lets every actor go idle, and runs until nothing more happens. */
  void settle() {
    network.heal();
    failingPercent = 0;
    long freed = -1;
    long pollsEndAt = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      boolean busy = false;
      for (Node node : List.copyOf(running)) {
        busy |= node.runAll();
        if (!node.down) {
          busy |= restActors(node);
          busy |= node.detector.work();
        }
      }
      checkNoFailure();
      if (!network.deliverAll() && !busy) {
        if (!isAtRest()) {
          letTimePass();
        } else if (freed != totals.freed()) {
          freed = totals.freed();
          pollsEndAt = trialsBegun() + (long) MOST_POLLS * running.size();
        } else if ((mayPoll() && trialsBegun() > pollsEndAt && timers.areAllOf(TrialThread.class))
            || !timers.skipAhead()) {
          return;
        } else if (ticksToCome > 0 && random.percent(30)) {
          ticksToCome--;
          tickAll();
        }
      }
    }
    throw new Violation(Violation.Kind.MEMBERSHIP, "the cluster never came to rest");
  }

  /** A node of format 2 takes no marks, so what its actors keep is tried again and again. */
  boolean mayPoll() {
    return running.size() > 1 && running.stream().anyMatch(node -> node.format == 2);
  }

  long trialsBegun() {
    return everyNode.stream().mapToLong(node -> node.trials.trials.begun()).sum();
  }

  /** Lets a period of every ticker pass, and says whether there is any. */
  boolean tickAll() {
    List<Ticker> all =
        running.stream()
            .flatMap(node -> node.living.stream())
            .flatMap(actor -> actor.tickers.stream())
            .toList();
    all.forEach(Ticker::tick);
    return !all.isEmpty();
  }

  /** Runs every thread and delivers every frame, but lets no actor go idle and no time pass. */
  void deliverEverything() {
    do {
      List.copyOf(running).forEach(Node::runAll);
    } while (network.deliverAll());
  }

  void trace(Object who, String does, Object what) {
    if (TRACE) {
      System.out.println(now + " " + who + " " + does + " " + what);
    }
  }

  /** Ends the turns and the holds of a node's actors, and says whether there was any. */
  boolean endWork(Node node) {
    boolean any = node.finishSlowCalls();
    for (int i = node.living.size() - 1; i >= 0; i--) {
      Actor actor = node.living.get(i);
      if (actor.isActor() && (actor.held || actor.life.inTurn)) {
        any = true;
        actor.held = false;
        actor.life.finishTurn();
      }
    }
    return any;
  }

  private boolean restActors(Node node) {
    boolean any = endWork(node);
    for (Actor actor : node.living) {
      any |= deferring && actor.listAll();
      if (actor.changed) {
        any = true;
        actor.publish();
      }
    }
    return any;
  }

  private void letTimePass() {
    long next = Long.MAX_VALUE;
    for (Node node : running) {
      next = Math.min(next, node.tickAt());
      network.poll(node.host);
      for (Node other : everyNode) {
        if (other.down && !settings.nodeLossRecovery() && !node.hasFenced(other)) {
          node.link.post(() -> node.member.declareLost(other.incarnation));
        }
      }
    }
    // Timers fire late as well, which gathers the ticks of several nodes into one round.
    now = Math.max(now, next) + settings.heartbeatInterval() / 4;
    timers.advance(settings.heartbeatInterval());
  }

  /** Whether any two running nodes are linked both ways or fenced both ways, with all said. */
  private boolean isAtRest() {
    for (Node node : running) {
      if (node.closing
          || !node.member.isAtRest()
          || (clustered && !node.member.membership(true).complete())) {
        return false;
      }
      int linked = 0;
      for (Node other : running) {
        if (node.reachable.contains(other.incarnation)) {
          linked++;
        } else if (other != node && !(node.hasFenced(other) && other.hasFenced(node))) {
          return false;
        }
      }
      NodeSet members = node.member.members();
      if (members.size() != linked + 1) {
        return false;
      }
    }
    return true;
  }
}
