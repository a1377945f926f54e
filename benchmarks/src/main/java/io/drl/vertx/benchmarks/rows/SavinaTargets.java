package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.benchmarks.harness.Way;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Rounds;
import io.drl.vertx.benchmarks.report.Timing;
import io.drl.vertx.benchmarks.workload.Workload;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Sets the times of all workloads against their targets. */
final class SavinaTargets {
  private SavinaTargets() {}

  static List<Figure> figures(Map<Workload, Timing> timings) {
    List<Timing> suite =
        timings.keySet().stream().filter(Workload::isInSuite).map(timings::get).toList();
    Timing worst =
        Collections.max(
            suite, Comparator.comparingDouble(timing -> timing.ratio(Way.DRL, Way.PEKKO).median()));
    return List.of(
        mean(0.8, suite, Way.PEKKO),
        mean(1, suite, Way.PEKKO_BEST),
        mean(0.6, suite, Way.PLAIN),
        overPekko("Worst workload", worst),
        overPekko("Cycles of three actors", Objects.requireNonNull(timings.get(Workload.CYCLES))));
  }

  private static Figure mean(double bound, List<Timing> timings, Way other) {
    return Figure.atMost(
        "Geometric mean of the times, over " + other.title(),
        bound,
        Rounds.geometricMean(timings.stream().map(timing -> timing.ratio(Way.DRL, other)).toList()),
        timings.size() + " workloads");
  }

  private static Figure overPekko(String what, Timing timing) {
    return Figure.atMost(
        what + ", over Pekko",
        2.5,
        timing.ratio(Way.DRL, Way.PEKKO),
        "`" + timing.workload() + "`");
  }
}
