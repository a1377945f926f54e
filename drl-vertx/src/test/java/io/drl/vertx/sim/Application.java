package io.drl.vertx.sim;

import java.util.List;

/** Random user code, with a temper drawn for each run. */
final class Application {
  private final World world;
  private final SeededRandom random;
  private final int crowd;
  private final int growing;
  private final int holding;
  private final int asking;
  private final int releasing;
  private final int stopping;
  private final int failing;
  private final int cycling;
  private final int watching;
  private final int ticking;

  /** How many keys there are. */
  private final int keys;

  Application(World world) {
    this.world = world;
    this.random = world.random;
    crowd = random.oneOf(3, 6, 12, 24);
    growing = random.oneOf(5, 12, 22);
    holding = random.oneOf(0, 10, 40);
    asking = random.oneOf(0, 5, 15);
    releasing = random.oneOf(10, 25, 40);
    stopping = random.oneOf(0, 1, 4);
    failing = random.oneOf(0, 3, 15);
    cycling = random.oneOf(0, 40, 90);
    watching = random.oneOf(0, 4, 12);
    ticking = random.oneOf(0, 3, 10);
    keys = random.oneOf(0, 0, 2, 5);
  }

  /**
   * Has one root spawn actors all over the cluster, introduce them to each other, and keep only a
   * few. Random turns alone would take long to build a graph that crosses nodes this often.
   */
  void weave() {
    Actor root = random.pick(world.running).root;
    Node busiest = random.pick(world.running);
    for (int count = random.between(4, 12); count > 0; count--) {
      Node home = random.percent(35) ? busiest : random.pick(world.running);
      Ref spawner = root.reach(home.root);
      root.ask(spawner, List.of(), home::serveSpawn);
      root.release(spawner);
    }
    for (int name = random.below(keys + 1); name > 0; name--) {
      Node first = random.percent(60) ? busiest : random.pick(world.running);
      if (first != root.node) {
        first.system.getOrSpawn(first.root, name - 1);
        world.deliverEverything();
        forget(first.root);
      }
      root.node.system.getOrSpawn(root, name - 1);
    }
    world.deliverEverything();
    List<Ref> actors = List.copyOf(root.refs);
    for (int count = random.between(actors.size() / 2, 2 * actors.size()); count > 0; count--) {
      Ref one = random.pick(actors);
      Ref other = random.pick(actors);
      root.tell(one, List.of(other));
      if (random.percent(20)) {
        root.tell(other, List.of(one));
      }
    }
    world.deliverEverything();
    for (int count = random.below(2 * actors.size()); count > 0; count--) {
      Actor actor = random.pick(actors).actor;
      if (!actor.refs.isEmpty() && mayAct(actor)) {
        if (random.percent(2 * watching)) {
          watch(actor);
        }
        if (random.percent(4 * ticking)) {
          every(actor);
        }
        handOn(actor);
        world.deliverEverything();
      }
    }
    for (Ref each : actors) {
      if (random.percent(75)) {
        root.release(each);
      }
    }
  }

  /** Whether the code of an actor can run now, and use its references. */
  static boolean mayAct(Actor actor) {
    return actor.isAwake() && (actor.life == null || actor.life.instance().isRunning());
  }

  /** One callback of an actor that may act. */
  void turn(Actor actor) {
    for (int deeds = random.below(4); deeds > 0; deeds--) {
      act(actor);
    }
    if (!actor.pendingAsks.isEmpty() && random.percent(10)) {
      actor.failAsk(random.pick(List.copyOf(actor.pendingAsks.keySet())));
    }
    if (actor.life == null) {
      return;
    }
    actor.held = random.percent(holding);
    if (!actor.isRoot()) {
      if (actor.life.inTurn && random.percent(actor.life.restarts ? failing : stopping)) {
        actor.life.fail();
      } else if (random.percent(stopChance(actor))) {
        actor.stop();
      }
    }
    actor.life.finishTurn();
  }

  /** The stops that matter most are those that a watcher or a request for a key waits for. */
  private int stopChance(Actor actor) {
    boolean awaited =
        !actor.watchedBy.isEmpty()
            || actor.node.holder.keys.stream().anyMatch(key -> key.actor == actor);
    return awaited ? 5 + 3 * stopping : stopping / 2;
  }

  /** The JVM finds a reference unreachable, which needs no awake owner. */
  void forget(Actor actor) {
    if (!actor.refs.isEmpty()) {
      actor.release(random.pick(actor.refs));
    }
  }

  /** What befalls an actor from outside: it loses a reference, or someone undeploys it. */
  void disturb(Actor actor) {
    if (!actor.isRoot() && random.percent(4 * stopChance(actor))) {
      actor.stop();
    } else {
      forget(actor);
    }
  }

