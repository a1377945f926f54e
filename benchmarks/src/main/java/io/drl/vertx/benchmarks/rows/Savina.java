package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.benchmarks.harness.Jvm;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Way;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.drl.vertx.benchmarks.report.Rounds;
import io.drl.vertx.benchmarks.report.Tables;
import io.drl.vertx.benchmarks.report.Timing;
import io.drl.vertx.benchmarks.workload.Workload;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Times each workload each way, in rounds that give every pair a fresh JVM. */
public final class Savina {
  private static final Trials TRIALS =
      new Trials(2, Duration.ofSeconds(4), 5, Duration.ofSeconds(15));

  private Savina() {}

  public static Outcome row(Selection selection) throws IOException {
    List<Series> all =
        selection.workloads().stream().map(one -> new Series(selection.jvm(), one)).toList();
    int rounds = Rounds.count(selection.jvm().quick());
    for (int round = 1; round <= rounds; round++) {
      System.out.println(Figure.text("   Round {} of {}", round, rounds));
      for (Series series : all) {
        for (Way way : selection.ways()) {
          series.measure(way);
        }
      }
    }
    Map<Workload, Timing> timings = new EnumMap<>(Workload.class);
    all.forEach(series -> timings.put(series.workload, series.timing()));
    List<Timing> inOrder = List.copyOf(timings.values());
    if (!inOrder.isEmpty()) {
      System.out.println("\n" + Tables.workloads(inOrder));
    }
    if (all.size() < Workload.values().length || selection.ways().size() < Way.values().length) {
      return Outcome.of();
    }
    return new Outcome(SavinaTargets.figures(timings), inOrder);
  }

  /** One workload's times so far. Owned by the main thread. */
  private static final class Series {
    private final Jvm jvm;
    private final Workload workload;
    private final Map<Way, List<Double>> millis = new EnumMap<>(Way.class);
    private int plainLoops;

    Series(Jvm jvm, Workload workload) {
      this.jvm = jvm;
      this.workload = workload;
    }

    void measure(Way way) throws IOException {
      WorkloadJvm fresh =
          new WorkloadJvm(jvm, jvm.quick() ? Trials.of(true) : TRIALS, workload, way);
      double time = way == Way.PLAIN ? timePlain(fresh) : fresh.time(Stage.THREADS);
      millis.computeIfAbsent(way, first -> new ArrayList<>()).add(time);
    }

    /** The first round decides the number of loops. */
    private double timePlain(WorkloadJvm fresh) throws IOException {
      if (plainLoops > 0) {
        return fresh.time(plainLoops);
      }
      double single = fresh.time(1);
      // Spread out, some workloads take a hundred times as long: enough to know that it loses.
      Duration limit = Duration.ofMillis(1000 + Math.round(5 * single));
      double spread = fresh.timeWithin(Stage.THREADS, limit);
      plainLoops = spread < single ? Stage.THREADS : 1;
      return Math.min(single, spread);
    }

    Timing timing() {
      Map<Way, Rounds> rounds = new EnumMap<>(Way.class);
      millis.forEach((way, times) -> rounds.put(way, new Rounds(times)));
      return new Timing(workload.label(), rounds, plainLoops);
    }
  }
}
