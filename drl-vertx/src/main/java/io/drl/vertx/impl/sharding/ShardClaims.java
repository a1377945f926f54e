package io.drl.vertx.impl.sharding;

import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.impl.cluster.Membership;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Takes and gives up this node's shards of one type. Guarded like the region.
 *
 * <p>A claim counts once every member has confirmed it. A member refuses the shards that it holds.
 * Of two claims at once the lower node's goes on, and the other node drops those shards from its
 * own. So nodes that know of each other never hold one shard, whatever else they believe.
 *
 * <p>A move is a release and then a claim. Each host gives up what it has above its share, and the
 * free shards are dealt to those below theirs.
 */
final class ShardClaims {

  private final TypeRegion<?> type;
  private final ShardRegion<?> region;
  private final BitSet held = new BitSet();
  private @Nullable Claim claim;

  /** Whether the last claim was refused, so that the next waits for the news behind that. */
  private boolean resting;

  private record Claim(long id, BitSet shards, Set<Long> unconfirmed) {}

  ShardClaims(TypeRegion<?> type) {
    this.type = type;
    region = type.region;
  }

  int count() {
    return held.cardinality();
  }

  boolean holds(int shard) {
    return held.get(shard);
  }

  void joined(long node) {
    if (!held.isEmpty()) {
      type.tell(node, new ShardMessage.Holds(type.name, copy(held), true));
    }
    if (claim != null) {
      ask(node, claim);
    }
  }

  void answer(long claimer, ShardMessage.Claim rival) {
    BitSet refused = copy(held);
    if (claim != null && region.self < claimer) {
      refused.or(claim.shards);
    } else if (claim != null) {
      claim.shards.andNot(rival.shards());
    }
    refused.and(rival.shards());
    type.tell(claimer, new ShardMessage.Confirm(type.name, rival.id(), refused));
  }

  void confirmed(long member, ShardMessage.Confirm answer) {
    if (claim != null && claim.id == answer.id()) {
      claim.shards.andNot(answer.refused());
      claim.unconfirmed.remove(member);
      type.reviewSoon();
    }
  }

  /** Nodes that did not know of each other have both claimed shards. The lower one keeps them. */
  void heldByOther(long node, BitSet shards) {
    if (node < region.self && held.intersects(shards)) {
      BitSet both = copy(held);
      both.and(shards);
      release(both);
    }
  }

  void withdraw() {
    claim = null;
    if (!type.table.hosts.isEmpty()) {
      releaseWhenSafe(copy(held));
    }
  }

  void releaseAll() {
    release(copy(held));
  }

  void review(Membership membership) {
    if (!type.table.hosts.contains(region.self)) {
      withdraw();
      return;
    }
    if (claim == null && !resting) {
      begin();
    }
    if (claim != null) {
      finishIfConfirmed(claim, membership);
    } else if (count() > share(region.self)) {
      releaseSurplus(membership);
    }
  }

  private void begin() {
    BitSet dealt = deal();
    if (!dealt.isEmpty()) {
      Claim next = new Claim(region.nextId(), dealt, new HashSet<>());
      claim = next;
      region.members.forEach(member -> ask(member, next));
    }
  }

  private void ask(long member, Claim own) {
    own.unconfirmed.add(member);
    type.tell(member, new ShardMessage.Claim(type.name, own.id, copy(own.shards)));
  }

  /**
   * A member names the nodes that it knows before it confirms, and each of those must join first.
   */
  private void finishIfConfirmed(Claim own, Membership membership) {
    own.unconfirmed.retainAll(region.members);
    if (!own.unconfirmed.isEmpty()) {
      return;
    } else if (!membership.complete()) {
      type.reviewLater();
      return;
    }
    claim = null;
    BitSet taken = first(own.shards, share(region.self) - count());
    if (taken.isEmpty()) {
      resting = true;
      region.scheduler.after(TypeRegion.RETRY_MILLIS, this::endRest);
      type.reviewSoon();
    } else {
      held.or(taken);
      type.announce(new ShardMessage.Holds(type.name, taken, true));
      type.entities.regained(taken);
    }
  }

  private void endRest() {
    resting = false;
    type.reviewSoon();
  }

  /** Not while a member is silent, since the next holder's claim would wait for it. */
  private void releaseSurplus(Membership membership) {
    if (membership.allAnswer()) {
      BitSet surplus = copy(held);
      surplus.andNot(first(held, share(region.self)));
      releaseWhenSafe(surplus);
    } else if (!membership.complete()) {
      type.reviewLater();
    }
  }

  /**
   * The key of an actor that gives way cannot be kept, or the other actor would give way too. So
   * its shard stays until it has gone.
   */
  private void releaseWhenSafe(BitSet shards) {
    BitSet staying = type.entities.givingWay(shards);
    shards.andNot(staying);
    release(shards);
    if (!staying.isEmpty()) {
      type.reviewLater();
    }
  }

  private void release(BitSet shards) {
    if (!shards.isEmpty()) {
      held.andNot(shards);
      type.entities.keep(shards);
      type.announce(new ShardMessage.Holds(type.name, shards, false));
      type.entities.moveKept(shards);
      region.countMoves(shards.cardinality());
    }
  }

  /** The free shards that fall to this node. Hosts that know the same deal them alike. */
  private BitSet deal() {
    Map<Long, Integer> counts = new HashMap<>();
    BitSet free = new BitSet();
    for (int shard = 0; shard < ShardMessage.SHARDS; shard++) {
      long holder = type.table.holder(shard);
      counts.merge(holder, 1, Integer::sum);
      free.set(shard, holder == 0);
    }
    for (long host : type.table.hosts.headSet(region.self)) {
      free.andNot(first(free, share(host) - counts.getOrDefault(host, 0)));
    }
    return first(free, share(region.self) - count());
  }

  private int share(long host) {
    int hosts = type.table.hosts.size();
    boolean oneMore = type.table.hosts.headSet(host).size() < ShardMessage.SHARDS % hosts;
    return ShardMessage.SHARDS / hosts + (oneMore ? 1 : 0);
  }

  private static BitSet first(BitSet shards, int most) {
    BitSet some = new BitSet();
    shards.stream().limit(Math.max(0, most)).forEach(some::set);
    return some;
  }

  private static BitSet copy(BitSet shards) {
    return (BitSet) shards.clone();
  }
}
