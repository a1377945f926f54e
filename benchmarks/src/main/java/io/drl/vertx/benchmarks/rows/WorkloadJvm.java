package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.benchmarks.drl.DrlStage;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Jvm;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.harness.Way;
import io.drl.vertx.benchmarks.pekko.PekkoStage;
import io.drl.vertx.benchmarks.plain.PlainStage;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.workload.Workload;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeoutException;

/** Times one workload one way, in a fresh JVM for each call. Immutable. */
public record WorkloadJvm(Jvm jvm, Trials trials, Workload workload, Way way) {

  /** The median milliseconds. */
  double time(int threads) throws IOException {
    double millis = timeWithin(threads, Waiting.LIMIT);
    if (Double.isInfinite(millis)) {
      throw new IllegalStateException(workload.label() + " gave no answer on " + way.label());
    }
    return millis;
  }

  /** The median milliseconds, or infinity if a run gave no answer within the limit. */
  double timeWithin(int threads, Duration limit) throws IOException {
    JsonObject result =
        jvm.withFlag("-D" + DrlStage.FORGETTING_PROPERTY + "=" + (way == Way.FORGETTING))
            .measure(
                WorkloadJvm.class,
                workload,
                way,
                threads,
                limit,
                trials.warmUps(),
                trials.leastWarmUp(),
                trials.runs(),
                trials.budget());
    String name = Figure.text("   {}, {} on {}: ", workload.label(), way.label(), threads);
    if (result.isEmpty()) {
      System.out.println(name + Figure.text("abandoned after {} ms", limit.toMillis()));
      return Double.POSITIVE_INFINITY;
    }
    double median = result.getDouble("median");
    System.out.println(
        name
            + Figure.text(
                "{} ms ({} to {}, of {})",
                median,
                result.getDouble("least"),
                result.getDouble("most"),
                result.getInteger("runs")));
    return median;
  }

  public static void main(String[] arguments) {
    Forked.measure(
        () ->
            measure(
                Workload.valueOf(arguments[0]),
                stage(Way.valueOf(arguments[1]), Integer.parseInt(arguments[2])),
                Duration.parse(arguments[3]),
                new Trials(
                    Integer.parseInt(arguments[4]),
                    Duration.parse(arguments[5]),
                    Integer.parseInt(arguments[6]),
                    Duration.parse(arguments[7]))));
  }

  private static Stage stage(Way way, int threads) {
    return switch (way) {
      case DRL, FORGETTING -> new DrlStage(threads);
      case PLAIN -> new PlainStage(threads);
      case PEKKO -> new PekkoStage(threads);
    };
  }

  private static JsonObject measure(Workload workload, Stage stage, Duration limit, Trials trials)
      throws Exception {
    int size = workload.size(Forked.QUICK);
    try {
      // A small run with no limit loads the classes, so that the limit judges only the work.
      stage.play(workload, Math.min(workload.size(true), 1000), Waiting.LIMIT);
      stage.clear();
      double[] millis =
          trials.time(
              () -> stage.play(workload, size, limit), workload.expected(size), stage::clear);
      return JsonObject.of(
          "median",
          Trials.quantile(millis, 0.5),
          "least",
          millis[0],
          "most",
          millis[millis.length - 1],
          "runs",
          millis.length);
    } catch (TimeoutException e) {
      return new JsonObject();
    }
  }
}
