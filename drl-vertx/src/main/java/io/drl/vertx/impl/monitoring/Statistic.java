package io.drl.vertx.impl.monitoring;

import io.drl.vertx.DrlStatistics;

/** The keys in the JSON of {@link DrlStatistics}. Users read them, so none may change. */
public enum Statistic {
  LIVE("live"),
  LIVE_BY_TYPE("liveByType"),
  SPAWNED("spawned"),
  STOPS("stops"),
  DEAD_LETTERS("deadLetters"),
  RESTARTS("restarts"),
  LATE_CALLBACKS("lateCallbacks"),
  KEYS("keys"),
  SHARDS("shards"),
  SHARD_MOVES("shardMoves"),
  KEY_BACKLOG("keyBacklog"),
  SNAPSHOTS("snapshots"),
  VERDICTS("verdicts"),
  REFUSED_VERDICTS("refusedVerdicts"),
  DETECTION_DELAY_TOTAL("detectionDelayTotal"),
  MAILBOX_BACKLOG("mailboxBacklog"),
  DETECTION_WORK("detectionWork"),
  JVM_COLLECTIONS("jvmCollections"),
  JVM_COLLECTION_TIME("jvmCollectionTime"),
  FORGOTTEN_REFERENCES("forgottenReferences"),
  NODES_LOST("nodesLost"),
  FRAMES_SENT("framesSent"),
  FRAMES_RECEIVED("framesReceived"),
  HEARTBEATS_SENT("heartbeatsSent"),
  RETRANSMISSIONS("retransmissions"),
  LINK_BACKLOG("linkBacklog"),
  BYTES_SENT("bytesSent"),
  MALFORMED_FRAMES("malformedFrames"),
  GOSSIP_SENT("gossipSent"),
  GOSSIP_FACTS_SENT("gossipFactsSent");

  private final String key;

  Statistic(String key) {
    this.key = key;
  }

  public String key() {
    return key;
  }
}
