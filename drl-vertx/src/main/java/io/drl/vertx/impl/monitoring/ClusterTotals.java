package io.drl.vertx.impl.monitoring;

/** What a clustered node counts beyond what every node does. */
public record ClusterTotals(
    long nodesLost,
    long framesSent,
    long framesReceived,
    long heartbeatsSent,
    long retransmissions,
    long linkBacklog,
    long bytesSent,
    long malformedFrames,
    long gossipSent,
    long gossipFactsSent) {}
