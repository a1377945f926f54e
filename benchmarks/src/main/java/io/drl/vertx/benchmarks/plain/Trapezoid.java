package io.drl.vertx.benchmarks.plain;

import io.drl.vertx.benchmarks.workload.Strip;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** Workers each integrate one strip of a function. */
final class Trapezoid extends Gatherer {

  private final int trapezoids;

  Trapezoid(int trapezoids, LongConsumer answer) {
    super(Strip.WORKERS, answer);
    this.trapezoids = trapezoids;
  }

  @Override
  void begin() {
    List<Strip> strips = Strip.split(trapezoids);
    // No work goes out until all are deployed, or one loop's work would hold up the other's.
    spawnAll(Stream.generate(() -> new Worker(address)).limit(strips.size()).toList())
        .onSuccess(
            workers -> {
              for (int i = 0; i < strips.size(); i++) {
                send(workers.get(i), strips.get(i));
              }
            });
  }

  private static final class Worker extends PlainActor<Strip> {
    private final String parent;

    Worker(String parent) {
      this.parent = parent;
    }

    @Override
    protected void receive(Strip strip) {
      send(parent, new Result(strip.area()));
    }
  }
}
