package io.drl.vertx.sim;

import io.drl.vertx.sim.Violation.Kind;
import java.util.List;

/** The oracle's checks of {@code getOrSpawn}. */
final class KeyOracle {
  private final World world;

  KeyOracle(World world) {
    this.world = world;
  }

  /** A predecessor counts until its {@code stop()} has completed. */
  void spawned(Key key) {
    world.trace(key.actor.node, "spawns", key);
    world.totals.keysSpawned++;
    for (Node node : world.running) {
      Key other = node.holder.find(key.name);
      if (other != null && Oracle.areLinked(node, key.actor.node)) {
        throw new Violation(Kind.DUPLICATE, key + " was spawned beside " + other.actor);
      }
    }
  }

  /** These keys were released in one step. */
  void released(List<Key> keys) {
    if (keys.isEmpty()) {
      return;
    }
    world.oracle.markLive(false);
    for (Key key : keys) {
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
      if (!node.requests.waiting.isEmpty()) {
        throw new Violation(Kind.LEAK, node.requests.waiting.get(0) + " never completed");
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
      for (Key key : node.holder.keys) {
        if (!world.oracle.isMarked(key.actor)) {
          throw new Violation(Kind.LEAK, key + " is not freed: " + key.actor.facts.snapshot());
        }
      }
    }
  }

  void checkNoLeftovers() {
    for (Node node : world.running) {
      if (node.holder.facts.size() != 0 || world.directory.lists(node)) {
        throw new Violation(Kind.LEFTOVER, "keys are left on " + node);
      }
    }
  }
}
