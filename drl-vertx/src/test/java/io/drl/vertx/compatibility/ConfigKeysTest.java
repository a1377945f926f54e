package io.drl.vertx.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.Algorithm;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.FailurePolicy;
import io.drl.vertx.Placement;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.Topology;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The released config keys are still read and written, with their values and defaults. */
@Timeout(120)
class ConfigKeysTest {
  static Stream<Arguments> systemKeys() {
    return Stream.of(
        Arguments.of(
            "algorithm", "chain", "heuristic", new DrlOptions().setAlgorithm(Algorithm.HEURISTIC)),
        Arguments.of("snapshotDelay", 10L, 7L, new DrlOptions().setSnapshotDelay(7)),
        Arguments.of("maxSnapshotDelay", 1_000L, 70L, new DrlOptions().setMaxSnapshotDelay(70)),
        Arguments.of(
            "snapshotDelayByType",
            JsonObject.of(),
            JsonObject.of("Game", 7L),
            new DrlOptions().setSnapshotDelayByType(Map.of("Game", 7L))),
        Arguments.of("askTimeout", 30_000L, 7L, new DrlOptions().setAskTimeout(7)),
        Arguments.of("stopTimeout", 10_000L, 7L, new DrlOptions().setStopTimeout(7)),
        Arguments.of("keyLinger", 60_000L, 7L, new DrlOptions().setKeyLinger(7)),
        Arguments.of("jvmCollectionBudget", 5, 7, new DrlOptions().setJvmCollectionBudget(7)),
        Arguments.of(
            "maxJvmCollectionInterval",
            60_000L,
            7L,
            new DrlOptions().setMaxJvmCollectionInterval(7)),
        Arguments.of("debug", false, true, new DrlOptions().setDebug(true)),
        Arguments.of("nodeName", null, "east", new DrlOptions().setNodeName("east")),
        Arguments.of("topology", "gossip", "parent", new DrlOptions().setTopology(Topology.PARENT)),
        Arguments.of("heartbeatInterval", 1_000L, 7L, new DrlOptions().setHeartbeatInterval(7)),
        Arguments.of("linkBufferSize", 64L << 20, 7L, new DrlOptions().setLinkBufferSize(7)),
        Arguments.of("nodeLossGrace", 60_000L, 7L, new DrlOptions().setNodeLossGrace(7)),
        Arguments.of("nodeLossRecovery", true, false, new DrlOptions().setNodeLossRecovery(false)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("systemKeys")
  void aKeyOfDrlOptions(String key, Object byDefault, Object value, DrlOptions meaning) {
    assertThat(new DrlOptions(JsonObject.of(key, value))).isEqualTo(meaning);
    assertThat(meaning.toJson().getValue(key)).isEqualTo(value);
    assertThat(new DrlOptions(new JsonObject().put(key, byDefault))).isEqualTo(new DrlOptions());
    assertThat(new DrlOptions().toJson().getValue(key)).isEqualTo(byDefault);
  }

  static Stream<Arguments> spawnKeys() {
    JsonObject config = JsonObject.of("size", 7);
    return Stream.of(
        Arguments.of("placement", "auto", new SpawnOptions()),
        Arguments.of("placement", "local", new SpawnOptions().setPlacement(Placement.LOCAL)),
        Arguments.of("placement", "spread", new SpawnOptions().setPlacement(Placement.SPREAD)),
        Arguments.of("threadingModel", "event_loop", new SpawnOptions()),
        Arguments.of(
            "threadingModel",
            "worker",
            new SpawnOptions().setThreadingModel(ThreadingModel.WORKER)),
        Arguments.of(
            "threadingModel",
            "virtual_thread",
            new SpawnOptions().setThreadingModel(ThreadingModel.VIRTUAL_THREAD)),
        Arguments.of("onFailure", "stop", new SpawnOptions().setOnFailure(FailurePolicy.STOP)),
        Arguments.of(
            "onFailure", "restart", new SpawnOptions().setOnFailure(FailurePolicy.RESTART)),
        Arguments.of("mailboxCapacity", 7, new SpawnOptions().setMailboxCapacity(7)),
        Arguments.of("config", config, new SpawnOptions().setConfig(config)));
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("spawnKeys")
  void aKeyOfSpawnOptions(String key, Object value, SpawnOptions meaning) {
    assertThat(new SpawnOptions(JsonObject.of(key, value))).isEqualTo(meaning);
    assertThat(meaning.toJson().getValue(key)).isEqualTo(value);
  }

  /** Release 0.1.0 refuses keys that it does not know, so it could not read them. */
  @Test
  void theDefaultsOfLaterSpawnKeysAreReadButNotWritten() {
    SpawnOptions defaults = new SpawnOptions();

    assertThat(new SpawnOptions(JsonObject.of("onFailure", "resume", "mailboxCapacity", 0)))
        .isEqualTo(defaults);
    assertThat(defaults.toJson().fieldNames()).doesNotContain("onFailure", "mailboxCapacity");
  }

  @Test
  void theDrlKeyOfADeploymentConfiguresTheSystem() {
    Vertx vertx = Vertx.vertx();
    try {
      JsonObject config = JsonObject.of("drl", JsonObject.of("nodeName", "east"));
      vertx.deployVerticle(new Holder(), new DeploymentOptions().setConfig(config)).await();

      assertThat(ActorSystem.of(vertx).nodeName()).isEqualTo("east");
    } finally {
      vertx.close().await();
    }
  }
}
