package io.drl.vertx.sim;

import java.util.Arrays;

/** Random mishaps of the network, the cluster manager and whole nodes. */
final class Faults {
  private static final int MOST_INCARNATIONS = 16;

  private final World world;
  private final Network network;
  private final SeededRandom random;
  private final int hosts;

  /** Whether running nodes are suspected too. Without that, a run checks that none is fenced. */
  private final boolean suspicion;

  /** Whether the cluster manager's map loses entries and splits. */
  private final boolean badMap;

  Faults(World world, int hosts, boolean suspicion, boolean badMap) {
    this.badMap = badMap;
    this.world = world;
    this.network = world.network;
    this.random = world.random;
    this.hosts = hosts;
    this.suspicion = suspicion;
    world.oracle.suspicionAllowed = suspicion;
  }

  /** Trouble that costs no node: partitions of every shape, their end, pauses and joins. */
  void mild(int step) {
    int host = random.below(hosts);
    int other = random.below(hosts);
    switch (random.below(8)) {
      case 0 -> network.cut[host][other] = true;
      case 1 -> split(1 << host, random.percent(50));
      case 2 -> split(random.below(1 << hosts), random.percent(70));
      case 3 -> random.pick(world.running).pausedUntil = step + random.below(200);
      case 4, 5 -> open(host);
      default -> {
        Arrays.stream(network.cut).forEach(row -> Arrays.fill(row, false));
        world.map.merge();
      }
    }
  }

  /** Crashes, closes, restarts and suspicion. */
  void severe() {
    Node node = random.pick(world.running);
    Node other = random.pick(world.everyNode);
    int roll = random.below(10);
    if (badMap && random.percent(30)) {
      upsetMap(node);
    } else if (roll < 4 && world.running.size() > 1) {
      crash(node);
      if (world.running.size() > 2 && random.percent(40)) {
        crash(random.pick(world.running));
      }
    } else if (roll < 6 && !node.closing && world.running.size() > 1) {
      node.close();
    } else if (roll < 8 && suspicion) {
      suspect(node, other);
    } else {
      for (Node lost : world.everyNode) {
        if (lost.down && random.percent(60)) {
          declare(node, lost);
        }
      }
    }
  }

  /** A member that runs no Vert.x is lost with its entries, or a node wakes from a long pause. */
  private void upsetMap(Node node) {
    if (random.percent(40)) {
      world.map.lose(50);
      return;
    }
    world.map.split(1 << node.host, random.oneOf(0, 50, 100));
    for (int other = 0; other < hosts && suspicion; other++) {
      network.list(node.host, other, other == node.host);
      network.list(other, node.host, other == node.host);
    }
  }

  private void crash(Node node) {
    world.crash(node);
    if (badMap) {
      world.map.lose(30);
    }
    if (random.percent(50)) {
      network.loseFramesFrom(node);
    }
    if (random.percent(25)) {
      open(node.host);
      return;
    }
    for (int observer = 0; observer < hosts; observer++) {
      if (random.percent(70)) {
        network.list(observer, node.host, false);
      }
    }
    if (random.percent(60)) {
      // Brings the recovery forward, to where it meets the traffic that the crash interrupted.
      declare(random.pick(world.running), node);
    }
  }

  private void suspect(Node node, Node other) {
    switch (random.below(4)) {
      case 0 -> declare(node, other);
      case 1 -> {
        declare(node, other);
        declare(other, node);
      }
      default -> {
        network.cut[other.host][node.host] = true;
        network.list(node.host, other.host, false);
      }
    }
  }

  private void declare(Node node, Node lost) {
    if (node != lost) {
      node.link.post(() -> node.member.declareLost(lost.incarnation));
    }
  }

  private void split(int side, boolean bothWays) {
    boolean dropped = suspicion && random.percent(50);
    if (dropped && badMap) {
      world.map.split(side, 70);
    }
    for (int one = 0; one < hosts; one++) {
      for (int other = 0; other < hosts; other++) {
        if ((side >> one & 1) == 1 && (side >> other & 1) == 0) {
          network.cut[one][other] = true;
          network.cut[other][one] |= bothWays;
          if (dropped) {
            network.list(one, other, false);
            network.list(other, one, false);
          }
        }
      }
    }
  }

  /** Opens a system on a free host. A newcomer's list may be short, if that can do it no harm. */
  void open(int host) {
    Node there = network.listener[host];
    if ((there != null && !there.down) || world.everyNode.size() >= MOST_INCARNATIONS) {
      return;
    }
    for (int other = 0; other < hosts; other++) {
      boolean up = network.listener[other] != null;
      network.list(host, other, up && (!suspicion || random.percent(70)));
      network.list(other, host, !suspicion || random.percent(70));
    }
    if (!world.running.isEmpty() && random.percent(30)) {
      int stranger = random.pick(world.running).host;
      network.cut[host][stranger] = true;
      network.cut[stranger][host] = true;
    }
    world.open(host, random.between(1, 3));
  }
}
