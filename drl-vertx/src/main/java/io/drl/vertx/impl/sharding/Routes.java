package io.drl.vertx.impl.sharding;

import io.drl.vertx.codecs.ShardMessage;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Sends this node's messages of one type to the nodes of their keys, in order. Guarded like the
 * region.
 *
 * <p>No node passes a message on. One that cannot have it handled returns it, and all later ones
 * for that key, until the sender <em>drains</em> the route: it holds the shard's messages back, and
 * asks for an answer behind the last that comes back. It then sends them all anew, the returned
 * ones first. A route is drained whenever it changes.
 *
 * <p>A drain leaves the messages with a node that still has their key. So if a route changes to one
 * of several nodes that seem to have the key, a second drain fetches the news of them all.
 */
final class Routes<M extends KeyedMessage> {

  /** A node that returns a message unannounced lacks some news, and is given time to hear it. */
  private static final long PAUSE_MILLIS = 10;

  private static final String EXPIRED =
      "The ask timed out while it waited for the node of its key.";

  private final TypeRegion<M> type;
  private final ShardRegion<M> region;
  private final Map<Long, Drain> drains = new LinkedHashMap<>();

  /** For each shard, how many drains and pauses hold its messages back. */
  private final int[] heldBack = new int[ShardMessage.SHARDS];

  private final Map<Integer, Buffer<M>> buffers = new TreeMap<>();

  /** The shards for which anything was ever sent. The others have nothing to drain. */
  private final BitSet used = new BitSet();

  /** The shards that need the second drain. */
  private final BitSet disputed = new BitSet();

  private int pauses;

  /**
   * A question that follows this node's messages.
   *
   * @param again the shards for which a message has come back meanwhile. It may have left after the
   *     answer did, with more behind it.
   */
  private record Drain(long node, BitSet shards, BitSet again, Runnable done) {
    Drain(long node, BitSet shards, Runnable done) {
      this(node, shards, new BitSet(), done);
    }
  }

  private record Buffer<M>(List<M> returned, List<M> unsent) {}

  Routes(TypeRegion<M> type) {
    this.type = type;
    region = type.region;
  }

  boolean isEmpty() {
    return buffers.isEmpty();
  }

  boolean isAtRest() {
    return isEmpty() && drains.isEmpty() && pauses == 0;
  }

  long destination(String key) {
    return destination(ShardMessage.shardOf(key), key);
  }

  /** A silent node is sent nothing, so that its successor can have the message if it is lost. */
  private long destination(int shard, String key) {
    long node = heldBack[shard] > 0 ? 0 : type.table.find(shard, key);
    return node != 0 && region.answers(node) ? node : 0;
  }

  void send(M message) {
    int shard = ShardMessage.shardOf(message.key());
    long node = destination(shard, message.key());
    if (node != 0) {
      used.set(shard);
      message.sendTo(node, false);
    } else {
      buffer(shard, message).unsent.add(message);
    }
  }

  void returned(M message) {
    int shard = ShardMessage.shardOf(message.key());
    long node = message.sender();
    buffer(shard, message).returned.add(message);
    for (Drain drain : drains.values()) {
      if (drain.node == node && drain.shards.get(shard)) {
        drain.again.set(shard);
        return;
      }
    }
    BitSet one = new BitSet();
    one.set(shard);
    used.set(shard);
    drain(node, one);
    region.scheduler.after(PAUSE_MILLIS, pause(one));
  }

  private Buffer<M> buffer(int shard, M message) {
    message.beginWaiting();
    region.forRoute.add(message);
    region.expireLater();
    if (type.table.hosts.isEmpty()) {
      type.reviewSoon();
    }
    return buffers.computeIfAbsent(
        shard, first -> new Buffer<>(new ArrayList<>(0), new ArrayList<>(2)));
  }

  // ---- Draining

  void drain(long node, BitSet changed) {
    BitSet shards = (BitSet) changed.clone();
    shards.and(used);
    if (!shards.isEmpty()) {
      begin(new Drain(node, shards, () -> {}));
    }
  }

  /** A route in this shard has changed, perhaps on old news. Its drain begins in the same step. */
  void disputed(int shard) {
    if (used.get(shard)) {
      disputed.set(shard);
    }
  }