  private void watch(Actor actor) {
    List<Watch> open = actor.node.watchesOf(actor);
    if (!open.isEmpty() && random.percent(30)) {
      random.pick(open).unwatch();
    } else if (!actor.refs.isEmpty() && actor.isActor()) {
      Actor target = random.pick(actor.refs).actor;
      // User code has no reference to outside code or to a system actor.
      boolean watchable = !target.isRoot() || (target.isActor() && target == target.node.root);
      if (watchable && ((!target.isRoot() && target != actor) || random.percent(30))) {
        Watch.begin(actor, target);
      }
    }
  }

  /** Has a root ask for a key, an actor get a tick, or one that either has woken send a message. */
  void useWeakHold(Node node) {
    Actor actor = random.pick(node.application());
    if (mayAct(actor) && !actor.refs.isEmpty()) {
      actor.tell(random.pick(actor.refs), some(actor));
    } else if (!actor.tickers.isEmpty()) {
      random.pick(actor.tickers).tick();
    } else if (keys > 0) {
      node.system.getOrSpawn(node.root, random.below(keys));
    }
  }

  private void every(Actor actor) {
    if (!actor.tickers.isEmpty() && random.percent(50)) {
      random.pick(actor.tickers).cancel();
    } else if (actor.isActor()) {
      Ticker.begin(actor);
    }
  }

  private void act(Actor actor) {
    if (watching > 0 && random.percent(watching)) {
      watch(actor);
      return;
    }
    if (ticking > 0 && random.percent(ticking)) {
      every(actor);
      return;
    }
    if (keys > 0 && random.percent(actor.isRoot() ? 10 : 3)) {
      actor.node.system.getOrSpawn(actor, random.below(keys));
      return;
    }
    // A root that hoards would leave nothing to collect.
    int kept = actor.refs.size();
    if (kept > 0 && random.percent(releasing + (actor.isRoot() ? 5 * kept : 2 * kept))) {
      forget(actor);
      return;
    }
    int roll = random.below(100);
    if (kept == 0 ? random.percent(growing * 3) : roll < growing) {
      grow(actor);
    } else if (kept == 0 || (roll >= 22 && roll < 28)) {
      actor.self();
    } else if (roll < 22) {
      handOn(actor);
    } else if (roll < 33) {
      Ref via = random.pick(actor.refs);
      if (via.refob() != null) {
        actor.facts.sendInfo(via.refob());
      }
    } else if (roll < 35) {
      actor.share(random.pick(actor.refs));
    } else if (roll < 35 + asking) {
      actor.ask(random.pick(actor.refs), some(actor), null);
    } else if (roll < 65) {
      handOn(actor);
    } else if (roll < 88) {
      actor.tell(random.pick(actor.refs), some(actor));
    } else {
      // The commonest source of cycles.
      Ref via = random.pick(actor.refs);
      Ref self = actor.self();
      actor.tell(via, List.of(self));
      actor.release(self);
    }
  }

  /** Moves a refob away, which makes the long chains that a lost node breaks. */
  private void handOn(Actor actor) {
    Ref handed = random.pick(actor.refs);
    actor.tell(random.pick(actor.refs), List.of(handed));
    if (random.percent(50)) {
      actor.release(handed);
    }
  }

  private void grow(Actor actor) {
    Node home = actor.node;
    // Any node will do, even one that is long gone or that this one has never heard of.
    Node other = random.pick(random.percent(10) ? world.everyNode : world.running);
    boolean room = home.application().size() <= Math.max(2, crowd / world.running.size());
    if (other != home) {
      Ref root = actor.reach(other.root);
      int roll = random.below(10);
      if (roll < 2) {
        actor.tell(root, some(actor));
      } else {
        boolean spawn = roll < 7 && other.application().size() <= crowd;
        actor.ask(root, some(actor), spawn ? other::serveSpawn : other::serveLookup);
      }
      if (random.percent(90)) {
        actor.release(root);
      }
    } else if (room) {
      // A child that knows its parent makes a cycle, which only a verdict can end.
      List<Ref> argument = random.percent(cycling) ? List.of(actor.self()) : some(actor);
      Actor child = actor.spawn(random.below(home.loops.size()), argument).actor;
      if (actor.isActor() && random.percent(3 * watching)) {
        Watch.begin(actor, child);
      }
    }
  }

  private List<Ref> some(Actor actor) {
    List<Ref> refs = actor.refs;
    return switch (refs.isEmpty() ? 0 : random.below(4)) {
      case 0 -> List.of();
      case 3 -> List.of(random.pick(refs), random.pick(refs));
      default -> List.of(random.pick(refs));
    };
  }
}
