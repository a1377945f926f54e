package io.drl.vertx.compatibility;

import static io.drl.vertx.compatibility.ReleasedNames.until;
import static org.assertj.core.api.Assertions.assertThat;

import com.hazelcast.config.Config;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.cluster.HazelcastSettings;
import io.drl.vertx.micrometer.DrlMetrics;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.eventbus.EventBusOptions;
import io.vertx.core.eventbus.impl.MessageImpl;
import io.vertx.core.internal.VertxInternal;
import io.vertx.core.json.JsonObject;
import io.vertx.core.shareddata.AsyncMap;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.logging.LogManager;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The released meters, and the statistics and names that only a cluster has. One of two nodes gets
 * an unreadable frame, hosts a named actor and a keyed one, and sees the other leave. It is then
 * closed, so that its numbers stand still.
 */
class ClusterNamesTest {
  private static final String HOST = "127.0.0.1";
  private static final Logger LOGGER = Logger.getLogger("io.drl.vertx");
  private static final List<Vertx> NODES = new ArrayList<>();
  private static final Queue<String> LOGGED = new ConcurrentLinkedQueue<>();
  private static final Map<String, String> CODECS = new ConcurrentHashMap<>();
  private static final MeterRegistry REGISTRY = new SimpleMeterRegistry();

  private static ActorSystem system;
  private static JsonObject statistics;
  private static double liveGauge;
  private static Map<String, String> entries;

  @BeforeAll
  @Timeout(180)
  static void run() throws IOException {
    LOGGER.setFilter(entry -> LOGGED.add(entry.getMessage()));
    String cluster = UUID.randomUUID().toString();
    int seed = freePort();
    Vertx vertx = join(cluster, seed, seed);
    vertx
        .eventBus()
        .addOutboundInterceptor(
            delivery -> {
              MessageImpl<?, ?> message = (MessageImpl<?, ?>) delivery.message();
              CODECS.put(message.address(), message.codec().name());
              delivery.next();
            });
    system = ActorSystem.create(vertx, new DrlOptions().setHeartbeatInterval(50).setKeyLinger(0));
    new DrlMetrics(system, Tag.of("app", "shop")).bindTo(REGISTRY);
    ActorSystem other = ActorSystem.of(join(cluster, freePort(), seed));

    ActorRef<Object> here = system.spawn(Holder::new);
    system.register("here", here).await();
    ActorRef<Object> found = other.lookup("here").await();
    ActorRef<Object> there = other.spawn(Holder::new);
    found.tell(there);
    there.tell(found);
    liveGauge =
        REGISTRY
            .get("drl.actors.live")
            .tags("type", Holder.class.getName(), "app", "shop")
            .gauge()
            .value();
    system.registerActorType("shopping-cart", (String key) -> new Holder());
    ActorRef<Object> keyed = system.getOrSpawn("shopping-cart", "ada:7").await();
    entries =
        vertx
            .sharedData()
            .<String, String>getClusterWideMap("__drl.names")
            .compose(AsyncMap::entries)
            .await();
    system.unregister("here").await();
    List.of(here, found, there, keyed).forEach(ActorRef::release);
    until(() -> system.statistics().getLive() == 0 && other.statistics().getLive() == 0);
    until(() -> system.statistics().getHeartbeatsSent() > 0);

    vertx
        .eventBus()
        .send("drl.node." + ((VertxInternal) vertx).clusterManager().getNodeId(), "not a frame");
    until(() -> LOGGED.stream().anyMatch(line -> line.startsWith("Dropped a frame")));
    other.close().await();
    until(() -> system.statistics().getNodesLost() == 1);
    system.close().await();
    statistics = system.statistics().toJson();
  }

  @AfterAll
  static void close() {
    LOGGER.setFilter(null);
    NODES.forEach(node -> node.close().await());
  }

