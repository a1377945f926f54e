package io.drl.vertx.benchmarks.pekko;

import io.drl.vertx.benchmarks.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;

/** A few actors each get a flood of small jobs. */
final class ForkJoinThroughput extends Gatherer {
  record Job(int input, boolean last) {}

  private final int jobsEach;

  ForkJoinThroughput(ActorContext<Result> context, int jobsEach, LongConsumer answer) {
    super(context, Workload.THROUGHPUT_WORKERS, answer);
    this.jobsEach = jobsEach;
  }

  @Override
  void begin() {
    ActorRef<Result> parent = self();
    List<ActorRef<Job>> workers = new ArrayList<>();
    for (int i = 0; i < Workload.THROUGHPUT_WORKERS; i++) {
      workers.add(spawn(context -> new Worker(context, parent)));
    }
    for (int i = 0; i < jobsEach; i++) {
      Job job = new Job(i, i == jobsEach - 1);
      for (ActorRef<Job> worker : workers) {
        worker.tell(job);
      }
    }
  }

  private static final class Worker extends PekkoActor<Job> {
    private final ActorRef<Result> parent;
    private long sum;

    Worker(ActorContext<Job> context, ActorRef<Result> parent) {
      super(context);
      this.parent = parent;
    }

    @Override
    public Behavior<Job> onMessage(Job job) {
      sum += Workload.smallJob(job.input());
      if (job.last()) {
        parent.tell(new Result(sum));
      }
      return this;
    }
  }
}
