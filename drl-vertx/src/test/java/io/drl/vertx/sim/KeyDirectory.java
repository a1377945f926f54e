package io.drl.vertx.sim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The cluster manager's map from a key to its holders. Each call is atomic.
 *
 * <p>A claim leaves in place the holders that the claimer has fenced. They may still be running,
 * and a third node that is linked to one must find it there once the claimer is gone.
 */
final class KeyDirectory {
  private final Map<Integer, List<Node>> holders = new HashMap<>();

  /** The holder that counts for the claimer, which becomes that holder if there is none. */
  Node claim(int name, Node claimer) {
    List<Node> nodes = holders.computeIfAbsent(name, any -> new ArrayList<>());
    nodes.removeIf(node -> node.down);
    for (Node node : nodes) {
      if (!claimer.hasFenced(node)) {
        return node;
      }
    }
    nodes.add(claimer);
    return claimer;
  }

  void remove(int name, Node holder) {
    holders.get(name).remove(holder);
  }

  boolean lists(Node node) {
    return holders.values().stream().anyMatch(nodes -> nodes.contains(node));
  }
}
