package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Gossip.Part;
import io.drl.vertx.codecs.Gossip.Receptionist;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What one aggregator knows of another and owes to it. Owned by the former's thread. */
final class GossipPeer {
  final long node;

  /** The last interest that it sent. */
  boolean follows;

  boolean invites;

  /** The last interest that was sent to it. */
  boolean followed;

  boolean invited;

  /** By origin, a version that it will have by the time the next message reaches it. */
  final Map<Long, Long> known = new HashMap<>();

  /** The origins whose summaries it wants and has in an older version. */
  final Set<Long> behind = new LinkedHashSet<>();

  /** The parts of a change whose last part has not come. */
  List<Part> arriving = new ArrayList<>();

  /** Its finalized receptionists that it has not been told of. */
  Set<Receptionist> finalized = new LinkedHashSet<>();

  GossipPeer(long node) {
    this.node = node;
  }

  long known(long origin) {
    return known.getOrDefault(origin, 0L);
  }
}
