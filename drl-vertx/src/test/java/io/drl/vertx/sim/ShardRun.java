package io.drl.vertx.sim;

import io.drl.vertx.impl.cluster.Settings;
import java.util.ArrayList;
import java.util.List;

/** One random execution of key references: messages to a few keys, while nodes come and go. */
final class ShardRun {

  private static final int HEARTBEAT = 400;

  private final boolean orderly;
  private final SeededRandom random;
  private final World world;
  private final Faults faults;
  private final int hosts;
  private final List<String> keys = new ArrayList<>();
  private final int steps;
  private final int trouble;
  private final int linger;
  private final int maxLive;
  private final int pinningPercent;
  private int step;

  ShardRun(boolean orderly, long seed, RunTotals totals) {
    this.orderly = orderly;
    random = new SeededRandom(2 * seed + (orderly ? 0 : 1));
    Settings settings =
        new Settings(HEARTBEAT, random.between(1, 3) * (long) HEARTBEAT, true, 1 << 20);
    world = new World(random, totals, settings, false, false);
    world.clustered = true;
    world.shardOracle.orderly = orderly;
    world.slowPercent = random.oneOf(0, 10, 40);
    world.network.encoded = random.percent(10);
    hosts = random.oneOf(2, 3, 3, 3, 4, 4, 5, random.between(6, 8));
    faults = new Faults(world, hosts, !orderly && random.percent(60), false);
    steps = random.between(100, random.percent(5) ? 8_000 : 2_000);
    trouble = orderly ? random.oneOf(0, 2, 10) : random.oneOf(0, 2, 10, 25);
    linger = random.oneOf(0, 20, 300, 100_000);
    maxLive = random.oneOf(0, 0, 2);
    pinningPercent = random.oneOf(0, 1, 5);
    // "Aa" and "BB" have one hash code, so keys come in pairs that share a shard.
    for (int pair = random.oneOf(1, 2, 6); pair > 0; pair--) {
      int number = random.below(10_000);
      keys.addAll(List.of("Aa" + number, "BB" + number));
    }
    world.open(0, random.between(1, 3)).region.host(linger, maxLive);
    world.network.heal();
    open(1);
  }

  /** Plays the run, and throws if anything goes wrong. */
  void play() {
    if (random.percent(50)) {
      world.settle();
    }
    world.failingPercent = orderly ? 0 : random.oneOf(0, 0, 10);
    for (; step < steps && !world.running.isEmpty(); step++) {
      if (random.below(1_000) < 8) {
        mishap();
      } else {
        step();
      }
    }
    settle();
    // Whatever has happened, every key answers again.
    List<KeyedRecord> last = new ArrayList<>();
    for (Node node : world.running) {
      if (ShardOracle.isHost(node)) {
        keys.forEach(key -> last.add(node.region.tell(key, 0)));
      }
    }
    settle();
    last.stream()
        .filter(record -> !record.handled)
        .forEach(
            record -> {
              throw new Violation(
                  Violation.Kind.DELIVERY, record + " was not handled: " + record.refusal);
            });
    world.running.forEach(node -> node.region.actors.forEach(KeyedActor::unpin));
    settle();
  }

  private void settle() {
    world.settle();
    world.shardOracle.checkMessages();
    world.shardOracle.checkShards();
  }

  private void mishap() {
    if (!orderly) {
      if (random.percent(40)) {
        faults.severe();
      } else {
        faults.mild(step);
      }
    } else if (random.percent(50)) {
      open(random.below(hosts));
    } else {
      Node node = random.pick(world.running);
      if (world.running.stream().noneMatch(other -> other.closing)
          && world.running.stream().anyMatch(other -> other != node && isKnownHost(other, node))) {
        node.close();
      }
    }
  }

  /** Whether a node has shards, which shows that the other has heard that it takes its share. */
  private static boolean isKnownHost(Node host, Node to) {
    return host.region.shards.statistics().shards() > 0
        && to.member.members().contains(host.incarnation);
  }

  private void open(int host) {
    Node there = world.network.listener[host];
    if ((there == null || there.down) && world.everyNode.size() < 16) {
      world.open(host, random.between(1, 3));
      world.network.heal();
    }
  }

  private void step() {
    world.timers.advance(orderly ? random.below(10) / 8 : random.below(12));
    for (int frames = 1 + world.network.backlog() / 4; frames > 0; frames--) {
      world.network.deliverOne(trouble, step);
    }
    world.now += orderly ? random.below(2) : random.percent(4) ? random.below(HEARTBEAT / 4) : 0;
    if (world.running.isEmpty()) {
      return;
    }
    Node node = random.pick(world.running);
    if (node.pausedUntil > step) {
      return;
    }
    if (!node.closing) {
      useKeys(node);
    }
    if (!node.slowCalls.isEmpty() && random.percent(20)) {
      node.slowCalls.remove(random.below(node.slowCalls.size())).run();
    }
    for (TaskQueue thread : node.loops) {
      if (isScheduled(thread)) {
        thread.run(random.between(1, 12));
      }
    }
    node.trials.runAll();
    node.manager.runAll();
    if (isScheduled(node.link)) {
      node.runLink(random.between(1, 24));
    }
  }

  private void useKeys(Node node) {
    // Some nodes host the type late, and every fourth host never does.
    if (!node.region.hosts && node.host % 4 != 3 && random.percent(10)) {
      node.region.host(linger, maxLive);
    }
    for (int burst = random.percent(25) ? random.oneOf(1, 1, 4) : 0; burst > 0; burst--) {
      node.region.tell(
          random.pick(keys), orderly || random.percent(80) ? 0 : random.between(1, 300));
    }
    if (!node.region.actors.isEmpty()) {
      KeyedActor actor = random.pick(node.region.actors);
      if (random.percent(pinningPercent)) {
        actor.pinned = true;
      } else if (random.percent(2)) {
        actor.unpin();
      } else if (random.percent(2)) {
        actor.stopSelf();
      }
    }
  }

  private boolean isScheduled(TaskQueue tasks) {
    if (random.below(100) == 0) {
      tasks.stalledUntil = step + random.below(60);
    }
    return tasks.stalledUntil <= step && random.percent(75);
  }
}
