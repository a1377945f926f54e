package io.drl.vertx.examples.matchmaking;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.vertx.core.Future;
import java.util.List;

/**
 * The actor that referees one game: players take one to three sticks in turn, and whoever takes the
 * last wins. It refers to its players and its clock, and they to it, and none of them ever lets go.
 */
final class Game extends Actor<Game.Event> {
  record Table(ActorRef<Player.Event> first, ActorRef<Player.Event> second, long turnMillis) {}

  sealed interface Event {}

  record Take(int seat, int sticks) implements Event {}

  record Resign(int seat) implements Event {}

  record TimeUp(int turn) implements Event {}

  private final List<ActorRef<Player.Event>> players;
  private final long turnMillis;
  private int sticks = 15;
  private int turn;
  private boolean over;

  @SuppressWarnings("NullAway.Init") // set in start()
  private ActorRef<Clock.Command> clock;

  Game(Table table) {
    players = List.of(table.first(), table.second());
    turnMillis = table.turnMillis();
  }

  @Override
  public Future<?> start() {
    clock = spawn(Clock::new, self());
    for (int seat = 0; seat < players.size(); seat++) {
      players.get(seat).tell(new Player.Seated(self(), seat));
    }
    players.get(1).tell(new Player.OpponentBegins(sticks));
    beginTurn();
    return Future.succeededFuture();
  }

  @Override
  protected void receive(Event event) {
    if (over) {
      return;
    }
    if (event instanceof Take take) {
      play(take);
    } else if (event instanceof Resign resign) {
      finish(1 - resign.seat(), "player left");
    } else if (event instanceof TimeUp timeUp && timeUp.turn() == turn) {
      finish(1 - toMove(), "time up");
    }
  }

  private void play(Take take) {
    ActorRef<Player.Event> player = players.get(take.seat());
    if (take.seat() != toMove()) {
      player.tell(new Player.Refused("wait for your turn"));
    } else if (take.sticks() > sticks) {
      player.tell(new Player.Refused("take at most " + sticks));
    } else if (take.sticks() == sticks) {
      finish(take.seat(), "last stick");
    } else {
      sticks -= take.sticks();
      turn++;
      beginTurn();
    }
  }

  private int toMove() {
    return turn % 2;
  }

  private void beginTurn() {
    players.get(toMove()).tell(new Player.YourTurn(sticks));
    clock.tell(new Clock.Run(turn, turnMillis, players.get(toMove())));
  }

  private void finish(int winner, String reason) {
    over = true;
    clock.tell(new Clock.Pause());
    players.get(winner).tell(new Player.Over(true, reason));
    players.get(1 - winner).tell(new Player.Over(false, reason));
  }
}
