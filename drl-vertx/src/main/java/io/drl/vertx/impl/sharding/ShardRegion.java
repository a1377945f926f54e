package io.drl.vertx.impl.sharding;

import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.impl.cluster.Membership;
import io.drl.vertx.impl.life.StopWindow;
import io.drl.vertx.impl.time.Scheduler;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One node's part in all keyed types: it routes the node's messages, and has the actors of the
 * shards that the node holds. One thread at a time may use it, or any of its entities.
 *
 * <p>Each node tells every other which shards it holds, and which keys it keeps from shards that it
 * has given up. {@link ShardClaims} gives a shard one holder, {@link Entities} gives a key one
 * actor, and {@link Routes} keeps each sender's messages in order.
 *
 * @param <M> the kind of message
 */
public final class ShardRegion<M extends KeyedMessage> {

  /** A node that has just joined may not have registered its types yet. */
  private static final long START_UP_MILLIS = 3_000;

  /** How often the asks that have timed out are taken from among the messages that wait. */
  private static final long EXPIRY_MILLIS = 1_000;

  final long self;
  final RegionContext context;
  final Scheduler scheduler;
  final StopWindow stops;
  final Waiting forRoute = new Waiting();
  final Waiting forActor = new Waiting();

  /** The other nodes that have keyed types in their wire format. */
  final Set<Long> members = new LinkedHashSet<>();

  private final Map<String, TypeRegion<M>> types = new LinkedHashMap<>();
  private final HandOff<M> handOff;
  private final long bufferSize;
  private final boolean clustered;
  private NodeSet reachable = NodeSet.EMPTY;
  private long startedUpAt;
  private long lastId;
  private long moves;
  private long returns;
  private boolean expiryDue;

  /** Why this node sends nothing more. */
  private @Nullable String refusal;

  /**
   * Makes a region that has no types and no members.
   *
   * @param bufferSize how many bytes may wait for holders, and how many for actors
   */
  public ShardRegion(
      long self, RegionContext context, boolean clustered, long bufferSize, long stopTimeout) {
    this.self = self;
    this.context = context;
    this.bufferSize = bufferSize;
    this.clustered = clustered;
    scheduler = context.scheduler();
    stops = new StopWindow(scheduler, stopTimeout, 1, new StopWindow.Progress(), this::stopMore);
    handOff = new HandOff<>(this, stopTimeout);
    startedUpAt = clustered ? scheduler.nowMillis() + START_UP_MILLIS : Long.MIN_VALUE;
  }

  /** Has this node take its share of a type's keys, or changes how it runs their actors. */
  public void host(String type, HostedType<M> hosted) {
    if (!handOff.hasBegun() && refusal == null) {
      of(type).host(hosted);
    }
  }

  // ---- Messages

  /** Sends a message of this node's, now or when its key's holder is known. */
  public void send(M message) {
    if (refusal != null) {
      message.refuse(refusal, null);
    } else {
      of(message.type()).routes.send(message);
    }
  }

  /** Takes a message for this node. Gives the entity that is to handle it now, if there is one. */
  public @Nullable Entity<M> admit(M message) {
    return of(message.type()).entities.admit(message);
  }

  /** Takes a message back that this node has sent, and that no actor has begun to handle. */
  public void returned(M message) {
    if (refusal != null && !handOff.isFlushing()) {
      message.refuse(refusal, null);
    } else {
      returns++;
      of(message.type()).routes.returned(message);
    }
  }

  /** Where a message would go now, or 0 if it would wait. */
  public long destination(String type, String key) {
    TypeRegion<M> region = types.get(type);
    return region == null ? 0 : region.routes.destination(key);
  }

  /** False if a message would wait on this node, and too much waits already. */
  public boolean hasRoom(String type, String key) {
    if (forRoute.bytes() < bufferSize && forActor.bytes() < bufferSize) {
      return true;
    }
    long node = destination(type, key);
    return node == 0
        ? forRoute.bytes() < bufferSize
        : node != self || forActor.bytes() < bufferSize || !of(type).entities.hasLongWait(key);
  }

  // ---- Members

  public void joined(long node, int format) {
    if (format >= ShardMessage.FIRST_FORMAT) {
      members.add(node);
      startedUpAt = scheduler.nowMillis() + START_UP_MILLIS;
      all().forEach(type -> type.joined(node));
    }
  }

  public void reachable(NodeSet peers) {
    reachable = peers;
    all().forEach(TypeRegion::reachableChanged);
  }

  public void lost(long node) {
    if (members.remove(node)) {
      all().forEach(type -> type.lost(node));
    }
  }

  /** The cluster has put this node out, and gives its keys to others. */
  public void putOut() {
    refuseAll(Membership.PUT_OUT);
    all().forEach(TypeRegion::putOut);
  }

  public void receive(long from, ShardMessage message) {
    if (members.contains(from)) {
      of(message.type()).receive(from, message);
    }
  }

  // ---- Queries

  /** The steps by which the node closes. */
  public HandOff<M> handOff() {
    return handOff;
  }

  /** Whether a node is known to take its share of a type. */
  public boolean isHosted(String type) {
    TypeRegion<M> region = types.get(type);
    return region != null && !region.table.hosts.isEmpty();
  }

  /** Some of the keys that have an actor on this node. */
  public List<String> liveKeys(String type, int skip, int limit) {
    TypeRegion<M> region = types.get(type);
    return region == null ? List.of() : region.entities.liveKeys(skip, limit);
  }

  public ShardStatistics statistics() {
    long shards = types.values().stream().mapToLong(type -> type.claims.count()).sum();
    return new ShardStatistics(shards, moves, forRoute.messages() + forActor.messages());
  }

  // ---- For the parts

  List<TypeRegion<M>> all() {
    return List.copyOf(types.values());
  }

  boolean answers(long node) {
    return node == self || reachable.contains(node);
  }

  /** How long a message waits at least for a node that has its type. */
  long hostPatience() {
    return clustered ? START_UP_MILLIS / 2 : 0;
  }

  boolean isStartedUp() {
    return scheduler.nowMillis() >= startedUpAt;
  }

  /** How many messages have come back so far. */
  long returns() {
    return returns;
  }

  long nextId() {
    return ++lastId;
  }

  void countMoves(int shards) {
    moves += shards;
  }

  void stopMore() {
    for (TypeRegion<M> type : types.values()) {
      type.passivation.stopMore();
    }
  }

  void expireLater() {
    if (!expiryDue) {
      expiryDue = true;
      scheduler.after(EXPIRY_MILLIS, this::expire);
    }
  }

  private void expire() {
    expiryDue = false;
    for (TypeRegion<M> type : all()) {
      type.routes.refuseExpired();
      type.entities.refuseExpired();
    }
    if (forRoute.messages() + forActor.messages() > 0) {
      expireLater();
    }
  }

  void refuseNew(String why) {
    refusal = refusal == null ? why : refusal;
  }

  void refuseAll(String why) {
    refuseNew(why);
    all().forEach(type -> type.routes.refuse(any -> true, why));
  }

  /** Forgets a type that nobody has, such as a misspelt one. */
  void forget(TypeRegion<M> type) {
    types.remove(type.name, type);
  }

  private TypeRegion<M> of(String type) {
    TypeRegion<M> region = types.get(type);
    if (region == null) {
      region = new TypeRegion<>(this, type);
      types.put(type, region);
      region.reviewSoon();
    }
    return region;
  }
}
