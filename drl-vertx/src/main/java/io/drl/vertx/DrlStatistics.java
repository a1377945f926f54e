package io.drl.vertx;

import io.drl.vertx.impl.monitoring.Statistic;
import io.vertx.codegen.annotations.DataObject;
import io.vertx.core.json.JsonObject;
import java.util.Map;
import java.util.TreeMap;

/** The numbers of one actor system at one moment. Totals count from when it opened. */
@DataObject
public final class DrlStatistics {
  private final JsonObject json;

  /**
   * Reads the form that {@link #toJson} writes. A missing number is zero.
   *
   * @param json the numbers, which are copied
   */
  public DrlStatistics(JsonObject json) {
    this.json = json.copy();
  }

  /**
   * Counts actors.
   *
   * @return how many are deployed or about to be, roots included
   */
  public long getLive() {
    return number(Statistic.LIVE);
  }

  /**
   * Counts actors by type.
   *
   * @return the number of live actors for each class name that has any
   */
  public Map<String, Long> getLiveByType() {
    JsonObject counts = json.getJsonObject(Statistic.LIVE_BY_TYPE.key(), new JsonObject());
    Map<String, Long> byType = new TreeMap<>();
    counts.fieldNames().forEach(type -> byType.put(type, counts.getLong(type)));
    return byType;
  }

  /**
   * Counts spawns.
   *
   * @return how many actors were ever made, roots included
   */
  public long getSpawned() {
    return number(Statistic.SPAWNED);
  }

  /**
   * Counts stops.
   *
   * @param cause the cause
   * @return how many actors have stopped for it
   */
  public long getStops(StopCause cause) {
    return json.getJsonObject(Statistic.STOPS.key(), new JsonObject()).getLong(cause.name(), 0L);
  }

  /**
   * Counts dead letters.
   *
   * @return how many messages no actor handled
   */
  public long getDeadLetters() {
    return number(Statistic.DEAD_LETTERS);
  }

  /**
   * Counts restarts.
   *
   * @return how often an actor has been restarted after a failure
   */
  public long getRestarts() {
    return number(Statistic.RESTARTS);
  }

  /**
   * Counts callbacks that nothing kept their actor alive for.
   *
   * @return how many have reached the context of an idle or collected actor, outside {@code daemon}
   */
  public long getLateCallbacks() {
    return number(Statistic.LATE_CALLBACKS);
  }

  /**
   * Counts keyed actors.
   *
   * @return how many of this node's live actors have a key
   */
  public long getKeys() {
    return number(Statistic.KEYS);
  }

  /**
   * Counts shards.
   *
   * @return how many this node holds, of the 1,024 that each keyed type has
   */
  public long getShards() {
    return number(Statistic.SHARDS);
  }

  /**
   * Counts moves.
   *
   * @return how many shards this node has given up for others to take
   */
  public long getShardMoves() {
    return number(Statistic.SHARD_MOVES);
  }

  /**
   * Measures what waits for keys.
   *
   * @return how many messages wait on this node for a shard to move, or for a keyed actor to stop
   *     or start
   */
  public long getKeyBacklog() {
    return number(Statistic.KEY_BACKLOG);
  }

  /**
   * Measures the mailboxes.
   *
   * @return how many messages and pieces of the collector's own work wait on the event loops
   */
  public long getMailboxBacklog() {
    return number(Statistic.MAILBOX_BACKLOG);
  }

  /**
   * Counts snapshots.
   *
   * @return how many were taken
   */
  public long getSnapshots() {
    return number(Statistic.SNAPSHOTS);
  }

  /**
   * Measures the aggregator's effort.
   *
   * @return how many snapshots and references it has visited
   */
  public long getDetectionWork() {
    return number(Statistic.DETECTION_WORK);
  }

  /**
   * Counts verdicts.
   *
   * @return how many actors the aggregator found; the other collected ones were found by their own
   *     event loop
   */
  public long getVerdicts() {
    return number(Statistic.VERDICTS);
  }

  /**
   * Measures how long detection takes; divide by {@link #getVerdicts} for the mean.
   *
   * @return the milliseconds from each such actor's last snapshot to its verdict, added up
   */
  public long getDetectionDelayTotal() {
    return number(Statistic.DETECTION_DELAY_TOTAL);
  }

  /**
   * Counts faults of the collector.
   *
   * @return how many verdicts named an actor that had woken since and was kept; it should be zero
   */
  public long getRefusedVerdicts() {
    return number(Statistic.REFUSED_VERDICTS);
  }

  /**
   * Counts the JVM collections that the library asked for.
   *
   * @return how many ran while this system had references that could be forgotten
   */
  public long getJvmCollections() {
    return number(Statistic.JVM_COLLECTIONS);
  }

  /**
   * Measures those collections.
   *
   * @return an estimate of their processor time, in milliseconds
   */
  public long getJvmCollectionTime() {
    return number(Statistic.JVM_COLLECTION_TIME);
  }

  /**
   * Counts the references that JVM collections have freed, whoever asked for those.
   *
   * @return how many copies were found unreachable before they were released
   */
  public long getForgottenReferences() {
    return number(Statistic.FORGOTTEN_REFERENCES);
  }

  /**
   * Counts frames to other nodes.
   *
   * @return how many were sent, heartbeats and repeats included
   */
  public long getFramesSent() {
    return number(Statistic.FRAMES_SENT);
  }

  /**
   * Counts frames from other nodes.
   *
   * @return how many were read
   */
  public long getFramesReceived() {
    return number(Statistic.FRAMES_RECEIVED);
  }

  /**
   * Counts the frames that carried no message, release or gossip.
   *
   * @return how many heartbeats, bare acknowledgements, probes and notices were sent
   */
  public long getHeartbeatsSent() {
    return number(Statistic.HEARTBEATS_SENT);
  }

  /**
   * Counts repeats.
   *
   * @return how many frames were sent again because no acknowledgement came
   */
  public long getRetransmissions() {
    return number(Statistic.RETRANSMISSIONS);
  }

  /**
   * Measures the traffic to other nodes.
   *
   * @return the bytes of all frames, without the event bus's own headers
   */
  public long getBytesSent() {
    return number(Statistic.BYTES_SENT);
  }

  /**
   * Measures the links' buffers.
   *
   * @return about how many bytes wait for other nodes to acknowledge them
   */
  public long getLinkBacklog() {
    return number(Statistic.LINK_BACKLOG);
  }

  /**
   * Counts frames that were dropped unread.
   *
   * @return how many were cut short, garbled or of an unknown version
   */
  public long getMalformedFrames() {
    return number(Statistic.MALFORMED_FRAMES);
  }

  /**
   * Counts gossip.
   *
   * @return how many messages the aggregator has sent to others
   */
  public long getGossipSent() {
    return number(Statistic.GOSSIP_SENT);
  }

  /**
   * Measures gossip.
   *
   * @return how many new, changed or dropped facts of summaries those messages held
   */
  public long getGossipFactsSent() {
    return number(Statistic.GOSSIP_FACTS_SENT);
  }

  /**
   * Counts lost nodes.
   *
   * @return how many members have closed or been lost
   */
  public long getNodesLost() {
    return number(Statistic.NODES_LOST);
  }

  /**
   * Writes all the numbers.
   *
   * @return a new object
   */
  public JsonObject toJson() {
    return json.copy();
  }

  @Override
  public String toString() {
    return json.encode();
  }

  private long number(Statistic statistic) {
    return json.getLong(statistic.key(), 0L);
  }
}
