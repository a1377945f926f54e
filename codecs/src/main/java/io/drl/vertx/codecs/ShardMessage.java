package io.drl.vertx.codecs;

import java.util.BitSet;
import java.util.List;

/**
 * What nodes tell each other about the shards of one keyed type. Nothing in one is ever changed.
 */
public sealed interface ShardMessage {

  /** The first wire format that has keyed types. */
  int FIRST_FORMAT = 3;

  /** How many shards each type has. */
  int SHARDS = 1_024;

  String type();

  /** About what it takes on the wire, at most. */
  default long bytes() {
    return SHARDS / 4 + 3L * type().length();
  }

  /** The shard of a key. This is part of the wire format. */
  static int shardOf(String key) {
    int hash = key.hashCode() * 0x9E3779B1;
    return ((hash ^ (hash >>> 15)) * 0x85EBCA6B) >>> Integer.numberOfLeadingZeros(SHARDS - 1);
  }

  /** Whether the sender takes its share of the shards. */
  record Hosts(String type, boolean hosts) implements ShardMessage {}

  /** The sender now holds some shards, or no longer does. */
  record Holds(String type, BitSet shards, boolean holds) implements ShardMessage {}

  /** The sender keeps the actors of some keys whoever holds their shards, or no longer does. */
  record Keeps(String type, List<String> keys, boolean keeps) implements ShardMessage {
    @Override
    public long bytes() {
      return 3L * type.length() + keys.stream().mapToLong(key -> 2 + 3L * key.length()).sum();
    }
  }

  /** Asks the receiver to confirm that the sender may hold some shards. */
  record Claim(String type, long id, BitSet shards) implements ShardMessage {}

  /** Confirms a {@link Claim}, but for some of its shards. */
  record Confirm(String type, long id, BitSet refused) implements ShardMessage {}

  /** Follows the sender's messages for some shards, of which it sends no more until the answer. */
  record Drain(String type, long id, BitSet shards) implements ShardMessage {}

  /** Answers a {@link Drain}, behind those of the messages before it that are returned. */
  record Drained(String type, long id) implements ShardMessage {}
}
