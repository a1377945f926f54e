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
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;

/**
 * Times workloads one way, in a fresh JVM for each call. Immutable.
 *
 * <p>Runs follow each other with nothing between them, and the clock stops only when every actor
 * has. So work that a library postpones counts.
 *
 * @param span how long each workload is run at least, after one and a half times as long to warm up
 */
public record WorkloadJvm(Jvm jvm, Duration span, List<Workload> workloads, Way way) {

  /** The mean milliseconds of a run of each workload. */
  List<Double> time(int threads) throws IOException {
    List<Double> millis = timeWithin(threads, Waiting.LIMIT);
    if (millis.contains(Double.POSITIVE_INFINITY)) {
      throw new IllegalStateException(workloads + " gave no answer on " + way.label());
    }
    return millis;
  }

  /** The same, or infinity if a run gave no answer within the limit. */
  List<Double> timeWithin(int threads, Duration limit) throws IOException {
    JsonObject result =
        jvm.withFlag("-D" + DrlStage.TUNED_PROPERTY + "=" + (way == Way.TUNED))
            .measure(
                WorkloadJvm.class,
                workloads.stream().map(Workload::name).collect(Collectors.joining(",")),
                way,
                threads,
                limit,
                jvm.quick() ? Duration.ZERO : span);
    List<Double> millis =
        workloads.stream()
            .map(each -> result.getDouble(each.name(), Double.POSITIVE_INFINITY))
            .toList();
    for (int i = 0; i < millis.size(); i++) {
      System.out.println(
          Figure.text(
              "  {}, {} on {}: {} ms",
              workloads.get(i).label(),
              way.label(),
              threads,
              millis.get(i)));
    }
    return millis;
  }

  public static void main(String[] arguments) {
    Forked.measure(
        () ->
            measure(
                Arrays.stream(arguments[0].split(",", -1)).map(Workload::valueOf).toList(),
                stage(Way.valueOf(arguments[1]), Integer.parseInt(arguments[2])),
                Duration.parse(arguments[3]),
                Duration.parse(arguments[4])));
  }

  private static Stage stage(Way way, int threads) {
    return switch (way) {
      case DRL, TUNED -> new DrlStage(threads);
      case PLAIN -> new PlainStage(threads);
      case PEKKO, PEKKO_BEST -> new PekkoStage(threads);
    };
  }

  private static JsonObject measure(
      List<Workload> workloads, Stage stage, Duration limit, Duration span) throws Exception {
    JsonObject millis = new JsonObject();
    try {
      // A small run with no limit loads the classes, so that the limit judges only the work.
      for (Workload workload : workloads) {
        stage.play(workload, Math.min(workload.size(true), 1000), Waiting.LIMIT);
      }
      for (Duration pass : List.of(span.plus(span.dividedBy(2)), span)) {
        for (Workload workload : workloads) {
          millis.put(workload.name(), meanMillis(workload, stage, limit, pass));
        }
      }
      return millis;
    } catch (TimeoutException e) {
      return new JsonObject();
    }
  }

  private static double meanMillis(Workload workload, Stage stage, Duration limit, Duration span)
      throws Exception {
    int size = workload.size(Forked.QUICK);
    long expected = workload.expected(size);
    long began = System.nanoTime();
    int runs = 0;
    do {
      Trials.check("The answer", expected, stage.play(workload, size, limit));
      runs++;
    } while (Trials.millisSince(began) < span.toMillis());
    stage.clear();
    return Trials.millisSince(began) / runs;
  }
}
