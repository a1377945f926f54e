package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.benchmarks.workload.Acquaintances;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/** Messages wander through a growing graph, and rewire it with the references they carry. */
final class RandomGraph extends Gatherer {
  record Step(int left, long sum, ActorRef<Step> introduced) {}

  record Origin(long seed, ActorRef<Result> gatherer) {}

  private final int steps;

  RandomGraph(int steps, LongConsumer answer) {
    super(Acquaintances.WALKERS, answer);
    this.steps = steps;
  }

  @Override
  void begin() {
    List<ActorRef<Step>> first = new ArrayList<>();
    for (int i = 0; i < Acquaintances.WALKERS; i++) {
      first.add(spawn(Vertex::new, new Origin(i, self())));
    }
    for (int i = 0; i < first.size(); i++) {
      first.get(i).tell(new Step(steps, 0, first.get((i + 1) % first.size())));
    }
    first.forEach(DrlStage::release);
  }

  private static final class Vertex extends Actor<Step> {
    private final ActorRef<Result> gatherer;
    private final Acquaintances<ActorRef<Step>> known;

    Vertex(Origin origin) {
      gatherer = origin.gatherer();
      known = new Acquaintances<>(origin.seed());
    }

    @Override
    protected void receive(Step step) {
      if (step.left() == 0) {
        gatherer.tell(new Result(step.sum()));
        DrlStage.release(step.introduced());
        return;
      }
      learn(step.introduced());
      if (Acquaintances.spawnsAt(step.left())) {
        learn(spawn(Vertex::new, new Origin(known.nextSeed(), gatherer)));
      }
      known.any().tell(new Step(step.left() - 1, step.sum() + step.left(), known.any()));
    }

    private void learn(ActorRef<Step> other) {
      ActorRef<Step> forgotten = known.add(other);
      if (forgotten != null) {
        DrlStage.release(forgotten);
      }
    }
  }
}
