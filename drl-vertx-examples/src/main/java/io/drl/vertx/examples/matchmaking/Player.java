package io.drl.vertx.examples.matchmaking;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.vertx.core.Future;
import io.vertx.core.http.ServerWebSocket;
import org.jspecify.annotations.Nullable;

/** The actor that stands between one socket and its game. The open socket keeps it alive. */
final class Player extends Actor<Player.Event> {
  sealed interface Event {}

  record Typed(String text) implements Event {}

  record Seated(ActorRef<Game.Event> game, int seat) implements Event {}

  record OpponentBegins(int sticks) implements Event {}

  record Refused(String why) implements Event {}

  record YourTurn(int sticks) implements Event {}

  record TimeLeft(long seconds) implements Event {}

  record Over(boolean won, String reason) implements Event {}

  private final ServerWebSocket socket;
  private @Nullable Seated seated;
  private boolean disconnected;

  Player(ServerWebSocket socket) {
    this.socket = socket;
  }

  @Override
  public Future<?> start() {
    receiveFrom(socket, frame -> new Typed(frame.toString()))
        .onComplete(
            closedOrBroken -> {
              disconnected = true;
              resignIfGone();
            });
    return Future.succeededFuture();
  }

  @Override
  protected void receive(Event event) {
    if (event instanceof Seated place) {
      seated = place;
      resignIfGone();
    } else if (event instanceof Typed typed) {
      move(typed.text().strip());
    } else if (event instanceof OpponentBegins begins) {
      socket.writeTextMessage("wait " + begins.sticks());
    } else if (event instanceof Refused refused) {
      socket.writeTextMessage("error " + refused.why());
    } else if (event instanceof YourTurn turn) {
      socket.writeTextMessage("turn " + turn.sticks());
    } else if (event instanceof TimeLeft left) {
      socket.writeTextMessage("clock " + left.seconds());
    } else if (event instanceof Over over) {
      socket.writeTextMessage((over.won() ? "won " : "lost ") + over.reason());
      socket.close();
    }
  }

  private void move(String text) {
    if (seated == null) {
      socket.writeTextMessage("error wait for an opponent");
    } else if (text.matches("[1-3]")) {
      seated.game().tell(new Game.Take(seated.seat(), Integer.parseInt(text)));
    } else {
      socket.writeTextMessage("error take 1, 2 or 3 sticks");
    }
  }

  // The socket can close before or after the seat arrives.
  private void resignIfGone() {
    if (disconnected && seated != null) {
      seated.game().tell(new Game.Resign(seated.seat()));
    }
  }
}