  /**
   * Runs an action when each node has handled what this one has sent it so far.
   *
   * @param silentToo whether to await those that do not answer now
   */
  void drainAll(boolean silentToo, Runnable done) {
    List<Long> nodes = new ArrayList<>(region.members);
    nodes.add(region.self);
    nodes.removeIf(node -> !silentToo && !region.answers(node));
    int[] left = {nodes.size()};
    Runnable oneDone =
        () -> {
          if (--left[0] == 0) {
            done.run();
          }
        };
    nodes.forEach(node -> begin(new Drain(node, new BitSet(), oneDone)));
  }

  private void begin(Drain drain) {
    long id = region.nextId();
    drains.put(id, drain);
    drain.shards.stream().forEach(shard -> heldBack[shard]++);
    if (drain.node == region.self || region.members.contains(drain.node)) {
      type.tell(drain.node, new ShardMessage.Drain(type.name, id, drain.shards));
    } else {
      region.context.afterArrivals(() -> drained(id));
    }
  }

  void drained(long id) {
    Drain drain = drains.remove(id);
    if (drain != null) {
      drain(drain.node, drain.again);
      letGo(drain.shards);
      drain.done.run();
    }
  }

  /** What a lost node has returned may still be on its way between this node's threads. */
  void lost(long node, BitSet itsShards) {
    itsShards.stream().filter(shard -> type.table.nodes(shard).size() > 1).forEach(this::disputed);
    region.context.afterArrivals(pause(itsShards));
    drains.forEach(
        (id, drain) -> {
          if (drain.node == node) {
            region.context.afterArrivals(() -> drained(id));
          }
        });
  }

  /** Holds the messages of some shards back, until the result is run. */
  private Runnable pause(BitSet shards) {
    pauses++;
    shards.stream().forEach(shard -> heldBack[shard]++);
    return () -> {
      pauses--;
      letGo(shards);
    };
  }

  private void letGo(BitSet shards) {
    shards.stream().forEach(shard -> heldBack[shard]--);
    drainDisputed(shards);
    flush(shards);
    if (type.table.hosts.isEmpty()) {
      type.reviewLater();
    }
  }

  private void drainDisputed(BitSet shards) {
    Map<Long, BitSet> byNode = new TreeMap<>();
    for (int shard : shards.stream().filter(disputed::get).toArray()) {
      if (heldBack[shard] == 0) {
        disputed.clear(shard);
        type.table
            .nodes(shard)
            .forEach(node -> byNode.computeIfAbsent(node, first -> new BitSet()).set(shard));
      }
    }
    byNode.forEach(this::drain);
  }

  // ---- What waits

  void flushAll() {
    List.copyOf(buffers.keySet()).forEach(this::flush);
  }

  void flush(BitSet shards) {
    if (!buffers.isEmpty()) {
      shards.stream().forEach(this::flush);
    }
  }

  private void flush(int shard) {
    Buffer<M> buffer = heldBack[shard] > 0 ? null : buffers.remove(shard);
    if (buffer != null) {
      buffer.returned.forEach(this::sendAnew);
      buffer.unsent.forEach(this::sendAnew);
    }
  }

  private void sendAnew(M message) {
    region.forRoute.remove(message);
    if (message.isExpired()) {
      message.refuse(EXPIRED, null);
    } else {
      send(message);
    }
  }

  void refuseExpired() {
    refuse(KeyedMessage::isExpired, EXPIRED);
  }

  /** The messages that wait, and whose keys have no node. */
  Set<M> homeless() {
    Set<M> found = Collections.newSetFromMap(new IdentityHashMap<>());
    buffers.forEach(
        (shard, buffer) ->
            buffer.unsent.stream()
                .filter(message -> type.table.find(shard, message.key()) == 0)
                .forEach(found::add));
    return found;
  }

  void refuse(Predicate<M> chosen, String why) {
    List<M> refused = new ArrayList<>();
    for (Buffer<M> buffer : buffers.values()) {
      buffer.returned.removeIf(message -> chosen.test(message) && refused.add(message));
      buffer.unsent.removeIf(message -> chosen.test(message) && refused.add(message));
    }
    buffers.values().removeIf(buffer -> buffer.returned.isEmpty() && buffer.unsent.isEmpty());
    for (M message : refused) {
      region.forRoute.remove(message);
      message.refuse(why, null);
    }
  }
}
