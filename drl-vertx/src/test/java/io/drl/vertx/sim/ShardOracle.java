package io.drl.vertx.sim;

import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.impl.sharding.ShardStatistics;
import io.drl.vertx.sim.Violation.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The oracle's checks of key references. */
final class ShardOracle {

  /** Whether nodes only join, and close one at a time, so that nothing may be lost or fail. */
  boolean orderly = true;

  private final World world;
  private final List<KeyedRecord> records = new ArrayList<>();

  /** The latest message that was handled, by sender, key and, where nodes split, receiver. */
  private final Map<List<Object>, Integer> latest = new HashMap<>();

  ShardOracle(World world) {
    this.world = world;
  }

  KeyedRecord sent(Node sender, String key, long deadline) {
    world.totals.keyedMessages++;
    KeyedRecord record = new KeyedRecord(records.size(), sender, key, deadline);
    records.add(record);
    return record;
  }

  KeyedRecord record(int id) {
    return records.get(id);
  }

  /** A predecessor counts until it is undeployed. */
  void spawning(KeyedActor actor) {
    world.trace(actor.node, "spawns", actor.key);
    world.totals.keyedActors++;
    for (Node node : world.running) {
      if (has(node, actor.key) && world.shareKeys(node, actor.node)) {
        throw new Violation(
            Kind.DUPLICATE, actor.key + " has actors on " + node + " and " + actor.node);
      }
    }
  }

  private static boolean has(Node node, String key) {
    return node.region.actors.stream().anyMatch(other -> other.key.equals(key));
  }

  void handled(KeyedRecord record, Node node) {
    world.trace(node, "handles", record);
    checkOpen(record);
    record.handled = true;
    Integer before =
        latest.put(
            List.of(record.sender, record.key, world.oracle.suspicionAllowed ? node : ""),
            record.id);
    if (before != null && before > record.id) {
      throw new Violation(Kind.DELIVERY, record + " was handled after message " + before);
    }
  }

  void checkNotExpired(Region.Message message) {
    if (message.isExpired()) {
      throw new Violation(
          Kind.DELIVERY, message.record + " timed out while it waited, and was delivered");
    }
  }

  void refused(KeyedRecord record, String why) {
    world.trace(record, "is refused:", why);
    world.totals.keyedRefused++;
    checkOpen(record);
    record.refusal = why;
  }

  private static void checkOpen(KeyedRecord record) {
    if (record.handled || record.refusal != null) {
      throw new Violation(Kind.DELIVERY, record + " has ended twice");
    }
  }

  // ---- Once the world has settled

  /**
   * A message may be a dead letter if its sender's node closes at the moment that it is returned.
   */
  void checkMessages() {
    boolean anyCrash = world.everyNode.stream().anyMatch(node -> node.down && !node.left);
    for (KeyedRecord record : records) {
      boolean reported = record.refusal != null || record.dropped;
      if (orderly && !record.handled && !(record.sender.left && reported)) {
        throw new Violation(Kind.DELIVERY, record + " was not handled: " + record.refusal);
      } else if (!record.handled
          && !reported
          && !anyCrash
          && !world.oracle.suspicionAllowed
          && world.everyNode.stream().noneMatch(node -> node.left)) {
        throw new Violation(Kind.DELIVERY, record + " has vanished");
      }
    }
  }

  /** Each group of linked hosts holds all shards in equal shares, and one actor for a key. */
  void checkShards() {
    for (Node node : world.running) {
      List<Node> hosts =
          world.running.stream()
              .filter(other -> Oracle.areLinked(node, other) && isHost(other))
              .toList();
      ShardStatistics numbers = node.region.shards.statistics();
      long all = hosts.stream().mapToLong(host -> host.region.shards.statistics().shards()).sum();
      long mean = isHost(node) ? ShardMessage.SHARDS / hosts.size() : 0;
      if (numbers.waiting() != 0) {
        throw new Violation(Kind.LEAK, numbers.waiting() + " messages wait on " + node);
      } else if (numbers.shards() < mean
          || numbers.shards() > mean + (isHost(node) ? 1 : 0)
          || (isHost(node) && all != ShardMessage.SHARDS)) {
        throw new Violation(
            Kind.LEFTOVER,
            node + " holds " + numbers.shards() + " of " + all + " shards, among " + hosts.size());
      }
      for (KeyedActor actor : node.region.actors) {
        if (!actor.pinned || node.member.isFenced()) {
          throw new Violation(Kind.LEAK, actor.key + " is left on " + node);
        } else if (hosts.stream().anyMatch(other -> other != node && has(other, actor.key))) {
          throw new Violation(Kind.DUPLICATE, actor.key + " is left with two actors");
        }
      }
    }
  }

  static boolean isHost(Node node) {
    return node.region.hosts && !node.closing && !node.member.isFenced();
  }
}
