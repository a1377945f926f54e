package io.drl.vertx.examples.matchmaking;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.ServerWebSocket;
import org.jspecify.annotations.Nullable;

/**
 * The root actor: makes a player of each WebSocket and a game of each two players. The sockets'
 * handlers run on its context, so they use its references.
 */
final class Lobby extends ActorVerticle<Void> {
  private final Handler<HttpServerRequest> pages;
  private final long turnMillis;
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
    socket.textMessageHandler(text -> player.tell(new Player.Typed(text)));
    socket.exceptionHandler(broken -> socket.close());
    socket.closeHandler(
        closed -> {
          if (player.equals(waiting)) {
            waiting = null;
          }
          player.tell(new Player.Disconnected());
        });

    if (waiting == null) {
      waiting = player;
    } else {
      // The lobby needs no reference to the game: the players will have theirs.
      spawn(Game::new, new Game.Table(waiting, player, turnMillis));
      waiting = null;
    }
  }
}
