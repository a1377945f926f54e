package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.actor;
import static io.drl.vertx.cluster.Waits.get;
import static io.drl.vertx.cluster.Waits.until;
import static io.drl.vertx.cluster.Waits.untilEmpty;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.cluster.CommandActor.Command;
import io.vertx.core.Future;
import io.vertx.core.eventbus.EventBusOptions;
import io.vertx.core.http.ClientAuth;
import io.vertx.core.net.PfxOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Tests that need event buses of their own, and so start and stop their Vert.x instances. */
@Tag("slow")
class ConnectionsTest {
  @RegisterExtension final SharedCluster cluster = new SharedCluster(60);

  @Test
  void overTlsAStreamSurvivesDroppedConnections(@TempDir Path folder) throws Exception {
    PfxOptions keys = makeKeys(folder.resolve("bus.p12"));
    int busPort = Loopback.freePort();
    try (CuttingProxy proxy = new CuttingProxy(busPort, 1_000_003)) {
      cluster.start("a", tls(keys));
      cluster.start("b", tls(keys).setPort(busPort).setClusterPublicPort(proxy.port()));
      ActorSystem a = cluster.open("a");
      ActorSystem b = cluster.open("b");
      ActorRef<Command> sink = actor(a, "b");
      ActorRef<Command> partner = actor(a, "a", sink);

      byte[] secret = "top secret ".repeat(20).getBytes(UTF_8);
      for (int i = 0; i < 20_000; i++) {
        sink.tell(new CommandActor.Item(i, secret));
        if (i % 100 == 0) {
          sink.tell(new CommandActor.Keep(partner));
        }
      }
      assertThat(get(sink.<Integer>ask(CommandActor.Count::new, 0))).isEqualTo(20_000);
      assertThat(proxy.cuts()).isGreaterThanOrEqualTo(4);
      assertThat(proxy.saw("top secret")).isFalse();

      // A cycle, which goes only if every count on both sides is right.
      List.of(sink, partner).forEach(ActorRef::release);
      untilEmpty(a, b);
      cluster.stopAll();
    }
  }

  @Test
  void allNodesCloseAtOnceWithNoErrors() {
    List<String> nodes = List.of("a", "b", "c");
    nodes.forEach(node -> cluster.start(node, new EventBusOptions()));
    RandomActor.Totals totals = new RandomActor.Totals();
    List<ActorSystem> systems =
        nodes.stream().map(node -> RandomActor.install(cluster.open(node), totals)).toList();
    for (ActorSystem system : systems) {
      get(system.register(system.nodeName(), actor(system, system.nodeName())));
      RandomActor.launch(system, totals, nodes, 1, 30, Integer.MAX_VALUE);
    }
    until(() -> assertThat(totals.receivedFrom("c")).isGreaterThan(3_000));
    Future<String> pending = actor(systems.get(0), "b").ask(CommandActor.Hang::new, 0);

    List<LogRecord> complaints = complaintsDuring(cluster::stopAll);

    assertThat(pending.failed()).isTrue();
    assertThat(systems).allMatch(system -> system.statistics().getLive() == 0);
    assertThat(complaints)
        .filteredOn(
            complaint ->
                complaint.getLoggerName().startsWith("io.drl")
                    || (complaint.getMessage().contains("Unhandled")
                        && !EventBusErrors.isLostWrite(complaint.getThrown())))
        .extracting(complaint -> complaint.getMessage() + " " + complaint.getThrown())
        .isEmpty();
    // The bus itself may note that a last goodbye found its receiver gone.
    assertThat(complaints).extracting(LogRecord::getMessage).hasSizeLessThan(20);
  }

  private static List<LogRecord> complaintsDuring(Runnable action) {
    List<LogRecord> complaints = new CopyOnWriteArrayList<>();
    Handler listener =
        new Handler() {
          @Override
          public void publish(LogRecord entry) {
            if (entry.getLevel().intValue() >= Level.WARNING.intValue()) {
              complaints.add(entry);
            }
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        };
    Logger root = Logger.getLogger("");
    root.addHandler(listener);
    try {
      action.run();
    } finally {
      root.removeHandler(listener);
    }
    return complaints;
  }

  private static EventBusOptions tls(PfxOptions keys) {
    return new EventBusOptions()
        .setSsl(true)
        .setClientAuth(ClientAuth.REQUIRED)
        .setKeyCertOptions(keys)
        .setTrustOptions(keys);
  }

  private static PfxOptions makeKeys(Path file) throws Exception {
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=localhost",
                "-storepass",
                "for-this-test",
                "-keystore",
                file.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(keytool.getInputStream().readAllBytes(), UTF_8);
    assertThat(keytool.waitFor()).as(output).isZero();
    return new PfxOptions().setPath(file.toString()).setPassword("for-this-test");
  }
}
