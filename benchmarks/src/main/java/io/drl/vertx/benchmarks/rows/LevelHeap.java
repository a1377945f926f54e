package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.benchmarks.drl.DrlStage;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.drl.vertx.benchmarks.workload.Workload;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Plays the workloads that forget most, as users write them, with no clean-up for a long time. */
public final class LevelHeap {
  private static final long PART_MILLIS = Forked.QUICK ? 500 : 30_000;
  private static final List<Workload> FORGETFUL =
      List.of(
          Workload.FORK_JOIN_CREATE,
          Workload.FIBONACCI,
          Workload.BANK,
          Workload.RANDOM_GRAPH,
          Workload.CYCLES);

  private LevelHeap() {}

  public static Outcome row(Selection selection) throws IOException {
    JsonObject result = selection.jvm().measure(LevelHeap.class);
    double early = result.getDouble("early");
    double late = result.getDouble("late");
    return Outcome.of(
        Figure.atMost(
            "Heap while runs follow each other, late over early",
            Soak.MOST_GROWTH,
            late / early,
            "",
            Figure.text(
                "{} MB and {} MB; {} runs, and at most {} actors left after one",
                late,
                early,
                result.getLong("runs"),
                result.getLong("mostLive"))));
  }

  public static void main(String[] arguments) {
    Forked.measure(LevelHeap::measure);
  }

  private static JsonObject measure() throws Exception {
    DrlStage stage = new DrlStage(Stage.THREADS);
    List<Long> expected =
        FORGETFUL.stream().map(one -> one.expected(one.size(Forked.QUICK))).toList();
    List<Double> megabytes = new ArrayList<>();
    long runs = 0;
    long mostLive = 0;
    // The first part warms up.
    for (int part = 0; part < 3; part++) {
      DoubleSummaryStatistics used = new DoubleSummaryStatistics();
      for (long began = System.nanoTime(); Trials.millisSince(began) < PART_MILLIS; runs++) {
        int next = (int) (runs % FORGETFUL.size());
        Workload workload = FORGETFUL.get(next);
        Trials.check(
            "The answer",
            expected.get(next),
            stage.play(workload, workload.size(Forked.QUICK), Waiting.LIMIT));
        used.accept(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6);
        mostLive = Math.max(mostLive, stage.live());
      }
      megabytes.add(used.getAverage());
    }
    stage.clear();
    return JsonObject.of(
        "early", megabytes.get(1), "late", megabytes.get(2), "runs", runs, "mostLive", mostLive);
  }
}
