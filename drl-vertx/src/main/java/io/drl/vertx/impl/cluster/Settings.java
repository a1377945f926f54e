package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.WireFormat;

/**
 * The options of a {@link ClusterMember}, and the waits that follow from them. Times are
 * milliseconds.
 *
 * @param nodeLossRecovery if false, nobody is fenced for being silent
 * @param linkBufferSize how many unacknowledged bytes make a link full
 * @param format the highest wire format to offer
 */
public record Settings(
    long heartbeatInterval,
    long nodeLossGrace,
    boolean nodeLossRecovery,
    long linkBufferSize,
    int format) {
  /** Offers every format of this build. */
  public Settings(
      long heartbeatInterval, long nodeLossGrace, boolean nodeLossRecovery, long linkBufferSize) {
    this(heartbeatInterval, nodeLossGrace, nodeLossRecovery, linkBufferSize, WireFormat.VERSION);
  }

  public Settings {
    if (heartbeatInterval < 1 || nodeLossGrace < 0 || linkBufferSize < 1) {
      throw new IllegalArgumentException(
          "heartbeatInterval and linkBufferSize must be positive, and nodeLossGrace not negative");
    }
  }

  /** The first wait for an acknowledgement. It doubles up to the heartbeat interval. */
  long retransmitAfter() {
    return Math.min(200, heartbeatInterval);
  }

  /** How long an acknowledgement waits for a frame to ride on. */
  long ackDelay() {
    return retransmitAfter() / 8;
  }

  /** A pause in acknowledgements that shows that the peer has no further frame to take. */
  long ackGap() {
    return 2 * ackDelay();
  }

  /** How long a peer may be silent, or leave a frame unacknowledged, and count as reachable. */
  long patience() {
    return 3 * heartbeatInterval;
  }

  /** How long a joiner waits for listed nodes, which may run no actor system at all. */
  long joinWait() {
    return 2 * heartbeatInterval;
  }
}
