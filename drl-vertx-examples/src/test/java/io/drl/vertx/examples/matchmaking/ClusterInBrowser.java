package io.drl.vertx.examples.matchmaking;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.FailurePolicy;
import io.drl.vertx.KeyOptions;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.examples.cluster.LoopbackNode;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** One node's inspector, about the actors of another. */
class ClusterInBrowser extends PageTest {
  private final Deque<Vertx> nodes = new ArrayDeque<>();

  static final class Office extends Actor<Void> {
    private final List<ActorRef<String>> agents = new ArrayList<>();

    @Override
    public Future<?> start() {
      return ActorSystem.of(vertx).<String, String>spawnOn("b", "agent", "").map(agents::add);
    }

    @Override
    protected void receive(Void nothing) {}
  }

  static final class Agent extends Actor<String> {
    private final List<ActorRef<String>> reports = new ArrayList<>();

    @Override
    public Future<?> start() {
      return ActorSystem.of(vertx).<String, String>spawnOn("a", "report", "").map(reports::add);
    }

    @Override
    protected void receive(String text) {}
  }

  static final class Report extends Actor<String> {
    @Override
    protected void receive(String text) {}
  }

  static final class Cart extends Actor<String> {
    @Override
    protected void receive(String text) {
      throw new IllegalStateException(text);
    }
  }

  static final class Device extends Actor<String> {
    @Override
    protected void receive(String text) {}
  }

  @AfterEach
  void close() {
    nodes.forEach(vertx -> vertx.close().await());
  }

  @Test
  void followsAPathAndFindsActorsAcrossNodes() throws IOException {
    int port = freePort();
    ActorSystem a = join("a", port, port);
    Vertx first = nodes.element();
    ActorSystem b = join("b", 0, port);
    a.registerActorType("report", (String none) -> new Report());
    b.registerActorType("agent", (String none) -> new Agent());
    first.deployVerticle(new Office()).await();
    browser.open("http://127.0.0.1:" + Matchmaking.open(first, 1).port() + "/inspector");

    browser.click("#types a[title$='Report']");
    until(() -> assertThat(browser.texts("#path a")).containsExactly("Office", "Agent", "Report"));
    assertThat(browser.texts("#path small"))
        .map(text -> text.substring(text.indexOf(' ')))
        .containsExactly(" on a", " on b", " on a");
    assertThat(browser.texts("#graph .keeps")).hasSize(2);
    browser.screenshot(SCREENSHOTS.resolve("cluster.png"));
    browser.click("#path li:nth-child(2) a");
    untilChosen("Agent");
    String label = browser.texts("#graph .chosen .small").get(0);

    b.registerActorType(
        "cart", new SpawnOptions().setOnFailure(FailurePolicy.RESTART), key -> new Cart());
    ActorRef<String> cart = b.<String>getOrSpawn("cart", "ada").await();
    cart.tell("Out of stock");
    search("ada");
    untilChosen("Cart");
    untilText("#failures", "Out of stock");

    b.registerKeyedType("device", new KeyOptions(), key -> new Device());
    b.<String>keyRef("device", "d7").tell("wake");
    until(() -> assertThat(b.isLive("device", "d7").await()).isTrue());
    search("device/d7");
    untilChosen("Device");

    b.register("checkout", cart).await();
    search("checkout");
    untilChosen("Cart");
    search("Agent " + label);
    until(
        () ->
            assertThat(browser.texts("#graph .chosen .small, #matches a"))
                .anyMatch(text -> text.contains(label.replace(" · b", "")) && text.endsWith("b")));
    assertThat(browser.errors()).isEmpty();
  }

  private ActorSystem join(String name, int port, int firstPort) {
    Vertx vertx = LoopbackNode.member(port, firstPort).exceptionHandler(expected -> {});
    nodes.push(vertx);
    return ActorSystem.create(vertx, new DrlOptions().setNodeName(name));
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
