package io.drl.vertx.benchmarks.plain;

import io.drl.vertx.benchmarks.workload.Workload;
import java.util.function.LongConsumer;

/** Many actors are made, and each does one small job. */
final class ForkJoinCreate extends Gatherer {
  record Job(int input, String replyTo) {}

  private final int workers;

  ForkJoinCreate(int workers, LongConsumer answer) {
    super(workers, answer);
    this.workers = workers;
  }

  @Override
  void begin() {
    for (int i = 0; i < workers; i++) {
      Job job = new Job(i, address);
      spawn(new Worker()).onSuccess(worker -> send(worker, job));
    }
  }

  private static final class Worker extends PlainActor<Job> {

    @Override
    protected void receive(Job job) {
      finish(job.replyTo(), new Result(Workload.smallJob(job.input())));
    }
  }
}
