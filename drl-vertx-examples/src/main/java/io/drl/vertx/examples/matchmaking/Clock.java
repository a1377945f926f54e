package io.drl.vertx.examples.matchmaking;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;

/** The actor that times a game's turns. While its timer runs, it keeps the game alive. */
final class Clock extends Actor<Clock.Command> {
  sealed interface Command {}

  record Run(int turn, long millis) implements Command {}

  record Pause() implements Command {}

  private final ActorRef<Game.Event> game;
  private long timer = -1;

  Clock(ActorRef<Game.Event> game) {
    this.game = game;
  }

  @Override
  protected void receive(Command command) {
    vertx.cancelTimer(timer);
    if (command instanceof Run run) {
      timer = vertx.setTimer(run.millis(), id -> game.tell(new Game.TimeUp(run.turn())));
    }
  }
}
