package io.drl.vertx.impl.system;

import io.drl.vertx.DrlStatistics;
import io.drl.vertx.StopCause;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.monitoring.ClusterTotals;
import io.drl.vertx.impl.monitoring.Counters;
import io.drl.vertx.impl.monitoring.Statistic;
import io.drl.vertx.impl.pacer.PacedSystem;
import io.drl.vertx.impl.sharding.ShardStatistics;
import io.vertx.core.json.JsonObject;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the JSON behind {@link DrlStatistics}, on any thread. Used once. */
final class StatisticsWriter {
  private final JsonObject json = new JsonObject();

  private StatisticsWriter() {}

  static DrlStatistics read(Node node, long detectionWork, @Nullable ClusterTotals cluster) {
    StatisticsWriter writer = new StatisticsWriter();
    writer.actors(node);
    writer.put(Statistic.DETECTION_WORK, detectionWork);
    if (cluster != null) {
      writer.cluster(cluster);
    }
    return new DrlStatistics(writer.json);
  }

  private void actors(Node node) {
    Counters counters = node.monitor.counters;
    Map<String, Long> live = node.types.liveByName();
    JsonObject byCause = new JsonObject();
    for (StopCause cause : StopCause.values()) {
      byCause.put(cause.name(), counters.stops(cause).sum());
    }
    put(Statistic.LIVE, live.values().stream().mapToLong(Long::longValue).sum());
    put(Statistic.LIVE_BY_TYPE, new JsonObject(new LinkedHashMap<String, Object>(live)));
    put(Statistic.SPAWNED, node.types.spawned());
    put(Statistic.STOPS, byCause);
    put(Statistic.DEAD_LETTERS, counters.deadLetters.sum());
    put(Statistic.RESTARTS, counters.restarts.sum());
    put(Statistic.LATE_CALLBACKS, counters.lateCallbacks.sum());
    put(Statistic.KEYS, counters.keys.sum());
    ShardStatistics sharding = node.sharding.statistics();
    put(Statistic.SHARDS, sharding.shards());
    put(Statistic.SHARD_MOVES, sharding.moves());
    put(Statistic.KEY_BACKLOG, sharding.waiting());
    put(Statistic.SNAPSHOTS, counters.snapshots.sum());
    put(Statistic.VERDICTS, counters.verdicts.sum());
    put(Statistic.REFUSED_VERDICTS, counters.refusedVerdicts.sum());
    put(Statistic.DETECTION_DELAY_TOTAL, counters.detectionDelay.sum());
    put(Statistic.MAILBOX_BACKLOG, node.loops.backlog());
    PacedSystem paced = node.refCleaner.paced;
    put(Statistic.JVM_COLLECTIONS, paced.collections());
    put(Statistic.JVM_COLLECTION_TIME, paced.collectionMillis());
    put(Statistic.FORGOTTEN_REFERENCES, paced.forgotten());
  }

  private void cluster(ClusterTotals totals) {
    put(Statistic.NODES_LOST, totals.nodesLost());
    put(Statistic.FRAMES_SENT, totals.framesSent());
    put(Statistic.FRAMES_RECEIVED, totals.framesReceived());
    put(Statistic.HEARTBEATS_SENT, totals.heartbeatsSent());
    put(Statistic.RETRANSMISSIONS, totals.retransmissions());
    put(Statistic.LINK_BACKLOG, totals.linkBacklog());
    put(Statistic.BYTES_SENT, totals.bytesSent());
    put(Statistic.MALFORMED_FRAMES, totals.malformedFrames());
    put(Statistic.GOSSIP_SENT, totals.gossipSent());
    put(Statistic.GOSSIP_FACTS_SENT, totals.gossipFactsSent());
  }

  private void put(Statistic statistic, Object value) {
    json.put(statistic.key(), value);
  }
}
