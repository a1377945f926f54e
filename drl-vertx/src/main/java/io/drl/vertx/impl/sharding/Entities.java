package io.drl.vertx.impl.sharding;

import io.drl.vertx.codecs.ShardMessage;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The keys of one type that have an actor on this node, and the messages that wait for those
 * actors. Guarded like the region.
 *
 * <p>An actor is started only in a shard that this node holds. When it gives a shard up, it <em>
 * keeps</em> the keys that have actors, and says so before it confirms any claim. The next holder
 * starts no actor for those. Each is released when its actor has stopped, so a move waits for no
 * actor, and a key is unavailable only during its own stop.
 */
final class Entities<M extends KeyedMessage> {

  /** Keys are released together, since each release has their senders drain a route. */
  private static final long RELEASE_DELAY_MILLIS = 2;

  /** So many actors may stop within their start, before the key's messages are given up. */
  private static final int MOST_FRUITLESS = 3;

  /** So many messages may wait for any key, even when others have filled the buffer. */
  private static final int ALWAYS_ADMITTED = 32;

  private static final String EXPIRED =
      "The ask timed out while it waited for the actor of its key to start.";

  private final TypeRegion<M> type;
  private final ShardRegion<M> region;
  private final List<Map<String, Entity<M>>> byShard =
      new ArrayList<>(Collections.nCopies(ShardMessage.SHARDS, Map.of()));

  /** For each sender, the keys whose messages go back until it has drained the route. */
  private final Map<Long, Set<String>> returning = new HashMap<>();

  /** Those for which messages wait. */
  private Set<Entity<M>> awaited = new LinkedHashSet<>();

  private List<Entity<M>> toRelease = new ArrayList<>();
  private int count;

  /** Why no further actor is started. */
  private @Nullable String refusal;

  Entities(TypeRegion<M> type) {
    this.type = type;
    region = type.region;
  }

  boolean isAtRest() {
    return count == 0 && returning.isEmpty();
  }

  boolean hasLongWait(String key) {
    Entity<M> entity = byShard.get(ShardMessage.shardOf(key)).get(key);
    return entity != null && entity.waiting != null && entity.waiting.size() >= ALWAYS_ADMITTED;
  }

  List<String> liveKeys(int skip, int limit) {
    return all()
        .filter(entity -> entity.state != Entity.State.GONE)
        .skip(skip)
        .limit(limit)
        .map(entity -> entity.key)
        .toList();
  }

  List<String> keptKeys() {
    return all().filter(entity -> entity.kept).map(entity -> entity.key).toList();
  }

  Stream<Entity<M>> all() {
    return byShard.stream().flatMap(entities -> entities.values().stream());
  }

  private List<Entity<M>> in(BitSet shards) {
    return shards.stream()
        .mapToObj(byShard::get)
        .flatMap(entities -> entities.values().stream())
        .toList();
  }

  // ---- Messages

  @Nullable Entity<M> admit(M message) {
    String key = message.key();
    int shard = ShardMessage.shardOf(key);
    Entity<M> entity = byShard.get(shard).get(key);
    if (isReturning(message) || (entity == null && !mayStart(shard, key))) {
      giveBack(message);
    } else if (message.isQuestion()) {
      message.answer(entity == null || entity.state == Entity.State.GONE ? null : entity);
    } else if (entity != null && entity.takesMessages()) {
      type.passivation.used(entity);
      if (entity.waiting == null && entity.isRunning()) {
        return entity;
      }
      await(entity, message);
    } else if (entity != null) {
      await(entity, message);
    } else if (refusal != null) {
      message.refuse(refusal, null);
    } else {
      Entity<M> first = add(shard, key);
      await(first, message);
      start(first);
    }
    return null;
  }

  private boolean mayStart(int shard, String key) {
    return type.claims.holds(shard)
        && !type.table.isHeldByOther(shard, region.self)
        && type.table.keeper(shard, key, region.self) == 0;
  }

