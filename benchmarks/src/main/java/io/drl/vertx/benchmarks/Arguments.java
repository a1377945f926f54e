package io.drl.vertx.benchmarks;

import io.drl.vertx.benchmarks.harness.Jvm;
import io.drl.vertx.benchmarks.harness.Measure;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Way;
import io.drl.vertx.benchmarks.workload.Workload;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.function.Predicate;

/** The command line. Immutable. */
record Arguments(List<String> rows, Selection selection, Path results, boolean publish) {
  private static final List<String> WORKLOADS =
      Arrays.stream(Workload.values()).map(Workload::label).toList();
  private static final List<String> WAYS = Arrays.stream(Way.values()).map(Way::label).toList();
  private static final List<String> USUAL_WAYS =
      WAYS.stream().filter(way -> !way.equals(Way.TUNED.label())).toList();
  private static final List<String> MEASURES =
      Arrays.stream(Measure.values()).map(Measure::label).toList();

  static String usage(List<String> rows) {
    return String.join(
        "\n",
        "--rows A,B       only these rows, or none: " + rows,
        "--skip A,B       leave these rows out",
        "--workloads A,B  only these workloads: " + WORKLOADS,
        "--ways A,B       only these ways: " + WAYS,
        "--measures A,B   only these measures of forgetting: " + MEASURES,
        "--java PATH      another java executable for forgetting; may be repeated",
        "--jvm FLAG       a further flag for every measuring JVM; may be repeated",
        "--quick          small sizes and single runs, to see that everything works",
        "--results FILE   where rows are recorded, each in place of its earlier result",
        "--publish        copy the recorded rows into benchmarks/README.md and docs/performance.md");
  }

  static Arguments parse(List<String> words, List<String> allRows) {
    Queue<String> rest = new ArrayDeque<>(words);
    List<String> rows = null;
    List<String> skipped = List.of();
    List<String> workloads = WORKLOADS;
    List<String> ways = USUAL_WAYS;
    List<String> measures = MEASURES;
    List<Path> javas = new ArrayList<>();
    List<String> flags = new ArrayList<>();
    String results = null;
    boolean quick = false;
    boolean publish = false;
    while (!rest.isEmpty()) {
      String option = rest.remove();
      switch (option) {
        case "--rows" -> rows = names(option, rest, allRows);
        case "--skip" -> skipped = names(option, rest, allRows);
        case "--workloads" -> workloads = names(option, rest, WORKLOADS);
        case "--ways" -> ways = names(option, rest, WAYS);
        case "--measures" -> measures = names(option, rest, MEASURES);
        case "--java" -> javas.add(executable(option, rest));
        case "--jvm" -> flags.add(value(option, rest));
        case "--results" -> results = value(option, rest);
        case "--quick" -> quick = true;
        case "--publish" -> publish = true;
        default -> throw new IllegalArgumentException("Unknown option '" + option + "'");
      }
    }
    if (quick && publish) {
      throw new IllegalArgumentException("Results of --quick cannot be published");
    }
    if (rows == null) {
      List<String> narrowed = new ArrayList<>();
      if (!workloads.equals(WORKLOADS) || !ways.equals(USUAL_WAYS)) {
        narrowed.add("savina");
      }
      if (!measures.equals(MEASURES)) {
        narrowed.add("forgetting");
      }
      rows = narrowed.isEmpty() ? allRows : narrowed;
    }
    if (results == null) {
      results = "benchmarks/target/" + (quick ? "quick.json" : "results.json");
    }
    return new Arguments(
        rows.stream().filter(Predicate.not(skipped::contains)).toList(),
        new Selection(
            workloads.stream().map(name -> Workload.values()[WORKLOADS.indexOf(name)]).toList(),
            ways.stream().map(name -> Way.values()[WAYS.indexOf(name)]).toList(),
            measures.stream().map(name -> Measure.values()[MEASURES.indexOf(name)]).toList(),
            Jvm.standard(flags, quick),
            List.copyOf(javas)),
        Path.of(results),
        publish);
  }

  private static String value(String option, Queue<String> rest) {
    if (rest.isEmpty()) {
      throw new IllegalArgumentException(option + " needs a value");
    }
    return rest.remove();
  }

  private static Path executable(String option, Queue<String> rest) {
    Path path = Path.of(value(option, rest));
    if (!Files.isRegularFile(path) || !Files.isExecutable(path)) {
      throw new IllegalArgumentException(option + " needs a JDK's bin/java, not '" + path + "'");
    }
    return path;
  }

  private static List<String> names(String option, Queue<String> rest, List<String> allowed) {
    String value = value(option, rest);
    List<String> names = value.equals("none") ? List.of() : List.of(value.split(",", -1));
    for (String name : names) {
      if (!allowed.contains(name)) {
        throw new IllegalArgumentException(option + " does not know '" + name + "'");
      }
    }
    return allowed.stream().filter(names::contains).toList();
  }
}
