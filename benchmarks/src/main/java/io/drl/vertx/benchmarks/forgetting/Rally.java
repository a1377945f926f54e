package io.drl.vertx.benchmarks.forgetting;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;

/** Two actors that pass a ball, and with it a reference, back and forth. */
final class Rally extends ActorVerticle<Rally.Ball> {
  record Ball(int left, ActorRef<Ball> from) {}

  private final boolean release;
  private final Runnable over;

  private Rally(boolean release, Runnable over) {
    this.release = release;
    this.over = over;
  }

  static void play(ActorSystem system, int messages, boolean release, Runnable over) {
    ActorRef<Ball> first = system.spawn(() -> new Rally(release, over));
    first.tell(new Ball(messages, system.spawn(() -> new Rally(release, over))));
  }

  @Override
  protected void receive(Ball ball) {
    if (ball.left() == 0) {
      over.run();
    } else {
      ball.from().tell(new Ball(ball.left() - 1, self()));
    }
    if (release) {
      ball.from().release();
    }
  }
}
