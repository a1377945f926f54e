package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.benchmarks.workload.Workload;
import java.util.function.LongConsumer;

/** Many actors are made, and each does one small job. */
final class ForkJoinCreate extends Gatherer {
  record Job(int input, ActorRef<Result> replyTo) {}

  private final int workers;

  ForkJoinCreate(int workers, LongConsumer answer) {
    super(workers, answer);
    this.workers = workers;
  }

  @Override
  void begin() {
    for (int i = 0; i < workers; i++) {
      ActorRef<Job> worker = spawn(Worker::new);
      worker.tell(new Job(i, self()));
      DrlStage.release(worker);
    }
  }

  private static final class Worker extends Actor<Job> {

    @Override
    protected void receive(Job job) {
      job.replyTo().tell(new Result(Workload.smallJob(job.input())));
    }
  }
}
