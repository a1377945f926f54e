package io.drl.vertx.sim;

import io.drl.vertx.codecs.TrialMessage;
import io.drl.vertx.sim.Violation.Kind;
import java.util.List;

/**
 * The oracle's checks of weak holds: keys that have lingered, tickers, and watches on other nodes.
 */
final class HoldOracle {
  private final World world;

  HoldOracle(World world) {
    this.world = world;
  }

  void givenUp(Actor actor, Object hold) {
    world.trace(actor, "gives up", hold);
    world.oracle.markLive(false, node -> false, List.of());
    if (world.oracle.isMarked(actor)) {
      throw new Violation(
          Kind.UNSAFE, actor + " gave up " + hold + ", but more than weak holds can reach it");
    }
    actor.hasGivenUp = true;
  }

  /** Whatever one holder has done, no other may go on to use a hold that can reach the actor. */
  void woken(Actor actor) {
    if (actor.hasGivenUp) {
      throw new Violation(Kind.UNSAFE, actor + " is woken after a weak hold on it was given up");
    }
  }

  void gotUncounted(Actor actor) {
    if (actor.stopped) {
      throw new Violation(Kind.UNSAFE, "a tick or a notice reached the stopped " + actor);
    }
  }

  // ---- Once the world has settled

  /**
   * No hold is left that only weak holds can reach. Beside a released node, those of other nodes
   * count as keepers, and so does each refob over a link of format 1.
   */
  void checkNoFreeHolds() {
    boolean mixed =
        world.running.stream().anyMatch(node -> node.format < TrialMessage.FIRST_FORMAT);
    List<Actor> beyondFormatOne =
        world.running.stream()
            .flatMap(node -> node.living.stream())
            .flatMap(
                owner ->
                    owner
                        .acquaintances()
                        .filter(
                            target ->
                                target.node != owner.node
                                    && Math.min(target.node.format, owner.node.format) == 1))
            .toList();
    for (Node node : world.running) {
      List<Actor> held = node.living.stream().filter(Actor::hasWeakHold).toList();
      if (!held.isEmpty()) {
        world.oracle.markLive(true, other -> mixed && other != node, beyondFormatOne);
      }
      for (Actor actor : held) {
        if (!world.oracle.isMarked(actor)) {
          throw new Violation(Kind.LEAK, "only weak holds keep " + Oracle.describe(actor));
        }
      }
    }
  }

  /** No trial waits, and ticks that change nothing begin none. */
  void checkAtRest() {
    if (world.mayPoll()) {
      return;
    }
    long before = world.trialsBegun();
    if (world.tickAll()) {
      world.settle();
    }
    if (world.trialsBegun() != before
        || !world.running.stream().allMatch(node -> node.trials.trials.isAtRest())) {
      throw new Violation(Kind.LEFTOVER, "trials run though nothing changes");
    }
  }
}
