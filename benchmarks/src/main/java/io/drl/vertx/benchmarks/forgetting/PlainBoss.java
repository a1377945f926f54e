package io.drl.vertx.benchmarks.forgetting;

import io.drl.vertx.benchmarks.plain.PlainActor;
import io.vertx.core.Future;

/** A {@link Boss} of plain verticles, each of which undeploys itself when it has answered. */
final class PlainBoss extends PlainActor<Integer> {
  private final Runnable stopped;
  private int left;

  PlainBoss(int jobs, Runnable stopped) {
    this.left = jobs;
    this.stopped = stopped;
  }

  void startJobs() {
    context.runOnContext(
        ignored -> {
          for (int i = 0; i < Boss.AT_ONCE; i++) {
            startJob();
          }
        });
  }

  @Override
  protected void receive(Integer answer) {
    startJob();
  }

  private void startJob() {
    if (left > 0) {
      left--;
      spawn(new PlainJob(stopped)).onSuccess(job -> send(job, address));
    }
  }

  private static final class PlainJob extends PlainActor<String> {
    private final Runnable stopped;

    PlainJob(Runnable stopped) {
      this.stopped = stopped;
    }

    @Override
    protected void receive(String replyTo) {
      send(replyTo, 0);
      vertx.undeploy(deploymentID());
    }

    @Override
    public Future<?> stop() {
      stopped.run();
      return Future.succeededFuture();
    }
  }
}
