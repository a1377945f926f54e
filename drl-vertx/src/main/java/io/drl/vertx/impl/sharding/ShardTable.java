package io.drl.vertx.impl.sharding;

import io.drl.vertx.codecs.ShardMessage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What the nodes, this one included, have said about one type. Their words travel on different
 * links, so a shard can seem to have two holders, or a key two keepers. The earlier one counts, and
 * its news will come. Guarded like the region.
 */
final class ShardTable {

  /** The nodes that take their share. */
  final TreeSet<Long> hosts = new TreeSet<>();

  /** In the order in which they said so. Null while nobody has said anything of a shard. */
  private final @Nullable Shard[] shards = new Shard[ShardMessage.SHARDS];

  private static final class Shard {
    private final List<Long> holders = new ArrayList<>(1);
    private Map<Long, Set<String>> keepers = Map.of();
  }

  /** The node for a key, or 0. */
  long find(int shard, String key) {
    long keeper = keeper(shard, key, 0);
    return keeper != 0 ? keeper : holder(shard);
  }

  /** Gives 0 if it has none. */
  long holder(int shard) {
    Shard known = shards[shard];
    return known == null || known.holders.isEmpty() ? 0 : known.holders.get(0);
  }

  /** Whether the shard has a holder but for this one. */
  boolean isHeldByOther(int shard, long node) {
    Shard known = shards[shard];
    return known != null && known.holders.size() > (holds(shard, node) ? 1 : 0);
  }

  boolean holds(int shard, long node) {
    Shard known = shards[shard];
    return known != null && known.holders.contains(node);
  }

  /** Whether more than one node seems to hold a shard. */
  boolean isDisputed(int shard) {
    return isHeldByOther(shard, holder(shard));
  }

  /** Whether a key's node is not the only one that seems to hold its shard or to keep it. */
  boolean isDisputed(int shard, String key) {
    long node = find(shard, key);
    return isHeldByOther(shard, node) || keeper(shard, key, node) != 0;
  }

  /** Those that hold a shard, or keep any of its keys. */
  Set<Long> nodes(int shard) {
    Set<Long> nodes = new TreeSet<>(own(shard).holders);
    nodes.addAll(own(shard).keepers.keySet());
    return nodes;
  }

  /** The node that keeps a key, but for one, or 0. */
  long keeper(int shard, String key, long except) {
    Shard known = shards[shard];
    if (known != null && !known.keepers.isEmpty()) {
      for (Map.Entry<Long, Set<String>> keeper : known.keepers.entrySet()) {
        if (keeper.getKey() != except && keeper.getValue().contains(key)) {
          return keeper.getKey();
        }
      }
    }
    return 0;
  }

  void setHolds(int shard, long node, boolean holds) {
    List<Long> holders = own(shard).holders;
    holders.remove(Long.valueOf(node));
    if (holds) {
      holders.add(node);
    }
  }

  void setKeeps(int shard, String key, long node, boolean keeps) {
    Shard known = own(shard);
    if (keeps) {
      known.keepers = known.keepers.isEmpty() ? new LinkedHashMap<>(2) : known.keepers;
      known.keepers.computeIfAbsent(node, first -> new HashSet<>()).add(key);
    } else if (!known.keepers.isEmpty()) {
      known.keepers.computeIfPresent(
          node, (same, keys) -> keys.remove(key) && keys.isEmpty() ? null : keys);
    }
  }

  /** Forgets a node, and gives the shards in which it had anything. */
  BitSet remove(long node) {
    hosts.remove(node);
    BitSet changed = new BitSet();
    for (int shard = 0; shard < shards.length; shard++) {
      Shard known = shards[shard];
      if (known != null) {
        boolean held = known.holders.remove(Long.valueOf(node));
        boolean kept = !known.keepers.isEmpty() && known.keepers.remove(node) != null;
        changed.set(shard, held || kept);
      }
    }
    return changed;
  }

  boolean isEmpty() {
    return hosts.isEmpty()
        && Arrays.stream(shards)
            .allMatch(
                known -> known == null || (known.holders.isEmpty() && known.keepers.isEmpty()));
  }

  private Shard own(int shard) {
    Shard known = shards[shard];
    if (known == null) {
      known = new Shard();
      shards[shard] = known;
    }
    return known;
  }
}
