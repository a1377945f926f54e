package io.drl.vertx.benchmarks.forgetting;

import io.drl.vertx.benchmarks.harness.Measure;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Runs the chosen measures: the mostly idle ones together, and then each busy one alone. */
public final class Forgetting {
  private Forgetting() {}

  public static Outcome row(Selection selection) throws IOException, InterruptedException {
    List<Measure> measures = selection.measures();
    List<Figure> figures = new ArrayList<>(IdleMeasures.figures(selection));
    if (measures.contains(Measure.MESSAGES)) {
      figures.add(Throughput.messages(selection.jvm()));
    }
    if (measures.contains(Measure.SPAWN)) {
      figures.add(Throughput.spawn(selection.jvm()));
    }
    if (measures.contains(Measure.STATE)) {
      figures.add(Throughput.state(selection.jvm()));
    }
    if (measures.contains(Measure.HTTP)) {
      figures.add(HttpLatency.figure(selection.jvm()));
    }
    if (measures.size() == Measure.values().length) {
      return new Outcome(figures, List.of());
    }
    for (Figure figure : figures) {
      System.out.println(
          Figure.text(
              "   {}: {} ({}: {}); {}",
              figure.measure(),
              figure.value(),
              figure.target(),
              figure.verdict(),
              figure.basis()));
    }
    return Outcome.of();
  }
}