  private boolean isReturning(M message) {
    return !returning.isEmpty()
        && returning.getOrDefault(message.sender(), Set.of()).contains(message.key());
  }

  /** This node stands in for a sender that is gone. */
  private void giveBack(M message) {
    long sender = message.sender();
    returning.computeIfAbsent(sender, first -> new HashSet<>()).add(message.key());
    if (sender == region.self || region.members.contains(sender)) {
      message.sendTo(sender, true);
    } else {
      region.context.afterArrivals(() -> forgetSender(sender));
      region.send(message);
    }
  }

  void drained(long sender, BitSet shards) {
    returning.computeIfPresent(
        sender,
        (same, keys) ->
            keys.removeIf(key -> shards.get(ShardMessage.shardOf(key))) && keys.isEmpty()
                ? null
                : keys);
  }

  void forgetSender(long sender) {
    returning.remove(sender);
  }

  private void await(Entity<M> entity, M message) {
    message.beginWaiting();
    region.forActor.add(message);
    queueOf(entity).add(message);
  }

  private ArrayDeque<M> queueOf(Entity<M> entity) {
    ArrayDeque<M> queue = entity.waiting;
    if (queue == null) {
      queue = new ArrayDeque<>(2);
      entity.waiting = queue;
      awaited.add(entity);
      region.expireLater();
    }
    return queue;
  }

  void takeBack(Entity<M> entity) {
    ArrayDeque<M> handed = entity.handed;
    entity.handed = null;
    while (handed != null && !handed.isEmpty()) {
      region.forActor.add(handed.getLast());
      queueOf(entity).addFirst(handed.removeLast());
    }
  }

  /** Takes the oldest messages that wait for an entity, without the asks that have timed out. */
  List<M> takeWaiting(Entity<M> entity, int most) {
    List<M> taken = new ArrayList<>(1);
    ArrayDeque<M> queue = entity.waiting;
    while (queue != null && !queue.isEmpty() && taken.size() < most) {
      M message = queue.remove();
      if (!refuseIfExpired(message)) {
        region.forActor.remove(message);
        taken.add(message);
      }
    }
    tidy(entity);
    return taken;
  }

  void refuseExpired() {
    for (Entity<M> entity : List.copyOf(awaited)) {
      ArrayDeque<M> queue = Objects.requireNonNull(entity.waiting);
      for (int left = queue.size(); left > 0; left--) {
        M message = queue.remove();
        if (!refuseIfExpired(message)) {
          queue.add(message);
        }
      }
      tidy(entity);
    }
    awaited = new LinkedHashSet<>(awaited); // or it would stay as large as the largest burst
  }

  private boolean refuseIfExpired(M message) {
    boolean expired = message.isExpired();
    if (expired) {
      region.forActor.remove(message);
      message.refuse(EXPIRED, null);
    }
    return expired;
  }

  private void tidy(Entity<M> entity) {
    if (entity.waiting != null && entity.waiting.isEmpty()) {
      entity.waiting = null;
      awaited.remove(entity);
    }
  }

  // ---- Actors

  private Entity<M> add(int shard, String key) {
    Entity<M> entity = type.hosted().entities().apply(key);
    entity.type = type;
    if (byShard.get(shard).isEmpty()) {
      byShard.set(shard, new HashMap<>(4));
    }
    byShard.get(shard).put(key, entity);
    count++;
    return entity;
  }

  private void start(Entity<M> entity) {
    entity.fruitless++;
    type.passivation.starting(entity);
    entity.start();
  }

  void started(Entity<M> entity) {
    if (entity.state == Entity.State.STARTING) {
      entity.fruitless = 0;
      type.passivation.started(entity);
    }
  }

