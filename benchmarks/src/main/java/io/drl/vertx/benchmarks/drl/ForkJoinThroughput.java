package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.benchmarks.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/** A few actors each get a flood of small jobs. */
final class ForkJoinThroughput extends Gatherer {
  record Job(int input, boolean last) {}

  private final int jobsEach;

  ForkJoinThroughput(int jobsEach, LongConsumer answer) {
    super(Workload.THROUGHPUT_WORKERS, answer);
    this.jobsEach = jobsEach;
  }

  @Override
  void begin() {
    List<ActorRef<Job>> workers = new ArrayList<>();
    for (int i = 0; i < Workload.THROUGHPUT_WORKERS; i++) {
      workers.add(spawn(Worker::new, self()));
    }
    for (int i = 0; i < jobsEach; i++) {
      Job job = new Job(i, i == jobsEach - 1);
      for (ActorRef<Job> worker : workers) {
        worker.tell(job);
      }
    }
    workers.forEach(DrlStage::release);
  }

  private static final class Worker extends Actor<Job> {
    private final ActorRef<Result> parent;
    private long sum;

    Worker(ActorRef<Result> parent) {
      this.parent = parent;
    }

    @Override
    protected void receive(Job job) {
      sum += Workload.smallJob(job.input());
      if (job.last()) {
        parent.tell(new Result(sum));
      }
    }
  }
}
