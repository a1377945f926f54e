package io.drl.vertx.codecs;

/**
 * What a link carries, once and in order. A link starts with the sender's fenced set, the nodes
 * that it knows, its {@link Hello} and its latest {@link Marker}.
 */
public sealed interface Item {

  /** An envelope for an actor on the receiving node. An App's payload is a {@link Payload}. */
  record Mail(Envelope envelope) implements Item {}

  /** Gossip from one aggregator to another. */
  record News(Gossip gossip) implements Item {}

  /** A message of a trial. From format 3. */
  record Trial(TrialMessage message) implements Item {}

  /** A message about shards. From format 3. */
  record Shards(ShardMessage message) implements Item {}

  /**
   * Says that the sender counts the receiver as a member, and has sent all that it had fenced until
   * then.
   *
   * @param name the sender's name for users
   */
  record Hello(String name) implements Item {}

  /**
   * Comes before the {@link Hello} of a node that has more than wire format 1. Others ignore it.
   *
   * @param format the highest that the sender has
   * @param heartbeatInterval the sender's, in milliseconds
   */
  record Offer(int format, long heartbeatInterval) implements Item {}

  /**
   * Says that messages to one of the sender's actors have been handled. From format 2.
   *
   * @param target the actor's serial
   * @param bytes their weight
   */
  record Credit(long target, long bytes) implements Item {}

  /** Gives the name of a third node that is silent or lost, and so cannot say it. From format 2. */
  record Alias(long node, String name) implements Item {}

  /** Says under which cluster node id a third incarnation runs. */
  record Introduction(long node, String nodeId) implements Item {}

  /** Adds to the sender's fenced set, which is the union of these items on the link. */
  record Fence(NodeSet nodes, LossCause cause) implements Item {}

  /**
   * Follows the sender's last Adopt for its whole fenced set. The receiver has merged that set into
   * its own, so the two are equal exactly when their sizes are.
   */
  record Marker(int fencedCount) implements Item {}
}
