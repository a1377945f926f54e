package io.drl.vertx.codecs;

import java.util.List;

/**
 * One transmission between two nodes. It is addressed to a cluster node id, and may be lost,
 * repeated or overtaken, or reach a later incarnation than the one it was meant for.
 */
public sealed interface Frame {

  /** No incarnation. A Data frame for it is a probe that a closed system answers too. */
  long NOBODY = 0;

  /** The sender's incarnation, never 0. */
  long from();

  /** The sender's cluster node id, where an answer goes. */
  String fromId();

  /** Asks whichever actor system runs under a cluster node id, if any, to open a link. */
  record Probe(long from, String fromId) implements Frame {}

  /**
   * A stretch of a link. Without items it is a heartbeat or a bare acknowledgement.
   *
   * @param to the incarnation that it is meant for
   * @param ack the sender has every frame of the opposite direction up to this number
   * @param sequence counts the frames that have items from 1, and is 0 for one that has none
   * @param format the wire format that the two nodes have agreed on, or 1 until they have
   */
  record Data(
      long from, String fromId, long to, long ack, long sequence, List<Item> items, int format)
      implements Frame {
    /** A frame in format 1. */
    public Data(long from, String fromId, long to, long ack, long sequence, List<Item> items) {
      this(from, fromId, to, ack, sequence, items, 1);
    }
  }

  /**
   * Says that an incarnation has ended: the sender itself, as its goodbye, or an earlier one under
   * the sender's cluster node id.
   */
  record Gone(long from, String fromId, long node) implements Frame {}

  /**
   * Tells {@code to} that the sender has fenced it.
   *
   * @param side the sender and the members that it is still linked with
   * @param outcast whether the sender has itself been put out of the cluster
   */
  record Fenced(long from, String fromId, long to, NodeSet side, boolean outcast)
      implements Frame {}
}
