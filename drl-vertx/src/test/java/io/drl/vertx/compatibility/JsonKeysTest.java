package io.drl.vertx.compatibility;

import static io.drl.vertx.compatibility.ReleasedNames.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorGraph;
import io.drl.vertx.ActorRef;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.KeepAlive;
import io.drl.vertx.Keeper;
import io.drl.vertx.StopCause;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The released keys of DrlStatistics, KeepAlive, ActorGraph and the longest mailboxes, on one
 * instance.
 */
class JsonKeysTest extends ReleasedNames {
  private static final String TYPE = Holder.class.getName();

  static Stream<Arguments> numbers() {
    return Stream.of(
        number("live", DrlStatistics::getLive),
        number("spawned", DrlStatistics::getSpawned),
        number("deadLetters", DrlStatistics::getDeadLetters),
        number("restarts", DrlStatistics::getRestarts),
        number("keys", DrlStatistics::getKeys),
        number("jvmCollections", DrlStatistics::getJvmCollections),
        number("jvmCollectionTime", DrlStatistics::getJvmCollectionTime),
        number("forgottenReferences", DrlStatistics::getForgottenReferences),
        number("mailboxBacklog", DrlStatistics::getMailboxBacklog),
        number("snapshots", DrlStatistics::getSnapshots),
        number("detectionWork", DrlStatistics::getDetectionWork),
        number("verdicts", DrlStatistics::getVerdicts),
        number("detectionDelayTotal", DrlStatistics::getDetectionDelayTotal),
        number("refusedVerdicts", DrlStatistics::getRefusedVerdicts),
        number("framesSent", DrlStatistics::getFramesSent),
        number("framesReceived", DrlStatistics::getFramesReceived),
        number("heartbeatsSent", DrlStatistics::getHeartbeatsSent),
        number("retransmissions", DrlStatistics::getRetransmissions),
        number("bytesSent", DrlStatistics::getBytesSent),
        number("linkBacklog", DrlStatistics::getLinkBacklog),
        number("malformedFrames", DrlStatistics::getMalformedFrames),
        number("gossipSent", DrlStatistics::getGossipSent),
        number("gossipFactsSent", DrlStatistics::getGossipFactsSent),
        number("nodesLost", DrlStatistics::getNodesLost));
  }

