package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.benchmarks.drl.DrlStage;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Jvm;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.harness.Way;
import io.drl.vertx.benchmarks.pekko.PekkoStage;
import io.drl.vertx.benchmarks.plain.PlainStage;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.drl.vertx.benchmarks.report.Timing;
import io.drl.vertx.benchmarks.workload.Workload;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.function.ToDoubleFunction;

/** Times each workload each way, every pair in a JVM of its own. */
public final class Savina {
  private Savina() {}

  public static Outcome row(Selection selection) throws IOException {
    Jvm jvm = selection.jvm();
    List<Timing> all = new ArrayList<>();
    List<Timing> savina = new ArrayList<>();
    for (Workload workload : selection.workloads()) {
      Map<Way, Double> millis = new EnumMap<>(Way.class);
      int plainLoops = 1;
      for (Way way : selection.ways()) {
        double time = time(jvm, workload, way, way == Way.PLAIN ? 1 : Stage.THREADS, Waiting.LIMIT);
        if (Double.isInfinite(time)) {
          throw new IllegalStateException(workload.label() + " gave no answer on " + way.label());
        }
        if (way == Way.PLAIN) {
          // Spread out, some workloads take a hundred times as long: enough to know that it loses.
          Duration limit = Duration.ofMillis(1000 + Math.round(5 * time));
          double spread = time(jvm, workload, way, Stage.THREADS, limit);
          plainLoops = spread < time ? Stage.THREADS : 1;
          time = Math.min(time, spread);
        }
        millis.put(way, time);
      }
      Timing timing =
          new Timing(
              workload.label(),
              millis.getOrDefault(Way.DRL, Double.NaN),
              millis.getOrDefault(Way.PLAIN, Double.NaN),
              plainLoops,
              millis.getOrDefault(Way.PEKKO, Double.NaN));
      if (selection.compares()) {
        System.out.println(
            Figure.text("   {}: {} of plain", timing.workload(), timing.overPlain())
                + (millis.containsKey(Way.PEKKO)
                    ? Figure.text(", {} of Pekko", timing.overPekko())
                    : ""));
      }
      all.add(timing);
      if (workload.isSavina()) {
        savina.add(timing);
      }
    }
    if (all.size() < Workload.values().length || selection.ways().size() < Way.values().length) {
      return Outcome.of();
    }
    Timing worst = Collections.max(all, Comparator.comparingDouble(Timing::overPlain));
    String basis = savina.size() + " workloads";
    return new Outcome(
        List.of(
            Figure.atMost(
                "Geometric mean of the times, over plain Vert.x",
                0.5,
                mean(savina, Timing::overPlain),
                "",
                basis),
            Figure.atMost(
                "Geometric mean of the times, over Pekko",
                0.8,
                mean(savina, Timing::overPekko),
                "",
                basis),
            Figure.atMost(
                "Worst workload, over plain Vert.x", 1.2, worst.overPlain(), "", worst.workload())),
        all);
  }

  private static double mean(List<Timing> timings, ToDoubleFunction<Timing> ratio) {
    return Math.exp(timings.stream().mapToDouble(ratio).map(Math::log).average().orElseThrow());
  }

  /** The median milliseconds, or infinity if a run gave no answer within the limit. */
  static double time(Jvm jvm, Workload workload, Way way, int threads, Duration limit)
      throws IOException {
    JsonObject result = jvm.measure(Savina.class, workload, way, threads, limit);
    String name = Figure.text("   {}, {} on {}: ", workload.label(), way.label(), threads);
    if (result.isEmpty()) {
      System.out.println(name + Figure.text("abandoned after {} ms", limit.toMillis()));
      return Double.POSITIVE_INFINITY;
    }
    double median = result.getDouble("median");
    System.out.println(
        name
            + Figure.text(
                "{} ms ({} to {})", median, result.getDouble("least"), result.getDouble("most")));
    return median;
  }

  public static void main(String[] arguments) {
    Forked.measure(
        () ->
            measure(
                Workload.valueOf(arguments[0]),
                Way.valueOf(arguments[1]),
                Integer.parseInt(arguments[2]),
                Duration.parse(arguments[3])));
  }

  private static JsonObject measure(Workload workload, Way way, int threads, Duration limit)
      throws Exception {
    Stage stage =
        switch (way) {
          case DRL -> new DrlStage(threads);
          case PLAIN -> new PlainStage(threads);
          case PEKKO -> new PekkoStage(threads);
        };
    int size = workload.size(Forked.QUICK);
    try {
      // A small run with no limit loads the classes, so that the limit judges only the work.
      stage.play(workload, Math.min(workload.size(true), 1000), Waiting.LIMIT);
      double[] millis =
          Trials.of(Forked.QUICK)
              .time(() -> stage.play(workload, size, limit), workload.expected(size));
      return JsonObject.of(
          "median",
          Trials.quantile(millis, 0.5),
          "least",
          millis[0],
          "most",
          millis[millis.length - 1]);
    } catch (TimeoutException e) {
      return new JsonObject();
    }
  }
}
