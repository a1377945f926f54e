package io.drl.vertx.benchmarks.plain;

import io.drl.vertx.benchmarks.workload.Acquaintances;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/** Messages wander through a growing graph, and rewire it with the references they carry. */
final class RandomGraph extends Gatherer {
  record Step(int left, long sum, String introduced) {}

  private final int steps;

  RandomGraph(int steps, LongConsumer answer) {
    super(Acquaintances.WALKERS, answer);
    this.steps = steps;
  }

  @Override
  void begin() {
    spawnAll(
            IntStream.range(0, Acquaintances.WALKERS)
                .mapToObj(i -> new Vertex(i, address))
                .toList())
        .onSuccess(
            first -> {
              for (int i = 0; i < first.size(); i++) {
                send(first.get(i), new Step(steps, 0, first.get((i + 1) % first.size())));
              }
            });
  }

  /** Nobody can tell when it is forgotten, so it stays until the whole graph is undeployed. */
  private static final class Vertex extends PlainActor<Step> {
    private final String gatherer;
    private final Acquaintances<String> known;

    Vertex(long seed, String gatherer) {
      this.gatherer = gatherer;
      known = new Acquaintances<>(seed);
    }

    @Override
    protected void receive(Step step) {
      if (step.left() == 0) {
        send(gatherer, new Result(step.sum()));
        return;
      }
      known.add(step.introduced());
      if (Acquaintances.spawnsAt(step.left())) {
        spawn(new Vertex(known.nextSeed(), gatherer))
            .onSuccess(
                child -> {
                  known.add(child);
                  forward(step);
                });
      } else {
        forward(step);
      }
    }

    private void forward(Step step) {
      send(known.any(), new Step(step.left() - 1, step.sum() + step.left(), known.any()));
    }
  }
}
