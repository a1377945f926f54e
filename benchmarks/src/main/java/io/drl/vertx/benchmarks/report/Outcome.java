package io.drl.vertx.benchmarks.report;

import java.util.List;

/** What one row measured. It has no figures if a part of it was left out. Immutable. */
public record Outcome(List<Figure> figures, List<Timing> timings) {

  public static Outcome of(Figure... figures) {
    return new Outcome(List.of(figures), List.of());
  }
}
