package io.drl.vertx.examples.matchmaking;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.ServerWebSocket;
import org.jspecify.annotations.Nullable;

/** The root actor: makes a player of each WebSocket and a game of each two players. */
final class Lobby extends Actor<Void> {
  private record Waiting(ServerWebSocket socket, ActorRef<Player.Event> player) {}

  private final Handler<HttpServerRequest> pages;
  private final long turnMillis;
  private @Nullable Waiting waiting;
  private volatile int port;

  Lobby(Handler<HttpServerRequest> pages, long turnMillis) {
    this.pages = pages;
    this.turnMillis = turnMillis;
  }

  /** The free loopback port that the lobby took; known once it is deployed. */
  int port() {
    return port;
  }

  @Override
  public Future<?> start() {
    return vertx
        .createHttpServer()
        .webSocketHandler(this::admit)
        .requestHandler(pages)
        .listen(0, "127.0.0.1")
        .onSuccess(server -> port = server.actualPort());
  }

  @Override
  protected void receive(Void nothing) {}

  private void admit(ServerWebSocket socket) {
    ActorRef<Player.Event> player = spawn(Player::new, socket);
    if (waiting == null) {
      waiting = new Waiting(socket, player);
      socket.closeHandler(closed -> leaveQueue(socket));
    } else {
      // The lobby keeps none of the three: the sockets keep the players, and they the game.
      spawn(Game::new, new Game.Table(waiting.player(), player, turnMillis));
      waiting = null;
    }
  }

  private void leaveQueue(ServerWebSocket socket) {
    if (waiting != null && waiting.socket().equals(socket)) {
      waiting = null;
    }
  }
}