  @Test
  void statisticsCountTheTraffic() {
    assertThat(List.of("framesSent", "framesReceived", "heartbeatsSent", "gossipSent"))
        .allSatisfy(key -> assertThat(statistics.getLong(key)).as(key).isPositive());
    assertThat(List.of("retransmissions", "linkBacklog", "gossipFactsSent"))
        .allSatisfy(key -> assertThat(statistics.getLong(key)).as(key).isNotNegative());
    assertThat(statistics.getLong("bytesSent")).isGreaterThan(statistics.getLong("framesSent"));
    assertThat(statistics.getLong("framesSent"))
        .isGreaterThan(statistics.getLong("heartbeatsSent"));
    assertThat(statistics.getLong("malformedFrames")).isEqualTo(1);
    assertThat(statistics.getLong("nodesLost")).isEqualTo(1);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "drl.actors.spawned, COUNTER, , spawned",
    "drl.dead.letters, COUNTER, , deadLetters",
    "drl.mailbox.backlog, GAUGE, , mailboxBacklog",
    "drl.detection.snapshots, COUNTER, , snapshots",
    "drl.detection.work, COUNTER, , detectionWork",
    "drl.detection.refused, COUNTER, , refusedVerdicts",
    "drl.link.frames.sent, COUNTER, , framesSent",
    "drl.link.frames.received, COUNTER, , framesReceived",
    "drl.link.frames.malformed, COUNTER, , malformedFrames",
    "drl.link.heartbeats, COUNTER, , heartbeatsSent",
    "drl.link.retransmissions, COUNTER, , retransmissions",
    "drl.link.sent, COUNTER, bytes, bytesSent",
    "drl.link.backlog, GAUGE, bytes, linkBacklog",
    "drl.gossip.messages, COUNTER, , gossipSent",
    "drl.gossip.facts, COUNTER, , gossipFactsSent",
    "drl.nodes.lost, COUNTER, , nodesLost"
  })
  void aMeterShowsItsNumber(String name, Meter.Type type, String unit, String key) {
    Meter meter = REGISTRY.get(name).tag("app", "shop").meter();

    assertThat(meter.getId().getType()).isEqualTo(type);
    assertThat(meter.getId().getBaseUnit()).isEqualTo(unit);
    assertThat(meter.measure())
        .map(it -> (long) it.getValue())
        .containsExactly(statistics.getLong(key));
  }

  @ParameterizedTest
  @CsvSource({"COLLECTED, 2", "STOPPED, 0", "FAILED, 0", "SHUTDOWN, 0"})
  void stopsAreTaggedWithTheirCause(String cause, double count) {
    assertThat(
            REGISTRY
                .get("drl.actors.stopped")
                .tags("cause", cause, "app", "shop")
                .functionCounter()
                .count())
        .isEqualTo(count);
  }

  @Test
  void liveActorsAreTaggedWithTheirType() {
    assertThat(liveGauge).isEqualTo(1);
  }

  @Test
  void theDetectionDelayIsATimer() {
    var timer = REGISTRY.get("drl.detection.delay").tag("app", "shop").functionTimer();

    assertThat(Math.round(timer.count())).isEqualTo(statistics.getLong("verdicts"));
    assertThat(Math.round(timer.totalTime(TimeUnit.MILLISECONDS)))
        .isEqualTo(statistics.getLong("detectionDelayTotal"));
  }

  @Test
  void thereIsOneLogger() {
    assertThat(LOGGED).anyMatch(line -> line.startsWith("Dropped a frame"));
    assertThat(Collections.list(LogManager.getLogManager().getLoggerNames()))
        .filteredOn(name -> name.startsWith("io.drl"))
        .containsExactly("io.drl.vertx");
  }

  /** A node that was given no name has its incarnation, in hexadecimal, as one. */
  @Test
  void aNameAndAKeyAreEntriesThatGiveTheIncarnationAndTheNodeId() {
    String holder =
        system.nodeName() + " " + ((VertxInternal) NODES.get(0)).clusterManager().getNodeId();

    assertThat(entries)
        .isEqualTo(Map.of("here", holder, "__drl.key:13:shopping-cartada:7", holder));
  }

  @Test
  void framesHaveTheirAddressAndCodec() {
    assertThat(CODECS)
        .containsEntry(
            "drl.node." + ((VertxInternal) NODES.get(1)).clusterManager().getNodeId(), "drl.frame");
  }

  @Test
  void theLocalMapKeepsItsName() {
    assertThat(NODES.get(0).sharedData().getLocalMap("__drl").size()).isPositive();
  }

  private static Vertx join(String cluster, int port, int seed) {
    Config config =
        HazelcastSettings.confined(cluster, HOST, port, List.of(HOST + ":" + seed), 60)
            .setProperty("hazelcast.logging.type", "none");
    Vertx vertx =
        Vertx.builder()
            .with(
                new VertxOptions()
                    .setEventLoopPoolSize(2)
                    .setEventBusOptions(new EventBusOptions().setHost(HOST)))
            .withClusterManager(new HazelcastClusterManager(config))
            .buildClustered()
            .await();
    NODES.add(vertx);
    return vertx;
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
