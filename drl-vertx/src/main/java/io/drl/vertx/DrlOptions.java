package io.drl.vertx;

import io.drl.vertx.impl.config.OptionReader;
import io.drl.vertx.impl.config.Setting;
import io.vertx.codegen.annotations.DataObject;
import io.vertx.core.json.JsonObject;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The settings of an actor system; the defaults need no tuning. Not thread-safe.
 *
 * <p>Times are milliseconds. A setter refuses a bad value with an {@link IllegalArgumentException}.
 */
@DataObject
public final class DrlOptions {
  private Algorithm algorithm = Algorithm.CHAIN;
  private long snapshotDelay = 10;
  private long maxSnapshotDelay = 1_000;
  private Map<String, Long> snapshotDelayByType = Map.of();
  private long askTimeout = 30_000;
  private long stopTimeout = 10_000;
  private long keyLinger = 60_000;
  private int jvmCollectionBudget = 5;
  private long maxJvmCollectionInterval = 60_000;
  private boolean debug = false;
  private @Nullable String nodeName;
  private Topology topology = Topology.GOSSIP;
  private long heartbeatInterval = 1_000;
  private long linkBufferSize = 64L * 1024 * 1024;
  private long nodeLossGrace = 60_000;
  private boolean nodeLossRecovery = true;

  /** Makes the default options. */
  public DrlOptions() {}

  /** Makes a copy. */
  public DrlOptions(DrlOptions other) {
    algorithm = other.algorithm;
    snapshotDelay = other.snapshotDelay;
    maxSnapshotDelay = other.maxSnapshotDelay;
    snapshotDelayByType = other.snapshotDelayByType;
    askTimeout = other.askTimeout;
    stopTimeout = other.stopTimeout;
    keyLinger = other.keyLinger;
    jvmCollectionBudget = other.jvmCollectionBudget;
    maxJvmCollectionInterval = other.maxJvmCollectionInterval;
    debug = other.debug;
    nodeName = other.nodeName;
    topology = other.topology;
    heartbeatInterval = other.heartbeatInterval;
    linkBufferSize = other.linkBufferSize;
    nodeLossGrace = other.nodeLossGrace;
    nodeLossRecovery = other.nodeLossRecovery;
  }

  /**
   * Reads options from JSON. Numbers and booleans may be strings, enum values may have any case,
   * and spaces around a value are ignored. A null or empty value stands for the default.
   *
   * @throws IllegalArgumentException for an unknown key or a bad value, naming it and what is
   *     allowed
   */
  public DrlOptions(JsonObject json) {
    new OptionReader()
        .on("algorithm", setting -> algorithm = setting.oneOf(EnumSet.allOf(Algorithm.class)))
        .on("snapshotDelay", setting -> snapshotDelay = setting.millis(1))
        .on("maxSnapshotDelay", setting -> maxSnapshotDelay = setting.millis(1))
        .on(
            "snapshotDelayByType",
            setting -> snapshotDelayByType = delays(setting.object().getMap()))
        .on("askTimeout", setting -> askTimeout = setting.millis(0))
        .on("stopTimeout", setting -> stopTimeout = setting.millis(1))
        .on("keyLinger", setting -> keyLinger = setting.millis(0))
        .on("jvmCollectionBudget", setting -> jvmCollectionBudget = setting.percent())
        .on("maxJvmCollectionInterval", setting -> maxJvmCollectionInterval = setting.millis(1))
        .on("debug", setting -> debug = setting.flag())
        .on("nodeName", setting -> nodeName = setting.text())
        .on("topology", setting -> topology = setting.oneOf(EnumSet.allOf(Topology.class)))
        .on("heartbeatInterval", setting -> heartbeatInterval = setting.millis(1))
        .on("linkBufferSize", setting -> linkBufferSize = setting.bytes(1))
        .on("nodeLossGrace", setting -> nodeLossGrace = setting.millis(0))
        .on("nodeLossRecovery", setting -> nodeLossRecovery = setting.flag())
        .read(json);
  }

