package io.drl.vertx.benchmarks.pekko;

import io.drl.vertx.benchmarks.workload.Workload;
import java.util.function.LongConsumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** Many actors are made, and each does one small job. */
final class ForkJoinCreate extends Gatherer {
  record Job(int input, ActorRef<Result> replyTo) {}

  private final int workers;

  ForkJoinCreate(ActorContext<Result> context, int workers, LongConsumer answer) {
    super(context, workers, answer);
    this.workers = workers;
  }

  @Override
  void begin() {
    for (int i = 0; i < workers; i++) {
      ActorRef<Job> worker = spawn(Worker::new);
      worker.tell(new Job(i, self()));
    }
  }

  private static final class Worker extends PekkoActor<Job> {

    Worker(ActorContext<Job> context) {
      super(context);
    }

    @Override
    public Behavior<Job> onMessage(Job job) {
      job.replyTo().tell(new Result(Workload.smallJob(job.input())));
      return Behaviors.stopped();
    }
  }
}
