package io.drl.vertx.benchmarks.forgetting;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.vertx.core.Future;

/** An actor that has some state, answers its message, and says when it stops. */
final class Job extends ActorVerticle<ActorRef<Integer>> {
  private final byte[] state;
  private final Runnable stopped;

  Job(int bytes, Runnable stopped) {
    this.state = new byte[bytes];
    this.stopped = stopped;
  }

  @Override
  protected void receive(ActorRef<Integer> replyTo) {
    replyTo.tell(state.length);
  }

  @Override
  public Future<?> stop() {
    stopped.run();
    return Future.succeededFuture();
  }
}