  private static Arguments number(String key, ToLongFunction<DrlStatistics> getter) {
    return Arguments.of(key, getter);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("numbers")
  void statisticsReadANumber(String key, ToLongFunction<DrlStatistics> getter) {
    assertThat(getter.applyAsLong(new DrlStatistics(JsonObject.of(key, 7)))).isEqualTo(7);
  }

  @Test
  void statisticsReadTheirTables() {
    DrlStatistics read =
        new DrlStatistics(
            JsonObject.of(
                "liveByType", JsonObject.of("Game", 7), "stops", JsonObject.of("FAILED", 8)));

    assertThat(read.getLiveByType()).containsEntry("Game", 7L);
    assertThat(read.getStops(StopCause.FAILED)).isEqualTo(8);
  }

  @Test
  void aSystemWritesItsStatistics() {
    List<ActorRef<Object>> kept =
        Stream.generate(() -> system.spawn(Holder::new)).limit(3).toList();
    ActorRef<Object> one = system.spawn(Holder::new);
    ActorRef<Object> two = system.spawn(Holder::new);
    one.tell(two);
    two.tell(one);
    one.release();
    two.release();
    until(() -> system.statistics().getLive() == 3);
    JsonObject json = system.statistics().toJson();

    assertThat(json.getLong("live")).isEqualTo(3);
    assertThat(json.getJsonObject("liveByType").getLong(TYPE)).isEqualTo(3);
    assertThat(json.getLong("spawned")).isEqualTo(5);
    assertThat(json.getJsonObject("stops").getLong("COLLECTED")).isEqualTo(2);
    assertThat(json.getJsonObject("stops").fieldNames())
        .contains("STOPPED", "FAILED", "SHUTDOWN", "NODE_LOST", "UNKNOWN");
    assertThat(json.getLong("deadLetters")).isZero();
    assertThat(json.getLong("refusedVerdicts")).isZero();
    assertThat(json.getLong("snapshots")).isGreaterThanOrEqualTo(2);
    assertThat(json.getLong("verdicts")).isBetween(1L, 2L);
    assertThat(json.getLong("mailboxBacklog")).isNotNegative();
    assertThat(json.getLong("detectionDelayTotal")).isNotNegative();
    until(() -> system.statistics().toJson().getLong("detectionWork") > 0);
    kept.forEach(ActorRef::release);
  }

  @Test
  void aSystemWritesItsLongestMailboxes() {
    try (Stalled actor = new Stalled(system, 3)) {
      assertThat(system.longestMailboxes(1).await())
          .singleElement()
          .satisfies(actor::assertListedAs);
    }
  }

  @Test
  void keepAliveReadsItsKeys() {
    JsonObject step = JsonObject.of("address", "a/1", "type", "Game", "node", "east");
    KeepAlive read =
        new KeepAlive(
            JsonObject.of(
                "keeper",
                "TIMER",
                "detail",
                "a timer",
                "origin",
                "Game.start",
                "path",
                JsonArray.of(step),
                "omitted",
                7));

    assertThat(read.keeper()).isEqualTo(Keeper.TIMER);
    assertThat(read.detail()).isEqualTo("a timer");
    assertThat(read.origin()).isEqualTo("Game.start");
    assertThat(read.path()).containsExactly(new KeepAlive.Step("a/1", "Game", "east"));
    assertThat(read.omitted()).isEqualTo(7);
  }

  @Test
  void aSystemWritesWhyAnActorLives() {
    ActorRef<Object> actor = system.spawn(Holder::new);
    system.collectNow().await();
    JsonObject json = system.whyAlive(actor.address()).await().toJson();

    assertThat(json.getString("keeper")).isEqualTo("OUTSIDE_REFERENCE");
    assertThat(json.getString("detail")).isNotBlank();
    assertThat(json.getString("origin")).contains("aSystemWritesWhyAnActorLives");
    assertThat(json.getLong("omitted")).isZero();
    assertThat(objects(json, "path")).last().satisfies(step -> assertDescribes(step, actor));
    actor.release();
  }

  @Test
  void aSystemWritesItsGraph() {
    ActorRef<Object> actor = system.spawn(Holder::new);
    system.collectNow().await();
    JsonObject json = system.graphAround(actor.address(), 10).await().toJson();
    JsonObject outside =
        objects(json, "actors").stream()
            .filter(it -> "OUTSIDE_REFERENCE".equals(it.getString("keeper")))
            .findFirst()
            .orElseThrow();

    assertThat(json.getBoolean("complete")).isTrue();
    assertThat(objects(json, "actors")).anySatisfy(it -> assertDescribes(it, actor));
    assertThat(outside.getString("detail")).isNotBlank();
    assertThat(objects(json, "references"))
        .map(it -> List.of(it.getString("from"), it.getString("to")))
        .containsExactly(List.of(outside.getString("address"), actor.address()));
    actor.release();
  }

  @Test
  void actorGraphReadsItsKeys() {
    JsonObject actor =
        JsonObject.of(
            "address", "a/1", "type", "Game", "node", "east", "keeper", "TIMER", "detail",
            "a timer");
    JsonObject reference = JsonObject.of("from", "a/1", "to", "a/2");
    ActorGraph read =
        new ActorGraph(
            JsonObject.of(
                "actors",
                JsonArray.of(actor),
                "references",
                JsonArray.of(reference),
                "complete",
                true));

    assertThat(read.isComplete()).isTrue();
    assertThat(read.toDot()).contains("Game", "a/1 on east", "a timer", "\"a/1\" -> \"a/2\"");
  }

  private static void assertDescribes(JsonObject json, ActorRef<?> actor) {
    assertThat(json.getMap())
        .containsEntry("address", actor.address())
        .containsEntry("type", TYPE)
        .containsEntry("node", "here");
  }

  private static List<JsonObject> objects(JsonObject json, String key) {
    return json.getJsonArray(key).stream().map(JsonObject.class::cast).toList();
  }
}
