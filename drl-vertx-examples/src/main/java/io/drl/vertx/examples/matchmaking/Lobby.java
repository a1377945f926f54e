package io.drl.vertx.examples.matchmaking;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.ServerWebSocket;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The root actor: makes a player of each WebSocket and a game of each two players. The sockets'
 * handlers run on its context, so they use its references.
 */
final class Lobby extends ActorVerticle<Void> {
  private final Handler<HttpServerRequest> pages;
  private final long turnMillis;
  // A player has its socket, so a handler that captured the reference would keep it for good.
  private final Map<ServerWebSocket, ActorRef<Player.Event>> players = new HashMap<>();
  private @Nullable ActorRef<Player.Event> waiting;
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
    players.put(socket, player);
    socket.textMessageHandler(text -> forward(socket, text));
    socket.exceptionHandler(broken -> socket.close());
    socket.closeHandler(closed -> forget(socket));

    if (waiting == null) {
      waiting = player;
    } else {
      // The lobby needs no reference to the game: the players will have theirs.
      spawn(Game::new, new Game.Table(waiting, player, turnMillis));
      waiting = null;
    }
  }

  private void forward(ServerWebSocket socket, String text) {
    ActorRef<Player.Event> player = players.get(socket);
    if (player != null) {
      player.tell(new Player.Typed(text));
    }
  }

  private void forget(ServerWebSocket socket) {
    ActorRef<Player.Event> player = Objects.requireNonNull(players.remove(socket));
    if (player.equals(waiting)) {
      waiting = null;
    }
    player.tell(new Player.Disconnected());
  }
}
