package io.drl.vertx.sim;

import io.drl.vertx.impl.cluster.Settings;
import io.vertx.core.Future;
import java.util.Arrays;
import java.util.List;

/** The moves of a scripted execution. Nodes have one loop, and nothing moves unless told to. */
final class Script {
  static final int HEARTBEAT = 1_000;
  static final int GRACE = 10_000;

  final World world;
  final Network network;

  /** Starts with that many nodes, all linked. */
  Script(int nodes) {
    Settings settings = new Settings(HEARTBEAT, GRACE, true, 1 << 20);
    world = new World(new SeededRandom(1), new RunTotals(), settings, false, false);
    network = world.network;
    world.clustered = nodes > 1;
    for (int host = 0; host < nodes; host++) {
      world.open(host, 1);
    }
    world.settle();
  }

  /** One node whose actors defer refobs. In other scripts all refobs are ordinary. */
  static Script deferring() {
    Script script = new Script(1);
    script.world.deferring = true;
    return script;
  }

  Node node(int index) {
    return world.everyNode.get(index);
  }

  Actor root(int index) {
    return node(index).root;
  }

  /** Spawns a child for a root, by a remote spawn if it is to live on another node. */
  Actor spawn(Actor root, int index) {
    if (root.node == node(index)) {
      return root.spawn(0, List.of()).actor;
    }
    Ref spawner = root.reach(root(index));
    root.ask(spawner, List.of(), node(index)::serveSpawn);
    root.release(spawner);
    world.settle();
    return node(index).everyActor.get(node(index).everyActor.size() - 1);
  }

  /** The keyed actor that a caller gets with no time passing, or null if it gets none. */
  Actor getOrSpawn(Actor caller, int key) {
    Future<Actor> actor = caller.node.system.getOrSpawn(caller, key);
    caller.node.runAll();
    while (!actor.isComplete() && network.deliverAll()) {
      List.copyOf(world.running).forEach(Node::runAll);
    }
    world.checkNoFailure();
    return actor.result();
  }

  Ref ref(Actor owner, Actor target) {
    return owner.refs.stream()
        .filter(ref -> ref.actor == target)
        .findFirst()
        .orElseGet(() -> target == owner ? owner.self() : reachRoot(owner, target));
  }

  void tell(Actor sender, Actor target, Actor... carried) {
    sender.tell(ref(sender, target), Arrays.stream(carried).map(c -> ref(sender, c)).toList());
  }

  void drop(Actor owner, Actor... targets) {
    for (Actor target : targets) {
      owner.release(ref(owner, target));
    }
  }

  /** Runs each node's threads until they have no work, and lets its actors go idle. */
  void run(int... indexes) {
    for (int index : indexes) {
      do {
        node(index).runAll();
      } while (world.endWork(node(index)));
      world.checkNoFailure();
    }
  }

  /** Has one node transmit what it has, and the other receive and handle it. */
  void deliver(int from, int to) {
    run(from);
    network.deliver(node(from), node(to));
    run(to);
  }

  /** Has every idle actor of a node take a snapshot, and acts on the verdicts. */
  void collect(int index) {
    run(index);
    node(index).living.forEach(Actor::publish);
    node(index).detector.work();
    run(index);
  }

  /** Makes one move: a task of one thread, the end of a node's turns, one frame, or else 5 ms. */
  void step() {
    for (Node node : world.running) {
      if (node.loops.get(0).run(1)
          || node.trials.run(1)
          || node.manager.run(1)
          || node.runLink(1)
          || world.endWork(node)) {
        world.checkNoFailure();
        return;
      }
    }
    if (!network.deliverOldest()) {
      world.timers.advance(5);
    }
  }

  /** Has a root wake an actor, which then stays in that turn. */
  void wake(Actor root, Actor actor) {
    tell(root, actor);
    actor.node.runAll();
  }

  /** Crashes a node, with the frames that it has on their way. */
  void lose(int index) {
    world.crash(node(index));
    network.loseFramesFrom(node(index));
  }

  void declare(int observer, int lost) {
    world.oracle.suspicionAllowed = true;
    node(observer).member.declareLost(node(lost).incarnation);
    node(observer).flush();
  }

  /** Cuts or mends the network between two hosts, in both directions. */
  void cut(int one, int other, boolean cut) {
    network.cut[node(one).host][node(other).host] = cut;
    network.cut[node(other).host][node(one).host] = cut;
  }

  /**
   * Lets time pass, with traffic and collection, but with the network and the lists as they are.
   */
  void pass(long millis) {
    for (long end = world.now + millis; world.now < end; world.now += HEARTBEAT / 10) {
      world.timers.advance(HEARTBEAT / 10);
      do {
        for (Node node : List.copyOf(world.running)) {
          collect(world.everyNode.indexOf(node));
        }
      } while (network.deliverAll());
    }
  }

  private static Ref reachRoot(Actor owner, Actor target) {
    if (!target.isRoot()) {
      throw new IllegalStateException(owner + " has no refob to " + target);
    }
    return owner.reach(target);
  }
}
