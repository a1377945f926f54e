package io.drl.vertx.sim;

import io.drl.vertx.sim.Violation.Kind;
import java.util.List;

/** The oracle's checks of {@code getOrSpawn}. */
final class KeyOracle {
  private final World world;

  KeyOracle(World world) {
    this.world = world;
  }

  /**
   * A predecessor counts until it is undeployed. The library keeps this promise only while the map
   * shows each holder's entry to every claimer: see {@link KnownKeyFaultsTest}.
   */
  void spawned(KeyEntry key) {
    Node claimer = key.actor.node;
    world.trace(claimer, "spawns", key);
    world.totals.keysSpawned++;
    for (Node node : world.running) {
      KeyEntry other = node.holder.find(key.key);
      if (other != null && Oracle.areLinked(node, claimer)) {
        boolean known =
            world.map.hasHidden(key.key.toName())
                || node.member.isFenced()
                || claimer.member.isFenced();
        if (world.strictKeys || !known) {
          // The claim would take an exception for a failure of the factory.
          world.failure = new Violation(Kind.DUPLICATE, key + " was spawned beside " + other.actor);
        }
        world.totals.keysDoubled++;
      }
    }
  }

  /** These keys were released in one step. */
  void released(List<KeyEntry> keys) {
    if (keys.isEmpty()) {
      return;
    }
    world.oracle.markLive(false);
    for (KeyEntry key : keys) {
      world.trace(key.actor.node, "releases", key);
      world.totals.keysReleased++;
      if (!key.lingered || world.oracle.isMarked(key.actor)) {
        throw new Violation(Kind.UNSAFE, key + " was released but is still in use");
      }
    }
  }

  // ---- Once the world has settled

  void checkRequests() {
    for (Node node : world.running) {
      if (node.system.unanswered > 0) {
        throw new Violation(Kind.LEAK, "a request for a key never completed on " + node);
      }
    }
  }

  /**
   * After the trials, a key stays only if a root, an awake actor or another node's key reaches its
   * actor. Without the first two, each such key thus hangs on a cycle of keys that spans nodes.
   */
  void checkNoFreeKeys() {
    for (Node node : world.running) {
      if (!node.holder.keys.isEmpty()) {
        world.oracle.markLive(true, other -> other != node);
      }
      for (KeyEntry key : node.holder.keys) {
        if (!world.oracle.isMarked(key.actor)) {
          throw new Violation(Kind.LEAK, key + " is not freed: " + Oracle.describe(key.actor));
        }
      }
    }
  }

  void checkNoLeftovers() {
    for (Node node : world.running) {
      if (!node.holder.keys.isEmpty() || (!world.map.hasFailed() && world.map.lists(node))) {
        throw new Violation(Kind.LEFTOVER, "keys are left on " + node);
      }
    }
  }
}
