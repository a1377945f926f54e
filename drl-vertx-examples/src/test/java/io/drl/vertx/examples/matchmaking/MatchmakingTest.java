package io.drl.vertx.examples.matchmaking;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.StopCause;
import io.vertx.core.Vertx;
import io.vertx.core.http.ClientWebSocket;
import io.vertx.core.http.WebSocketClient;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MatchmakingTest {
  private final Vertx vertx = Vertx.vertx();
  private final ActorSystem system = ActorSystem.of(vertx);
  private final WebSocketClient client = vertx.createWebSocketClient();

  private record Guest(
      ClientWebSocket socket, BlockingQueue<String> heard, BlockingQueue<String> clock) {
    void says(String text) {
      socket.writeTextMessage(text);
    }

    void hears(String text) throws InterruptedException {
      assertThat(heard.poll(20, SECONDS)).isEqualTo(text);
    }
  }

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Test
  void theDemoCollectsFourActorsForEachGame() throws Exception {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    Matchmaking.playBots(vertx, 400, new PrintStream(printed, true, UTF_8));

    assertThat(system.statistics().getStops(StopCause.COLLECTED)).isEqualTo(800);
    assertThat(system.statistics().getDeadLetters()).isZero();
    assertThat(printed.toString(UTF_8)).contains("player left", "time up", "No game is left");
  }

  @Test
  void aGameLivesWhileItIsPlayedAndNoLonger() throws Exception {
    Lobby lobby = Matchmaking.open(vertx, 600_000);
    Guest first = join(lobby);
    first.says("1");
    first.hears("error wait for an opponent");
    Guest second = join(lobby);
    first.hears("turn 15");
    second.hears("wait 15");
    second.says("1");
    second.hears("error wait for your turn");
    first.says("seven");
    first.hears("error take 1, 2 or 3 sticks");
    assertThat(first.clock().poll(20, SECONDS)).matches("clock 5\\d\\d");
    assertThat(second.clock()).isEmpty();

    system.collectNow().await();
    assertThat(system.statistics().getLive()).isEqualTo(5);

    for (int sticks = 12; sticks > 0; sticks -= 6) {
      first.says("3");
      second.hears("turn " + sticks);
      second.says("3");
      first.hears("turn " + (sticks - 3));
    }
    first.says("1");
    second.hears("turn 2");
    second.says("3");
    second.hears("error take at most 2");
    second.says("2");
    second.hears("won last stick");
    first.hears("lost last stick");
    await().atMost(30, SECONDS).until(() -> system.statistics().getLive() == 1);
  }

  @Test
  void aPlayerWhoLeavesTheQueueIsCollectedAndNotPaired() throws Exception {
    Lobby lobby = Matchmaking.open(vertx, 600_000);
    join(lobby).socket().close().await();
    await().atMost(30, SECONDS).until(() -> system.statistics().getStops(StopCause.COLLECTED) == 1);

    Guest first = join(lobby);
    Guest second = join(lobby);
    first.hears("turn 15");
    second.hears("wait 15");
    first.socket().close();
    second.hears("won player left");
    await().atMost(30, SECONDS).until(() -> system.statistics().getLive() == 1);
  }

  @Test
  void aPlayerWhoseConnectionBreaksResigns() throws Exception {
    Lobby lobby = Matchmaking.open(vertx, 600_000);
    Guest first = join(lobby);
    try (Socket second = new Socket(InetAddress.getLoopbackAddress(), lobby.port())) {
      String upgrade =
          """
          GET / HTTP/1.1
          Host: 127.0.0.1
          Connection: Upgrade
          Upgrade: websocket
          Sec-WebSocket-Version: 13
          Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==

          """;
      second.getOutputStream().write(upgrade.replace("\n", "\r\n").getBytes(UTF_8));
      first.hears("turn 15");
    } // with no close frame
    first.hears("won player left");
    await().atMost(30, SECONDS).until(() -> system.statistics().getLive() == 1);
  }

  @Test
  void servesThePage() throws Exception {
    URI page = URI.create("http://127.0.0.1:" + Matchmaking.open(vertx, 1).port() + "/");
    try (InputStream in = page.toURL().openStream()) {
      assertThat(new String(in.readAllBytes(), UTF_8)).contains("<h1>Sticks</h1>");
    }
  }

  private Guest join(Lobby lobby) {
    Guest guest =
        new Guest(client.webSocket(), new LinkedBlockingQueue<>(), new LinkedBlockingQueue<>());
    guest
        .socket()
        .textMessageHandler(
            text -> (text.startsWith("clock ") ? guest.clock() : guest.heard()).add(text));
    guest.socket().connect(lobby.port(), "127.0.0.1", "/").await();
    return guest;
  }
}
