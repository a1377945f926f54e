package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.ActorRef;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.drl.vertx.benchmarks.report.Rounds;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Times the collection of a ring, and of one ten times its size. */
public final class RingScaling {
  private RingScaling() {}

  public static Outcome row(Selection selection) throws IOException {
    List<Double> largeMillis = new ArrayList<>();
    List<Double> smallMillis = new ArrayList<>();
    for (int round = 0; round < Rounds.count(selection.jvm().quick()); round++) {
      JsonObject result = selection.jvm().withHeap(Instance.LARGE_HEAP).measure(RingScaling.class);
      largeMillis.add(result.getDouble("large"));
      smallMillis.add(result.getDouble("small"));
    }
    int size = Instance.million(selection.jvm().quick());
    Rounds large = new Rounds(largeMillis);
    Rounds small = new Rounds(smallMillis);
    return Outcome.of(
        Figure.atMost(
            Figure.text("Time to collect a ring of {}, over {}", size, size / 10),
            12,
            large.over(small),
            Figure.text("{} ms and {} ms", large.median(), small.median())));
  }

  public static void main(String[] arguments) {
    Forked.measure(
        () -> {
          Instance instance = Instance.open();
          int size = Instance.million(Forked.QUICK);
          int runs = Forked.QUICK ? 1 : 3;
          median(instance, size / 10, runs);
          return JsonObject.of(
              "small", median(instance, size / 10, runs), "large", median(instance, size, runs));
        });
  }

  private static double median(Instance instance, int size, int runs) throws Exception {
    double[] millis = new double[runs];
    for (int i = 0; i < runs; i++) {
      ActorRef<Link.Next> ring = instance.settledRing(size);
      // Both sizes start in the old generation, with none of the building's garbage left to clear.
      Instance.usedHeap();
      long start = System.nanoTime();
      ring.release();
      Waiting.untilLive(instance.system(), 0);
      millis[i] = Trials.millisSince(start);
    }
    return Trials.quantile(millis, 0.5);
  }
}
