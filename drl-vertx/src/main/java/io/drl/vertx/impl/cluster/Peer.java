package io.drl.vertx.impl.cluster;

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

  /** Its name as a third node gave it, for as long as it is silent itself. */
  @Nullable String alias;

  /** The longer of the two nodes' intervals, as far as it is known. */
  long heartbeatInterval;

  /** Whether the latest list lacks its id. A list from before the link says nothing of it. */
  boolean dropped;

  long heardAt;
  long heartbeatAt;
  boolean reachable;
  boolean full;

  /** The size of the largest fenced set for which this peer owes no more Adopts. */
  int marker;

  final HeldItems held = new HeldItems();

  /** The last frame that must be acknowledged before this node says goodbye. */
  long drainUpTo;

  Peer(long node, Settings settings, Traffic traffic, long now) {
    this.node = node;
    this.receiver = new LinkReceiver(settings);
    this.sender = new LinkSender(settings, traffic);
    this.heardAt = now;
    this.heartbeatInterval = settings.heartbeatInterval();
  }

  /** How long it may be silent, or leave a frame unacknowledged, and count as reachable. */
  long patience() {
    return 3 * heartbeatInterval;
  }

  /** Whether it has missed heartbeats: three, or two if the cluster manager has dropped it. */
  boolean isSilent(long now) {
    return now - heardAt > (dropped ? 2 * heartbeatInterval : patience());
  }

  boolean hasJoined() {
    return name != null;
  }
}
