package io.drl.vertx.examples.matchmaking;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.VerticleBase;
import io.vertx.core.http.ClientWebSocket;
import io.vertx.core.http.WebSocketClient;
import io.vertx.core.http.WebSocketClientOptions;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;

/** A plain verticle that plays over real WebSockets. A few of its bots walk out, and a few doze. */
final class Bots extends VerticleBase {
  private static final int AT_ONCE = 300;
  private static final int THINK_MILLIS = 40;

  private final int port;
  private final int connections;
  private final Map<String, Integer> wins = new TreeMap<>();
  private final Promise<Map<String, Integer>> done = Promise.promise();
  private int opened;
  private int closed;

  /** Makes bots for an even number of connections, so that each finds an opponent. */
  Bots(int port, int connections) {
    this.port = port;
    this.connections = connections;
  }

  /** Completes when the last connection has closed, with how many games were won in which way. */
  Future<Map<String, Integer>> done() {
    return done.future();
  }

  @Override
  public Future<?> start() {
    WebSocketClient client =
        vertx.createWebSocketClient(new WebSocketClientOptions().setMaxConnections(2 * AT_ONCE));
    for (int i = 0; i < AT_ONCE; i++) {
      connectNext(client);
    }
    return Future.succeededFuture();
  }

  private void connectNext(WebSocketClient client) {
    if (opened == connections) {
      return;
    }
    int bot = ++opened;
    ClientWebSocket socket = client.webSocket();
    socket.textMessageHandler(text -> hear(bot, socket, text));
    socket.closeHandler(
        ignored -> {
          if (++closed == connections) {
            done.tryComplete(wins);
          }
          connectNext(client);
        });
    socket.connect(port, "127.0.0.1", "/").onFailure(done::tryFail);
  }

  private void hear(int bot, ClientWebSocket socket, String text) {
    boolean walksOut = bot % 23 == 0;
    boolean dozes = bot % 97 == 0;
    if (text.startsWith("won ")) {
      wins.merge(text.substring("won ".length()), 1, Integer::sum);
    } else if (text.startsWith("turn ") && walksOut) {
      socket.close();
    } else if (text.startsWith("turn ") && !dozes) {
      int most = Math.min(3, Integer.parseInt(text.substring("turn ".length())));
      String move = String.valueOf(1 + ThreadLocalRandom.current().nextInt(most));
      vertx.setTimer(THINK_MILLIS, id -> socket.writeTextMessage(move));
    }
  }
}
