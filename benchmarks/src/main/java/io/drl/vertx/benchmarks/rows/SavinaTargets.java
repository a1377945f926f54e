package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.benchmarks.harness.Way;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Rounds;
import io.drl.vertx.benchmarks.report.Timing;
import io.drl.vertx.benchmarks.workload.Workload;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Sets the times of all workloads against their targets. */
final class SavinaTargets {
  private record Target(Workload workload, double overPlain, double overPekko) {}

  private static final List<Target> TARGETS =
      List.of(
          new Target(Workload.BANK, 1.2, 1.5),
          new Target(Workload.RANDOM_GRAPH, 1, 1.5),
          new Target(Workload.BIG, 1, 1),
          new Target(Workload.CHAMENEOS, 1, 1),
          new Target(Workload.FIBONACCI, 0.4, 1));

  private SavinaTargets() {}

  static List<Figure> figures(Map<Workload, Timing> timings) {
    List<Timing> savina =
        timings.keySet().stream().filter(Workload::isSavina).map(timings::get).toList();
    List<Figure> figures = new ArrayList<>();
    figures.add(mean("Geometric mean of the times", 0.6, savina, Way.DRL, Way.PLAIN));
    figures.add(mean("Geometric mean of the times", 0.7, savina, Way.DRL, Way.PEKKO));
    figures.add(mean("Geometric mean when forgetting", 0.8, savina, Way.FORGETTING, Way.PLAIN));
    Timing worst =
        Collections.max(
            timings.values(),
            Comparator.comparingDouble(timing -> timing.ratio(Way.DRL, Way.PLAIN).median()));
    figures.add(
        Figure.atMost(
            "Worst workload, over " + Way.PLAIN.title(),
            1.2,
            worst.ratio(Way.DRL, Way.PLAIN),
            worst.workload()));
    for (Target target : TARGETS) {
      Timing timing = Objects.requireNonNull(timings.get(target.workload()));
      figures.add(single(timing, target.overPlain(), Way.PLAIN));
      figures.add(single(timing, target.overPekko(), Way.PEKKO));
    }
    return figures;
  }

  private static Figure mean(String what, double bound, List<Timing> timings, Way way, Way other) {
    return Figure.atMost(
        what + ", over " + other.title(),
        bound,
        Rounds.geometricMean(timings.stream().map(timing -> timing.ratio(way, other)).toList()),
        timings.size() + " workloads");
  }

  private static Figure single(Timing timing, double bound, Way other) {
    return Figure.atMost(
        "`" + timing.workload() + "`, over " + other.title(),
        bound,
        timing.ratio(Way.DRL, other),
        Figure.text("{} ms and {} ms", timing.of(Way.DRL).median(), timing.of(other).median()));
  }
}
