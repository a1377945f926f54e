package io.drl.vertx.benchmarks.plain;

import io.drl.vertx.benchmarks.workload.Workload;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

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
    spawnAll(Stream.generate(() -> new Worker(address)).limit(Workload.THROUGHPUT_WORKERS).toList())
        .onSuccess(this::flood);
  }

  private void flood(List<String> workers) {
    for (int i = 0; i < jobsEach; i++) {
      Job job = new Job(i, i == jobsEach - 1);
      for (String worker : workers) {
        send(worker, job);
      }
    }
  }

  private static final class Worker extends PlainActor<Job> {
    private final String parent;
    private long sum;

    Worker(String parent) {
      this.parent = parent;
    }

    @Override
    protected void receive(Job job) {
      sum += Workload.smallJob(job.input());
      if (job.last()) {
        send(parent, new Result(sum));
      }
    }
  }
}
