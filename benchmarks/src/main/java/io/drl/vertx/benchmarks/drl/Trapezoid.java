package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.benchmarks.workload.Strip;
import java.util.function.LongConsumer;

/** Workers each integrate one strip of a function. */
final class Trapezoid extends Gatherer {

  private final int trapezoids;

  Trapezoid(int trapezoids, LongConsumer answer) {
    super(Strip.WORKERS, answer);
    this.trapezoids = trapezoids;
  }

  @Override
  void begin() {
    for (Strip strip : Strip.split(trapezoids)) {
      ActorRef<Strip> worker = spawn(DrlStage.SPREAD, Worker::new, self());
      worker.tell(strip);
      DrlStage.release(worker);
    }
  }

  private static final class Worker extends Actor<Strip> {
    private final ActorRef<Result> parent;

    Worker(ActorRef<Result> parent) {
      this.parent = parent;
    }

    @Override
    protected void receive(Strip strip) {
      parent.tell(new Result(strip.area()));
    }
  }
}
