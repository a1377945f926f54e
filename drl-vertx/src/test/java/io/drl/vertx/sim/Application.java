package io.drl.vertx.sim;

import io.drl.vertx.impl.protocol.Owned;
import java.util.List;

/** Random user code, with a temper drawn for each run. */
final class Application {
  private final World world;
  private final Dice dice;
  private final int crowd;
  private final int holding;
  private final int asking;
  private final int releasing;
  private final int stopping;

  /** Whether actors also address nodes that their own has never heard of. */
  private final boolean hearsay;

  Application(World world, boolean hearsay) {
    this.world = world;
    this.dice = world.dice;
    this.hearsay = hearsay;
    crowd = dice.oneOf(3, 6, 12, 24);
    holding = dice.oneOf(0, 10, 40);
    asking = dice.oneOf(0, 5, 15);
    releasing = dice.oneOf(10, 25, 40);
    stopping = dice.oneOf(0, 1, 4);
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
    if (kept > 0 && dice.percent(releasing + (actor.isRoot() ? 8 * kept : 2 * kept))) {
      forget(actor);
      return;
    }
    int roll = dice.below(100);
    if (kept == 0 || roll < 22) {
      grow(actor);
    } else if (roll < 28) {
      actor.self();
    } else if (roll < 33) {
      actor.facts.sendInfo(dice.pick(actor.refs));
    } else if (roll < 35) {
      actor.share(dice.pick(actor.refs));
    } else if (roll < 35 + asking) {
      actor.ask(dice.pick(actor.refs), some(actor), Letter.Purpose.PLAIN);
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

  private void grow(Actor actor) {
    Node home = actor.node;
    Node other = dice.pick(hearsay && dice.percent(10) ? world.everyNode : world.running);
    boolean room = home.living.size() <= Math.max(2, crowd / world.running.size());
    if (other != home && (hearsay || home.reachable.contains(other.incarnation))) {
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
