package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.vertx.core.json.JsonObject;
import java.io.IOException;

/** Counts the work of collecting a small cycle beside few and beside many live actors. */
public final class Bystanders {
  private static final int CYCLES = Forked.QUICK ? 5 : 30;

  private Bystanders() {}

  public static Outcome row(Selection selection) throws IOException {
    JsonObject result = selection.jvm().withHeap(Instance.LARGE_HEAP).measure(Bystanders.class);
    JsonObject few = result.getJsonObject("few");
    JsonObject many = result.getJsonObject("many");
    return Outcome.of(
        Figure.atMost(
            Figure.text(
                "Work for a small cycle beside {} actors, over {}",
                many.getLong("live"),
                few.getLong("live")),
            2,
            many.getDouble("work") / few.getDouble("work"),
            "",
            Figure.text(
                "{} and {} visits; {} ms and {} ms from release",
                many.getDouble("work"),
                few.getDouble("work"),
                many.getDouble("millis"),
                few.getDouble("millis"))));
  }

  public static void main(String[] arguments) {
    Forked.measure(
        () -> {
          Instance instance = Instance.open();
          int million = Instance.million(Forked.QUICK);
          return JsonObject.of(
              "few", beside(instance, million / 100), "many", beside(instance, million));
        });
  }

  private static JsonObject beside(Instance instance, int live) throws Exception {
    ActorSystem system = instance.system();
    Waiting.untilLive(system, 0);
    ActorRef<Link.Next> bystanders = instance.settledRing(live);
    long before = system.statistics().getDetectionWork();
    double[] millis = new double[CYCLES];
    for (int i = 0; i < CYCLES; i++) {
      ActorRef<Link.Next> cycle = instance.settledRing(3);
      long start = System.nanoTime();
      cycle.release();
      Waiting.untilLive(system, live);
      millis[i] = Trials.millisSince(start);
    }
    long work = system.statistics().getDetectionWork() - before;
    bystanders.release();
    return JsonObject.of(
        "live", live, "work", work / (double) CYCLES, "millis", Trials.quantile(millis, 0.5));
  }
}
