package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Item;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** What a member keeps about one other node that it has not fenced. Owned by its thread. */
final class Peer {
  final long node;
  final LinkReceiver receiver;
  LinkSender sender;

  /** Null while the node is known only from an address. Nothing is transmitted until then. */
  @Nullable String nodeId;

  /** Null until its Hello has come. */
  @Nullable String name;

  /** The highest wire format that both nodes have. It is settled once the Hello has come. */
  int format = 1;

  /** Whether the latest list lacks its id. A list from before the link says nothing of it. */
  boolean dropped;

  long heardAt;
  long heartbeatAt;
  boolean reachable;
  boolean full;

  /** The size of the largest fenced set for which this peer owes no more Adopts. */
  int marker;

  /** Items that have arrived in order, of which the first must wait for a third node's Hello. */
  final ArrayDeque<Item> held = new ArrayDeque<>(0);

  long heldBytes;

  /** The last frame that must be acknowledged before this node says goodbye. */
  long drainUpTo;

  Peer(long node, Settings settings, Traffic traffic, long now) {
    this.node = node;
    this.receiver = new LinkReceiver(settings);
    this.sender = new LinkSender(settings, traffic);
    this.heardAt = now;
  }

  boolean hasJoined() {
    return name != null;
  }
}
