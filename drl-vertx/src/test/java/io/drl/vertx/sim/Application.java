package io.drl.vertx.sim;

import io.drl.vertx.impl.protocol.Owned;
import java.util.List;

/** Random user code, with a temper drawn for each run. */
final class Application {
  private final World world;
  private final Dice dice;
  private final int crowd;
  private final int growing;
  private final int holding;
  private final int asking;
  private final int releasing;
  private final int stopping;

  Application(World world) {
    this.world = world;
    this.dice = world.dice;
    crowd = dice.oneOf(3, 6, 12, 24);
    growing = dice.oneOf(5, 12, 22);
    holding = dice.oneOf(0, 10, 40);
    asking = dice.oneOf(0, 5, 15);
    releasing = dice.oneOf(10, 25, 40);
    stopping = dice.oneOf(0, 1, 4);
  }

  /**
   * Has one root spawn actors all over the cluster, introduce them to each other, and keep only a
   * few. Random turns alone would take long to build a graph that crosses nodes this often.
   */
  void weave() {
    Actor root = dice.pick(world.running).root;
    Node busiest = dice.pick(world.running);
    for (int count = dice.between(4, 12); count > 0; count--) {
      Owned spawner = root.reach((dice.percent(35) ? busiest : dice.pick(world.running)).root);
      root.ask(spawner, List.of(), Letter.Purpose.SPAWN);
      root.release(spawner);
    }
    world.deliverEverything();
    List<Owned> actors = List.copyOf(root.refs);
    for (int count = dice.between(actors.size() / 2, 2 * actors.size()); count > 0; count--) {
      Owned one = dice.pick(actors);
      Owned other = dice.pick(actors);
      root.tell(one, List.of(other));
      if (dice.percent(20)) {
        root.tell(other, List.of(one));
      }
    }
    world.deliverEverything();
    for (int count = dice.below(2 * actors.size()); count > 0; count--) {
      Actor actor = world.actor(dice.pick(actors).refob().target());
      if (!actor.refs.isEmpty()) {
        handOn(actor);
        world.deliverEverything();
      }
    }
    for (Owned each : actors) {
      if (dice.percent(75)) {
        root.release(each);
      }
    }
  }

  /** One callback of an awake actor. */
  void turn(Actor actor) {
    actor.mailbox = Math.max(0, actor.mailbox - 1);
    for (int deeds = dice.below(4); deeds > 0; deeds--) {
      act(actor);
    }
    actor.held = dice.percent(holding);
    if (!actor.pendingAsks.isEmpty() && dice.percent(10)) {
      actor.endAsk(dice.pick(actor.pendingAsks));
    }
    if (actor != actor.node.root && dice.percent(stopping)) {
      actor.stop();
    }
  }

  /** The JVM finds a reference unreachable, which needs no awake owner. */
  void forget(Actor actor) {
    if (!actor.refs.isEmpty()) {
      actor.release(dice.pick(actor.refs));
    }
  }

  private void act(Actor actor) {
    // A root that hoards would leave nothing to collect.
    int kept = actor.refs.size();
    if (kept > 0 && dice.percent(releasing + (actor.isRoot() ? 5 * kept : 2 * kept))) {
      forget(actor);
      return;
    }
    int roll = dice.below(100);
    if (kept == 0 ? dice.percent(growing * 3) : roll < growing) {
      grow(actor);
    } else if (kept == 0 || (roll >= 22 && roll < 28)) {
      actor.self();
    } else if (roll < 22) {
      handOn(actor);
    } else if (roll < 33) {
      actor.facts.sendInfo(dice.pick(actor.refs));
    } else if (roll < 35) {
      actor.share(dice.pick(actor.refs));
    } else if (roll < 35 + asking) {
      actor.ask(dice.pick(actor.refs), some(actor), Letter.Purpose.PLAIN);
    } else if (roll < 65) {
      handOn(actor);
    } else if (roll < 88) {
      actor.tell(dice.pick(actor.refs), some(actor));
    } else {
      // The commonest source of cycles.
      Owned via = dice.pick(actor.refs);
      Owned self = actor.self();
      actor.tell(via, List.of(self));
      actor.release(self);
    }
  }

  /** Moves a refob away, which makes the long chains that a lost node breaks. */
  private void handOn(Actor actor) {
    Owned handed = dice.pick(actor.refs);
    actor.tell(dice.pick(actor.refs), List.of(handed));
    if (handed.isActive() && dice.percent(50)) {
      actor.release(handed);
    }
  }

  private void grow(Actor actor) {
    Node home = actor.node;
    // Any node will do, even one that is long gone or that this one has never heard of.
    Node other = dice.pick(dice.percent(10) ? world.everyNode : world.running);
    boolean room = home.living.size() <= Math.max(2, crowd / world.running.size());
    if (other != home) {
      Owned root = actor.reach(other.root);
      int roll = dice.below(10);
      if (roll < 2) {
        actor.tell(root, some(actor));
      } else {
        boolean spawn = roll < 7 && other.living.size() <= crowd;
        actor.ask(root, some(actor), spawn ? Letter.Purpose.SPAWN : Letter.Purpose.LOOKUP);
      }
      if (dice.percent(90)) {
        actor.release(root);
      }
    } else if (room) {
      actor.spawn(dice.below(home.loops.size()), some(actor));
    }
  }

  private List<Owned> some(Actor actor) {
    List<Owned> refs = actor.refs;
    return switch (refs.isEmpty() ? 0 : dice.below(4)) {
      case 0 -> List.of();
      case 3 -> List.of(dice.pick(refs), dice.pick(refs));
      default -> List.of(dice.pick(refs));
    };
  }
}