  /** Returns these options in the form that {@link #DrlOptions(JsonObject)} reads. */
  public JsonObject toJson() {
    JsonObject json =
        new JsonObject()
            .put("algorithm", Setting.nameOf(algorithm))
            .put("snapshotDelay", snapshotDelay)
            .put("maxSnapshotDelay", maxSnapshotDelay)
            .put(
                "snapshotDelayByType",
                new JsonObject(new LinkedHashMap<String, Object>(snapshotDelayByType)))
            .put("askTimeout", askTimeout)
            .put("stopTimeout", stopTimeout)
            .put("keyLinger", keyLinger)
            .put("jvmCollectionBudget", jvmCollectionBudget)
            .put("maxJvmCollectionInterval", maxJvmCollectionInterval)
            .put("debug", debug)
            .put("topology", Setting.nameOf(topology))
            .put("heartbeatInterval", heartbeatInterval)
            .put("linkBufferSize", linkBufferSize)
            .put("nodeLossGrace", nodeLossGrace)
            .put("nodeLossRecovery", nodeLossRecovery);
    return nodeName == null ? json : json.put("nodeName", nodeName);
  }

  /** Returns how garbage is found among snapshots. */
  public Algorithm getAlgorithm() {
    return algorithm;
  }

  /** Sets how garbage is found among snapshots. Default: {@link Algorithm#CHAIN}. */
  public DrlOptions setAlgorithm(Algorithm algorithm) {
    this.algorithm = Setting.required("algorithm", algorithm);
    return this;
  }

  /** Returns how many milliseconds after a young actor goes idle its snapshot is taken. */
  public long getSnapshotDelay() {
    return snapshotDelay;
  }

  /**
   * Sets how many milliseconds after a young actor goes idle its snapshot is taken. At least 1.
   * Default: 10.
   */
  public DrlOptions setSnapshotDelay(long snapshotDelay) {
    this.snapshotDelay = new Setting("snapshotDelay", snapshotDelay).millis(1);
    return this;
  }

  /**
   * Returns the limit, in milliseconds, to which the snapshot delay grows for an actor that keeps
   * waking.
   */
  public long getMaxSnapshotDelay() {
    return maxSnapshotDelay;
  }

  /**
   * Sets the limit, in milliseconds, to which the snapshot delay grows for an actor that keeps
   * waking. A longer delay for the actor's type takes precedence. At least 1. Default: 1,000.
   */
  public DrlOptions setMaxSnapshotDelay(long maxSnapshotDelay) {
    this.maxSnapshotDelay = new Setting("maxSnapshotDelay", maxSnapshotDelay).millis(1);
    return this;
  }

  /**
   * Returns the snapshot delays of single actor types: milliseconds by full or simple class name.
   */
  public Map<String, Long> getSnapshotDelayByType() {
    return snapshotDelayByType;
  }

  /**
   * Sets the snapshot delays of single actor types: milliseconds by full or simple class name.
   * Default: none.
   */
  public DrlOptions setSnapshotDelayByType(Map<String, Long> snapshotDelayByType) {
    this.snapshotDelayByType = delays(Setting.required("snapshotDelayByType", snapshotDelayByType));
    return this;
  }

  /** Returns how many milliseconds an {@code ask} waits for its answer; 0 means no limit. */
  public long getAskTimeout() {
    return askTimeout;
  }

  /**
   * Sets how many milliseconds an {@code ask} waits for its answer; 0 means no limit. Default:
   * 30,000.
   */
  public DrlOptions setAskTimeout(long askTimeout) {
    this.askTimeout = new Setting("askTimeout", askTimeout).millis(0);
    return this;
  }

  /**
   * Returns how many milliseconds a {@code stop()} may take before it is reported and the actor
   * removed.
   */
  public long getStopTimeout() {
    return stopTimeout;
  }

  /**
   * Sets how many milliseconds a {@code stop()} may take before it is reported and the actor
   * removed. At least 1. Default: 10,000.
   */
  public DrlOptions setStopTimeout(long stopTimeout) {
    this.stopTimeout = new Setting("stopTimeout", stopTimeout).millis(1);
    return this;
  }

  /** Returns for how many milliseconds a keyed actor stays after its key was last asked for. */
  public long getKeyLinger() {
    return keyLinger;
  }

  /**
   * Sets for how many milliseconds an actor of {@link ActorSystem#getOrSpawn} stays after its key
   * was last asked for, though nothing else can reach it. At least 0. Default: 60,000.
   */
  public DrlOptions setKeyLinger(long keyLinger) {
    this.keyLinger = new Setting("keyLinger", keyLinger).millis(0);
    return this;
  }

  /** Returns the percent of one core that JVM collections asked for by the library may take. */
  public int getJvmCollectionBudget() {
    return jvmCollectionBudget;
  }

  /**
   * Sets the percent of one core, averaged over a minute, that JVM collections may take when the
   * library asks for them to find forgotten references. From 0, which never asks, to 100. Default:
   * 5.
   */
  public DrlOptions setJvmCollectionBudget(int jvmCollectionBudget) {
    this.jvmCollectionBudget = new Setting("jvmCollectionBudget", jvmCollectionBudget).percent();
    return this;
  }