  void gone(Entity<M> entity, @Nullable Throwable failure) {
    if (entity.closing && !entity.kept && entity.handed != null) {
      entity.handed.forEach(
          message ->
              message.refuse(
                  "The actor system closed before the actor of its key could handle it.", null));
      entity.handed = null;
    }
    type.passivation.gone(entity);
    takeBack(entity);
    if (entity.givesWay) {
      // The other actor may have handled later ones, so these would be out of order there.
      refuseWaiting(
          entity, "The actor of its key had to stop, since another node has the key.", null);
    } else if (failure != null) {
      refuseWaiting(entity, "The actor of its key failed to start: " + failure, failure);
    } else if (entity.fruitless >= MOST_FRUITLESS) {
      refuseWaiting(
          entity,
          "The actor of its key stopped within start(), " + MOST_FRUITLESS + " times in a row.",
          null);
    }
    if (entity.kept) {
      releaseSoon(entity);
    } else if (entity.waiting != null
        && refusal == null
        && mayStart(ShardMessage.shardOf(entity.key), entity.key)) {
      start(entity);
    } else {
      remove(entity);
    }
  }

  private void refuseWaiting(Entity<M> entity, String why, @Nullable Throwable cause) {
    takeWaiting(entity, Integer.MAX_VALUE).forEach(message -> message.refuse(why, cause));
  }

  private void remove(Entity<M> entity) {
    int shard = ShardMessage.shardOf(entity.key);
    Map<String, Entity<M>> entities = byShard.get(shard);
    entities.remove(entity.key);
    if (entities.isEmpty()) {
      byShard.set(shard, Map.of());
    }
    count--;
    takeWaiting(entity, Integer.MAX_VALUE).forEach(this::giveBack);
  }

  void refuseNew(String why) {
    refusal = refusal == null ? why : refusal;
  }

  // ---- Moves

  /** This node is giving some shards up. */
  void keep(BitSet shards) {
    List<String> keys = new ArrayList<>();
    for (Entity<M> entity : in(shards)) {
      if (!entity.kept && !entity.givesWay) {
        entity.kept = true;
        keys.add(entity.key);
      }
    }
    type.announceKeeps(keys, true);
  }

  /** Some shards may have a new holder, to which their kept keys should go. */
  void moveKept(BitSet shards) {
    in(shards).forEach(type.passivation::moveIfDue);
    type.passivation.stopMore();
  }

  /** This node holds some shards again, so their actors can stay. */
  void regained(BitSet shards) {
    List<String> keys = new ArrayList<>();
    for (Entity<M> entity : in(shards)) {
      if (entity.kept && entity.state != Entity.State.GONE) {
        entity.kept = false;
        keys.add(entity.key);
      }
    }
    type.announceKeeps(keys, false);
  }

  private void releaseSoon(Entity<M> entity) {
    toRelease.add(entity);
    if (toRelease.size() == 1) {
      region.scheduler.after(RELEASE_DELAY_MILLIS, this::release);
    }
  }

  /**
   * The news goes ahead of the messages that are returned, so that their senders drain the route.
   */
  private void release() {
    List<Entity<M>> released = toRelease;
    toRelease = new ArrayList<>();
    type.announceKeeps(released.stream().map(entity -> entity.key).toList(), false);
    released.forEach(this::remove);
  }

  boolean isReleasing() {
    return !toRelease.isEmpty();
  }

  // ---- Giving way

  /** Nodes that did not know of each other may both have an actor for a key. */
  void keptByOther(long node, int shard, String key) {
    Entity<M> entity = byShard.get(shard).get(key);
    if (entity != null && (!entity.kept || node < region.self)) {
      giveWay(entity);
    }
  }

  /** Those of some shards in which an actor is giving way, and its key is not kept. */
  BitSet givingWay(BitSet shards) {
    BitSet found = new BitSet();
    in(shards).stream()
        .filter(entity -> entity.givesWay && !entity.kept)
        .forEach(entity -> found.set(ShardMessage.shardOf(entity.key)));
    return found;
  }

  void giveWayAll() {
    all().toList().forEach(this::giveWay);
  }

  private void giveWay(Entity<M> entity) {
    if (entity.state != Entity.State.GONE && !entity.givesWay) {
      entity.givesWay = true;
      type.passivation.stopping(entity);
      entity.giveWay();
    }
  }
}
