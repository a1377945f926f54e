package io.drl.vertx.sim;

import io.drl.vertx.sim.Violation.Kind;

/** The oracle's checks of {@code getOrSpawn}. */
final class KeyOracle {
  private final World world;

  KeyOracle(World world) {
    this.world = world;
  }

  /** A predecessor counts until it is undeployed. */
  void spawned(KeyEntry key) {
    Node claimer = key.actor.node;
    world.trace(claimer, "spawns", key);
    world.totals.keysSpawned++;
    // A node that was known only by a reference is forgotten once it has been silent for the grace.
    world.running.forEach(world::noteStrangers);
    for (Node node : world.running) {
      KeyEntry other = node.holder.find(key.key);
      if (other != null && world.shareKeys(node, claimer)) {
        // The claim would take an exception for a failure of the factory.
        world.failure = new Violation(Kind.DUPLICATE, key + " was spawned beside " + other.actor);
      }
      world.totals.keysDoubled += other != null && Oracle.areLinked(node, claimer) ? 1 : 0;
    }
  }

  void released(KeyEntry key) {
    world.totals.keysReleased++;
    if (!key.lingered) {
      throw new Violation(Kind.UNSAFE, key + " was released though it has just been asked for");
    }
    world.holdOracle.givenUp(key.actor, key);
  }

  // ---- Once the world has settled

  void checkRequests() {
    for (Node node : world.running) {
      if (node.member.isFenced() && !node.holder.keys.isEmpty()) {
        throw new Violation(Kind.DUPLICATE, node + " is put out, and has keys");
      }
      if (node.system.unanswered > 0) {
        throw new Violation(Kind.LEAK, "a request for a key never completed on " + node);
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
