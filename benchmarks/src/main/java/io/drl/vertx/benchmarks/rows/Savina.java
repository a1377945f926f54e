package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.benchmarks.harness.Jvm;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Stage;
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
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Times each workload each way, in rounds that give every pair a fresh JVM. */
public final class Savina {
  private static final Duration SPAN = Duration.ofMillis(2_500);
  private static final Duration SPAN_IN_ONE_JVM = Duration.ofMillis(700);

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
    if (all.size() < Workload.values().length
        || !selection.ways().containsAll(EnumSet.complementOf(EnumSet.of(Way.TUNED)))) {
      return Outcome.of();
    }
    return new Outcome(SavinaTargets.figures(timings), inOrder);
  }

  /** The suite in one JVM, where no call of {@code receive} has only one class behind it. */
  public static Outcome inOneJvm(Selection selection) throws IOException {
    List<Workload> suite = Arrays.stream(Workload.values()).filter(Workload::isInSuite).toList();
    List<Double> means = new ArrayList<>();
    for (int round = 0; round < Rounds.count(selection.jvm().quick()); round++) {
      List<Double> drl =
          new WorkloadJvm(selection.jvm(), SPAN_IN_ONE_JVM, suite, Way.DRL).time(Stage.THREADS);
      List<Double> pekko =
          new WorkloadJvm(selection.jvm(), SPAN_IN_ONE_JVM, suite, Way.PEKKO).time(Stage.THREADS);
      means.add(
          Math.exp(
              IntStream.range(0, suite.size())
                      .mapToDouble(i -> Math.log(drl.get(i) / pekko.get(i)))
                      .sum()
                  / suite.size()));
    }
    return Outcome.of(
        Figure.atMost(
            "Geometric mean with all workloads in one JVM, over Pekko",
            0.8,
            new Rounds(means),
            suite.size() + " workloads"));
  }

  /** One workload's times so far. Owned by the main thread. */
  private static final class Series {
    private final Jvm jvm;
    private final Workload workload;
    private final Map<Way, List<Double>> millis = new EnumMap<>(Way.class);
    private int plainLoops;
    private int pekkoThreads;

    Series(Jvm jvm, Workload workload) {
      this.jvm = jvm;
      this.workload = workload;
    }

    void measure(Way way) throws IOException {
      WorkloadJvm fresh = new WorkloadJvm(jvm, SPAN, List.of(workload), way);
      double time =
          switch (way) {
            case PLAIN -> timePlain(fresh);
            case PEKKO_BEST -> timeBestPekko(fresh);
            case DRL, PEKKO, TUNED -> fresh.time(Stage.THREADS).get(0);
          };
      millis.computeIfAbsent(way, first -> new ArrayList<>()).add(time);
    }

    /** The first round decides the number of loops. */
    private double timePlain(WorkloadJvm fresh) throws IOException {
      if (plainLoops > 0) {
        return fresh.time(plainLoops).get(0);
      }
      double single = fresh.time(1).get(0);
      // Spread out, some workloads take a hundred times as long: enough to know that it loses.
      double spread =
          fresh.timeWithin(Stage.THREADS, Duration.ofMillis(1000 + Math.round(5 * single))).get(0);
      plainLoops = spread < single ? Stage.THREADS : 1;
      return Math.min(single, spread);
    }

    /** One thread is tried again in later rounds unless it has clearly lost the first. */
    private double timeBestPekko(WorkloadJvm fresh) throws IOException {
      List<Double> earlier = millis.get(Way.PEKKO);
      double onAll =
          earlier == null ? fresh.time(Stage.THREADS).get(0) : earlier.get(earlier.size() - 1);
      if (pekkoThreads == Stage.THREADS) {
        return onAll;
      }
      double single = fresh.time(1).get(0);
      pekkoThreads = pekkoThreads == 0 && single > 1.15 * onAll ? Stage.THREADS : 1;
      return Math.min(single, onAll);
    }

    Timing timing() {
      Map<Way, Rounds> rounds = new EnumMap<>(Way.class);
      millis.forEach((way, times) -> rounds.put(way, new Rounds(times)));
      return new Timing(workload.label(), rounds, plainLoops);
    }
  }
}
