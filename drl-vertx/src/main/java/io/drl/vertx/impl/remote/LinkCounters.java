package io.drl.vertx.impl.remote;

import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.impl.cluster.Traffic;
import io.drl.vertx.impl.monitoring.ClusterTotals;

/** The totals of link and gossip traffic. Thread-safe; the link thread writes them. */
final class LinkCounters {
  private long framesSent;
  private long framesReceived;
  private long heartbeatsSent;
  private long retransmissions;
  private long linkBacklog;
  private long bytesSent;
  private long malformedFrames;
  private long gossipSent;
  private long gossipFactsSent;

  synchronized void copy(Traffic traffic, long backlog) {
    framesSent = traffic.framesSent();
    framesReceived = traffic.framesReceived();
    heartbeatsSent = traffic.heartbeatsSent();
    retransmissions = traffic.retransmissions();
    linkBacklog = backlog;
  }

  synchronized void sent(int bytes) {
    bytesSent += bytes;
  }

  synchronized void sent(Gossip gossip) {
    gossipSent++;
    if (gossip instanceof Gossip.Part part) {
      gossipFactsSent += (long) part.facts().size() + part.dropped().size();
    }
  }

  /** Counts a malformed frame, and returns how many there have been. */
  synchronized long malformed() {
    return ++malformedFrames;
  }

  synchronized ClusterTotals totals(long nodesLost) {
    return new ClusterTotals(
        nodesLost,
        framesSent,
        framesReceived,
        heartbeatsSent,
        retransmissions,
        linkBacklog,
        bytesSent,
        malformedFrames,
        gossipSent,
        gossipFactsSent);
  }
}