  /** Returns the longest wait, in milliseconds, between two JVM collections. */
  public long getMaxJvmCollectionInterval() {
    return maxJvmCollectionInterval;
  }

  /**
   * Sets the longest wait, in milliseconds, between two JVM collections, budget allowing, while any
   * reference could have been forgotten. At least 1. Default: 60,000.
   */
  public DrlOptions setMaxJvmCollectionInterval(long maxJvmCollectionInterval) {
    this.maxJvmCollectionInterval =
        new Setting("maxJvmCollectionInterval", maxJvmCollectionInterval).millis(1);
    return this;
  }

  /**
   * Returns whether to record where outside references and holds were made, at the cost of a stack
   * trace for each.
   */
  public boolean isDebug() {
    return debug;
  }

  /**
   * Sets whether to record where outside references and holds were made, at the cost of a stack
   * trace for each. Default: false.
   */
  public DrlOptions setDebug(boolean debug) {
    this.debug = debug;
    return this;
  }

  /** Returns this node's name in a cluster. */
  public @Nullable String getNodeName() {
    return nodeName;
  }

  /**
   * Sets this node's name in a cluster. Default: null, for a name made up when the system opens.
   */
  public DrlOptions setNodeName(@Nullable String nodeName) {
    if (nodeName != null && nodeName.length() > 255) {
      throw new Setting("nodeName", nodeName).refused("at most 255 characters");
    }
    this.nodeName = nodeName == null || nodeName.isBlank() ? null : nodeName.strip();
    return this;
  }

  /** Returns how garbage that spans nodes is found. */
  public Topology getTopology() {
    return topology;
  }

  /** Sets how garbage that spans nodes is found. Default: {@link Topology#GOSSIP}. */
  public DrlOptions setTopology(Topology topology) {
    this.topology = Setting.required("topology", topology);
    return this;
  }

  /** Returns the milliseconds between heartbeats to other nodes. */
  public long getHeartbeatInterval() {
    return heartbeatInterval;
  }

  /** Sets the milliseconds between heartbeats to other nodes. At least 1. Default: 1,000. */
  public DrlOptions setHeartbeatInterval(long heartbeatInterval) {
    this.heartbeatInterval = new Setting("heartbeatInterval", heartbeatInterval).millis(1);
    return this;
  }

  /**
   * Returns how many unacknowledged bytes are kept for one other node before {@code tell} fails.
   */
  public long getLinkBufferSize() {
    return linkBufferSize;
  }

  /**
   * Sets how many unacknowledged bytes are kept for one other node before {@code tell} fails. At
   * least 1. Default: 64 MiB.
   */
  public DrlOptions setLinkBufferSize(long linkBufferSize) {
    this.linkBufferSize = new Setting("linkBufferSize", linkBufferSize).bytes(1);
    return this;
  }

  /**
   * Returns how many milliseconds a node that the cluster manager has dropped must be silent to
   * count as lost.
   */
  public long getNodeLossGrace() {
    return nodeLossGrace;
  }

  /**
   * Sets how many milliseconds a node that the cluster manager has dropped must be silent to count
   * as lost. Default: 60,000.
   */
  public DrlOptions setNodeLossGrace(long nodeLossGrace) {
    this.nodeLossGrace = new Setting("nodeLossGrace", nodeLossGrace).millis(0);
    return this;
  }

  /** Returns whether to collect the actors that only a lost node kept alive. */
  public boolean isNodeLossRecovery() {
    return nodeLossRecovery;
  }

  /** Sets whether to collect the actors that only a lost node kept alive. Default: true. */
  public DrlOptions setNodeLossRecovery(boolean nodeLossRecovery) {
    this.nodeLossRecovery = nodeLossRecovery;
    return this;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DrlOptions options && toJson().equals(options.toJson());
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  @Override
  public String toString() {
    return toJson().encode();
  }

  // Sorted, so that equal options print and hash alike.
  private static Map<String, Long> delays(Map<?, ?> written) {
    Map<String, Long> delays = new TreeMap<>();
    written.forEach(
        (key, delay) -> {
          if (Setting.isEmpty(key)) {
            throw new Setting("snapshotDelayByType", written).refused("keyed by class names");
          }
          String type = key.toString().strip();
          if (!Setting.isEmpty(delay)) {
            delays.put(type, new Setting("snapshotDelayByType." + type, delay).millis(1));
          }
        });
    return Collections.unmodifiableMap(delays);
  }
}
