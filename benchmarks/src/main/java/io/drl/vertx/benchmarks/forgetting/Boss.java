package io.drl.vertx.benchmarks.forgetting;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.vertx.core.Future;

/** An actor that keeps some jobs going, with a new one for each answer, until all are started. */
final class Boss extends ActorVerticle<Integer> {
  static final int AT_ONCE = 100;

  private final int bytes;
  private final boolean release;
  private final Runnable stopped;
  private int left;

  Boss(int jobs, int bytes, boolean release, Runnable stopped) {
    this.left = jobs;
    this.bytes = bytes;
    this.release = release;
    this.stopped = stopped;
  }

  @Override
  public Future<?> start() {
    for (int i = 0; i < AT_ONCE; i++) {
      startJob();
    }
    return Future.succeededFuture();
  }

  @Override
  protected void receive(Integer answer) {
    startJob();
  }

  private void startJob() {
    if (left > 0) {
      left--;
      ActorRef<ActorRef<Integer>> job = spawn(() -> new Job(bytes, stopped));
      job.tell(self());
      if (release) {
        job.release();
      }
    }
  }
}
