package io.drl.vertx.impl.sharding;

import io.drl.vertx.codecs.ShardMessage;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a {@link ShardRegion} for one type, and the news between them and other nodes. What
 * this node announces, it applies to its own table in the same way. Guarded like the region.
 */
final class TypeRegion<M extends KeyedMessage> {

  /** How soon to look again at what waits for something that sends no news. */
  static final long RETRY_MILLIS = 50;

  /** Keeps a message within one frame. */
  private static final int KEYS_PER_MESSAGE = 256;

  final ShardRegion<M> region;
  final String name;
  final ShardTable table = new ShardTable();
  final Routes<M> routes;
  final ShardClaims claims;
  final Entities<M> entities;
  final Passivation<M> passivation;

  private @Nullable HostedType<M> hosted;
  private boolean reviewDue;
  private boolean retryDue;
  private boolean awaitingHosts;

  TypeRegion(ShardRegion<M> region, String name) {
    this.region = region;
    this.name = name;
    routes = new Routes<>(this);
    claims = new ShardClaims(this);
    entities = new Entities<>(this);
    passivation = new Passivation<>(this);
  }

  HostedType<M> hosted() {
    return Objects.requireNonNull(hosted);
  }

  void host(HostedType<M> how) {
    hosted = how;
    announce(new ShardMessage.Hosts(name, true));
    passivation.stopMore();
  }

  /** Takes no more shards, and gives up those that another node can take. */
  void withdraw() {
    if (table.hosts.contains(region.self)) {
      announce(new ShardMessage.Hosts(name, false));
      claims.withdraw();
    }
  }

  void putOut() {
    withdraw();
    claims.releaseAll();
    entities.giveWayAll();
  }

  // ---- News

  void announce(ShardMessage message) {
    region.members.forEach(member -> region.context.send(member, message));
    receive(region.self, message);
  }

  void announceKeeps(List<String> keys, boolean keeps) {
    inParts(keys, keeps).forEach(this::announce);
  }

  /** Sends to any node, this one included. */
  void tell(long node, ShardMessage message) {
    if (node == region.self) {
      receive(node, message);
    } else {
      region.context.send(node, message);
    }
  }

  private List<ShardMessage> inParts(List<String> keys, boolean keeps) {
    List<ShardMessage> parts = new ArrayList<>();
    for (int from = 0; from < keys.size(); from += KEYS_PER_MESSAGE) {
      List<String> part = keys.subList(from, Math.min(keys.size(), from + KEYS_PER_MESSAGE));
      parts.add(new ShardMessage.Keeps(name, List.copyOf(part), keeps));
    }
    return parts;
  }

  void receive(long from, ShardMessage message) {
    if (message instanceof ShardMessage.Hosts hosts) {
      if (hosts.hosts()) {
        table.hosts.add(from);
      } else {
        table.hosts.remove(from);
      }
      reviewSoon();
    } else if (message instanceof ShardMessage.Holds holds) {
      holds(from, holds.shards(), holds.holds());
    } else if (message instanceof ShardMessage.Keeps keeps) {
      keeps(from, keeps.keys(), keeps.keeps());
    } else if (message instanceof ShardMessage.Claim claim) {
      claims.answer(from, claim);
    } else if (message instanceof ShardMessage.Confirm confirm) {
      claims.confirmed(from, confirm);
    } else if (message instanceof ShardMessage.Drain drain) {
      region.context.afterArrivals(
          () -> {
            entities.drained(from, drain.shards());
            tell(from, new ShardMessage.Drained(name, drain.id()));
          });
    } else {
      region.context.afterArrivals(() -> routes.drained(((ShardMessage.Drained) message).id()));
    }
  }

  private void holds(long node, BitSet shards, boolean holds) {
    shards.stream().forEach(shard -> table.setHolds(shard, node, holds));
    if (!holds) {
      shards.stream().filter(table::isDisputed).forEach(routes::disputed);
      routes.drain(node, shards);
    } else if (node != region.self) {
      claims.heldByOther(node, shards);
      entities.moveKept(shards);
    }
    routes.flush(shards);
    reviewSoon();
  }

  private void keeps(long node, List<String> keys, boolean keeps) {
    Map<Long, BitSet> left = new TreeMap<>();
    BitSet changed = new BitSet();
    for (String key : keys) {
      int shard = ShardMessage.shardOf(key);
      long before = table.find(shard, key);
      table.setKeeps(shard, key, node, keeps);
      changed.set(shard);
      if (!keeps || (before != 0 && before != table.find(shard, key))) {
        left.computeIfAbsent(keeps ? before : node, first -> new BitSet()).set(shard);
        if (table.isDisputed(shard, key)) {
          routes.disputed(shard);
        }
      }
      if (keeps && node != region.self) {
        entities.keptByOther(node, shard, key);
      }
    }
    left.forEach(routes::drain);
    routes.flush(changed);
  }

  // ---- Members

  /** The kept keys come first, or their messages would go to a holder that cannot take them. */
  void joined(long node) {
    inParts(entities.keptKeys(), true).forEach(part -> tell(node, part));
    if (table.hosts.contains(region.self)) {
      tell(node, new ShardMessage.Hosts(name, true));
    }
    claims.joined(node);
    reviewSoon();
  }

  void reachableChanged() {
    routes.flushAll();
    reviewSoon();
  }

  void lost(long node) {
    routes.lost(node, table.remove(node));
    region.context.afterArrivals(() -> entities.forgetSender(node));
    reviewSoon();
  }

  // ---- Decisions that need the members

  void reviewSoon() {
    if (!reviewDue) {
      reviewDue = true;
      region.scheduler.after(
          0,
          () -> {
            reviewDue = false;
            review();
          });
    }
  }

  void reviewLater() {
    if (!retryDue) {
      retryDue = true;
      region.scheduler.after(
          RETRY_MILLIS,
          () -> {
            retryDue = false;
            review();
          });
    }
  }

  private void review() {
    claims.review(region.context.membership());
    if (table.hosts.isEmpty() && !routes.isEmpty()) {
      awaitHosts();
    } else if (hosted == null
        && !awaitingHosts
        && table.isEmpty()
        && routes.isAtRest()
        && entities.isAtRest()) {
      region.forget(this);
    }
  }

  /**
   * A node may be opening, and a member may have registered the type a moment ago. So a refusal
   * waits a while, and then until each member has been heard.
   */
  private void awaitHosts() {
    if (!awaitingHosts) {
      awaitingHosts = true;
      Set<M> homeless = routes.homeless();
      region.scheduler.after(region.hostPatience(), () -> askForHosts(homeless));
    }
  }

  private void askForHosts(Set<M> homeless) {
    if (!table.hosts.isEmpty() || routes.isEmpty()) {
      endWaitForHosts();
    } else if (!region.context.membership().allAnswer() || !region.isStartedUp()) {
      region.scheduler.after(RETRY_MILLIS, () -> askForHosts(homeless));
    } else {
      routes.drainAll(
          false,
          () -> {
            if (table.hosts.isEmpty() && !homeless.isEmpty()) {
              region.context.warn(whyNoHost());
              routes.refuse(homeless::contains, whyNoHost());
            }
            endWaitForHosts();
          });
    }
  }

  private void endWaitForHosts() {
    awaitingHosts = false;
    reviewLater();
  }

  private String whyNoHost() {
    return ("No node has the keyed type '%s', or those that do are closing. Call registerKeyedType() on one that stays."
            + " A type that was given to registerActorType() is reached with getOrSpawn().")
        .formatted(name);
  }
}
