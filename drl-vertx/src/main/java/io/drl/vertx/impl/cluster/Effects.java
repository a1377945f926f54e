package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.LossCause;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.codecs.TrialMessage;

/**
 * What a {@link ClusterMember} asks of its surroundings, on its own thread. No method may call back
 * into the member, except for its queries: queue the work instead.
 *
 * <p>{@link #deliver}, {@link #adopt} and {@link #purge} must reach each event loop in the order of
 * the calls. Safety rests on that.
 */
public interface Effects {

  /** Sends a frame to whichever actor system runs under a cluster node id. It may be lost. */
  void transmit(String nodeId, Frame frame);

  /** Hands over an envelope for an actor of this node: once, and in its sender's order. */
  void deliver(Envelope envelope);

  /** Hands gossip to the aggregator. */
  void gossip(long from, Gossip gossip);

  /**
   * Hands a message to this node's trials. What they send in turn must be passed to the member
   * before the next call of {@link ClusterMember#adopted}.
   */
  void trial(long from, TrialMessage message);

  /** Hands a message to this node's shard region, behind the envelopes delivered so far. */
  void shards(long from, ShardMessage message);

  /**
   * Reports that the fenced set has grown. Tell the aggregator. Have every owner on this node, on
   * every loop and outside them, send its Adopts, and call {@link ClusterMember#adopted} with this
   * set when those, and all envelopes posted before them, have been passed to {@link
   * ClusterMember#send} or queued on their target's loop.
   *
   * @param fenced every node lost so far
   */
  void adopt(NodeSet fenced);

  /**
   * Has every actor purge, behind the envelopes delivered so far. Actors made later start with this
   * set as exiled.
   *
   * @param fenced every node lost so far
   */
  void purge(NodeSet fenced);

  /** Reports the members, without this one, that frames now reach in both directions. */
  void reachable(NodeSet peers);

  /** Reports that a link's buffer has filled, so that {@code tell} must fail, or has room again. */
  void congested(long node, boolean full);

  /** Reports a new member. It comes before anything that the member sends. */
  void joined(long node, String name);

  /**
   * Reports the loss of a node that this one had heard of, before the envelopes for it are dropped.
   * End the watches on its actors, and unless it has closed fail the asks to it.
   *
   * @param name empty if the node never {@link #joined}
   */
  void lost(long node, String name, LossCause cause);

  /**
   * Reports, at most once, that the cluster has put this node out. It carries on, and links with no
   * further node until a new system opens.
   */
  void fenced();

  /**
   * Gives back a message for a lost or unknown node, as a dead letter.
   *
   * @param transmitted if false, release what it carries with {@code KnowledgeSet.discard}. If true
   *     it may have arrived, and its refobs may have been passed on: leave them to the purge.
   */
  void dropped(Envelope.App message, boolean transmitted);

  /**
   * Reports a message that arrived and was still waiting when its link ended, as a dead letter. Its
   * refobs are left to the purge.
   */
  void refused(Envelope.App message);

  /**
   * Reports that messages to an actor have been handled, or on a link in format 1 have arrived.
   *
   * @param bytes the sum of their {@link ClusterMember#weigh weights}
   */
  void credited(Address target, long bytes);

  /**
   * Reports, once, that every listed node has answered or had its time. Sending earlier is safe,
   * but the list of members may be short.
   */
  void ready();

  /** Reports that {@link ClusterMember#leave} is complete. */
  void left();
}
