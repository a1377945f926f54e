package io.drl.vertx.examples.matchmaking;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.vertx.core.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The actor that times a game's turns, and shows the player to move how long is left. Nobody ends
 * its ticks, since they keep nothing alive.
 */
final class Clock extends Actor<Clock.Command> {
  sealed interface Command {}

  record Run(int turn, long millis, ActorRef<Player.Event> player) implements Command {}

  record Pause() implements Command {}

  private record Tick() implements Command {}

  private final ActorRef<Game.Event> game;
  private @Nullable Run running;
  private long endsAt;
  private long timer = -1;

  Clock(ActorRef<Game.Event> game) {
    this.game = game;
  }

  @Override
  public Future<?> start() {
    every(1_000, new Tick());
    return Future.succeededFuture();
  }

  @Override
  protected void receive(Command command) {
    if (command instanceof Tick) {
      showTimeLeft();
      return;
    }
    vertx.cancelTimer(timer);
    running = null;
    if (command instanceof Run run) {
      running = run;
      endsAt = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(run.millis());
      timer = vertx.setTimer(run.millis(), id -> game.tell(new Game.TimeUp(run.turn())));
    }
  }

  private void showTimeLeft() {
    if (running != null) {
      running
          .player()
          .tell(
              new Player.TimeLeft(
                  Math.max(0, TimeUnit.NANOSECONDS.toSeconds(endsAt - System.nanoTime()))));
    }
  }
}
