package io.drl.vertx.benchmarks.forgetting;

import io.drl.vertx.benchmarks.harness.Collector;
import io.drl.vertx.benchmarks.harness.Fork;
import io.drl.vertx.benchmarks.harness.Jvm;
import io.drl.vertx.benchmarks.harness.Measure;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.report.Figure;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The measures whose JVMs are mostly idle. These are prepared one after another, and then measure
 * at the same time. Owned by the main thread.
 */
final class IdleMeasures implements AutoCloseable {
  private static final List<Integer> PROMISED_VERSIONS = List.of(17, 25);
  private static final int QUIET_TARGET_SECONDS = 5;
  private static final int HELD_TARGET_SECONDS = 30;
  private static final int BUDGET_PERCENT = 5;
  private static final int MINUTE = 60;
  private static final String NO_THREAD_TIMES =
      "this system has no /proc to give the time of each thread";

  /** Gives figures once its JVMs have measured. */
  private interface Pending {
    List<Figure> figures() throws IOException;
  }

  private final Map<Integer, Jvm> javas = new TreeMap<>();
  private final List<Fork> forks = new ArrayList<>();

  private IdleMeasures() {}

  static List<Figure> figures(Selection selection) throws IOException, InterruptedException {
    try (IdleMeasures measures = new IdleMeasures()) {
      return measures.run(selection);
    }
  }

  private List<Figure> run(Selection selection) throws IOException, InterruptedException {
    javas.put(Runtime.version().feature(), selection.jvm());
    for (Path java : selection.otherJavas()) {
      Jvm jvm = selection.jvm().withJava(java);
      javas.put(JavaVersion.of(jvm), jvm);
    }
    List<Integer> versions =
        Stream.concat(PROMISED_VERSIONS.stream(), javas.keySet().stream())
            .distinct()
            .sorted()
            .toList();
    List<Pending> pending = new ArrayList<>();
    if (selection.measures().contains(Measure.QUIET)) {
      for (int version : versions) {
        for (Collector collector : Collector.values()) {
          pending.add(quiet(version, collector));
        }
      }
    }
    if (selection.measures().contains(Measure.HELD)) {
      for (int version : versions) {
        pending.add(held(version, Collector.G1));
        pending.add(held(version, Collector.ZGC));
      }
    }
    if (selection.measures().contains(Measure.REST)) {
      pending.add(rest(selection.jvm().untuned(Collector.G1, 1024)));
    }
    for (Fork fork : forks) {
      fork.signal();
    }
    List<Figure> figures = new ArrayList<>();
    for (Pending measure : pending) {
      figures.addAll(measure.figures());
    }
    return figures;
  }

  private Pending quiet(int version, Collector collector) throws IOException, InterruptedException {
    String measure = "Forgetting to stop, 99th percentile: " + label(version, collector);
    Jvm java = javas.get(version);
    if (java == null || !java.has(collector)) {
      return () ->
          List.of(delayTarget(measure, QUIET_TARGET_SECONDS).missing(lack(version, collector)));
    }
    Jvm jvm = java.untuned(collector, collector == Collector.SERIAL ? 256 : 1024);
    Fork service = prepare(jvm, QuietService.class, Pacer.ON, 0, 0, 2 * QUIET_TARGET_SECONDS);
    return () -> List.of(delay(measure, QUIET_TARGET_SECONDS, service.read()));
  }

  private Pending held(int version, Collector collector) throws IOException, InterruptedException {
    String measure = "The same, held a minute beside 500 MB: " + label(version, collector);
    String cost = "Requested cycles there, worst minute: " + label(version, collector);
    Figure costTarget = Figure.atMost(cost, BUDGET_PERCENT, Double.NaN, "%", "");
    Jvm java = javas.get(version);
    if (java == null || !java.has(collector)) {
      String lack = lack(version, collector);
      return () ->
          List.of(
              delayTarget(measure, HELD_TARGET_SECONDS).missing(lack), costTarget.missing(lack));
    }
    Jvm jvm = java.untuned(collector, 2048);
    int megabytes = jvm.quick() ? 10 : 500;
    int hold = jvm.quick() ? 2 : MINUTE;
    Fork with =
        prepare(jvm, QuietService.class, Pacer.ON, megabytes, hold, 2 * HELD_TARGET_SECONDS);
    if (!CollectorTime.isMeasurable()) {
      return () ->
          List.of(
              delay(measure, HELD_TARGET_SECONDS, with.read()),
              costTarget.missing(NO_THREAD_TIMES));
    }
    Fork without = prepare(jvm, QuietService.class, Pacer.OFF, megabytes, hold, 0);
    return () -> {
      JsonObject result = with.read();
      CollectorTime.Cost worst = worst(result, without.read(), MINUTE);
      return List.of(
          delay(measure, HELD_TARGET_SECONDS, result),
          Figure.atMost(cost, BUDGET_PERCENT, worst.percent(), "%", worst.basis()));
    };
  }

  private Pending rest(Jvm jvm) throws IOException {
    String measure = "Requested cycles at rest, share of a core";
    if (!CollectorTime.isMeasurable()) {
      return () -> List.of(Figure.under(measure, 1, Double.NaN, "%", "").missing(NO_THREAD_TIMES));
    }
    Fork with = prepare(jvm, AtRest.class, Pacer.ON);
    Fork without = prepare(jvm, AtRest.class, Pacer.OFF);
    return () -> {
      JsonObject result = with.read();
      CollectorTime.Cost whole = worst(result, without.read(), Integer.MAX_VALUE);
      return List.of(
          Figure.under(
              measure,
              1,
              whole.percent(),
              "%",
              Figure.text("{} idle actors; {}", result.getInteger("actors"), whole.basis())));
    };
  }

  private Fork prepare(Jvm jvm, Class<?> main, Object... arguments) throws IOException {
    Fork fork = jvm.start(main, arguments);
    forks.add(fork);
    fork.read();
    return fork;
  }

  private static CollectorTime.Cost worst(JsonObject with, JsonObject without, int seconds) {
    return CollectorTime.worst(
        with.getJsonArray("readings"), without.getJsonArray("readings"), seconds);
  }

  private static Figure delay(String measure, int target, JsonObject result) {
    String basis =
        Figure.text(
            "{} of {} jobs stopped; {} cycles requested, {} forgotten references found",
            result.getLong("stopped"),
            result.getLong("jobs"),
            result.getLong("cycles"),
            result.getLong("found"));
    Double p99 = result.getDouble("p99");
    return p99 == null
        ? delayTarget(measure, target).unfinished(basis)
        : Figure.atMost(
            measure,
            target,
            p99,
            " s",
            Figure.text("median {} s; {}", result.getDouble("median"), basis));
  }

  private static Figure delayTarget(String measure, int target) {
    return Figure.atMost(measure, target, Double.NaN, " s", "");
  }

  private static String label(int version, Collector collector) {
    return collector.label() + ", Java " + version;
  }

  private String lack(int version, Collector collector) {
    return javas.containsKey(version)
        ? "this Java " + version + " has no " + collector.label()
        : "no Java " + version + " was given with `--java`";
  }

  @Override
  public void close() throws IOException {
    for (Fork fork : forks) {
      fork.close();
    }
  }
}
