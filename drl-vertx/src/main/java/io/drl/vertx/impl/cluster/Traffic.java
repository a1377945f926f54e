package io.drl.vertx.impl.cluster;

/** Running totals over all of a node's links. Owned by the member's thread. */
public final class Traffic {
  long framesSent;
  long framesReceived;
  long heartbeatsSent;
  long retransmissions;

  Traffic() {}

  /** Frames of every kind, heartbeats and retransmissions included. */
  public long framesSent() {
    return framesSent;
  }

  public long framesReceived() {
    return framesReceived;
  }

  /** Frames without items: heartbeats, bare acknowledgements, probes and notices. */
  public long heartbeatsSent() {
    return heartbeatsSent;
  }

  /** Frames that were sent again. */
  public long retransmissions() {
    return retransmissions;
  }
}
