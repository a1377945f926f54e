package io.drl.vertx.benchmarks.pekko;

import io.drl.vertx.benchmarks.workload.Acquaintances;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;

/** Messages wander through a growing graph, and rewire it with the references they carry. */
final class RandomGraph extends Gatherer {
  record Step(int left, long sum, ActorRef<Step> introduced) {}

  record Origin(long seed, ActorRef<Result> gatherer) {}

  private final int steps;

  RandomGraph(ActorContext<Result> context, int steps, LongConsumer answer) {
    super(context, Acquaintances.WALKERS, answer);
    this.steps = steps;
  }

  @Override
  void begin() {
    List<ActorRef<Step>> first = new ArrayList<>();
    for (int i = 0; i < Acquaintances.WALKERS; i++) {
      Origin origin = new Origin(i, self());
      first.add(spawn(context -> new Vertex(context, origin)));
    }
    for (int i = 0; i < first.size(); i++) {
      first.get(i).tell(new Step(steps, 0, first.get((i + 1) % first.size())));
    }
  }

  /** Nobody can tell when it is forgotten, so it stays until the whole graph is stopped. */
  private static final class Vertex extends PekkoActor<Step> {
    private final ActorRef<Result> gatherer;
    private final Acquaintances<ActorRef<Step>> known;

    Vertex(ActorContext<Step> context, Origin origin) {
      super(context);
      gatherer = origin.gatherer();
      known = new Acquaintances<>(origin.seed());
    }

    @Override
    public Behavior<Step> onMessage(Step step) {
      if (step.left() == 0) {
        gatherer.tell(new Result(step.sum()));
        return this;
      }
      known.add(step.introduced());
      if (Acquaintances.spawnsAt(step.left())) {
        Origin origin = new Origin(known.nextSeed(), gatherer);
        known.add(spawn(context -> new Vertex(context, origin)));
      }
      known.any().tell(new Step(step.left() - 1, step.sum() + step.left(), known.any()));
      return this;
    }
  }
}
