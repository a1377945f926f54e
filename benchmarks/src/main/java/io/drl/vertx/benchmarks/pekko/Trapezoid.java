package io.drl.vertx.benchmarks.pekko;

import io.drl.vertx.benchmarks.workload.Strip;
import java.util.function.LongConsumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** Workers each integrate one strip of a function. */
final class Trapezoid extends Gatherer {

  private final int trapezoids;

  Trapezoid(ActorContext<Result> context, int trapezoids, LongConsumer answer) {
    super(context, Strip.WORKERS, answer);
    this.trapezoids = trapezoids;
  }

  @Override
  void begin() {
    ActorRef<Result> parent = self();
    for (Strip strip : Strip.split(trapezoids)) {
      ActorRef<Strip> worker = spawn(context -> new Worker(context, parent));
      worker.tell(strip);
    }
  }

  private static final class Worker extends PekkoActor<Strip> {
    private final ActorRef<Result> parent;

    Worker(ActorContext<Strip> context, ActorRef<Result> parent) {
      super(context);
      this.parent = parent;
    }

    @Override
    public Behavior<Strip> onMessage(Strip strip) {
      parent.tell(new Result(strip.area()));
      return Behaviors.stopped();
    }
  }
}
