package io.drl.vertx.benchmarks.report;

import io.drl.vertx.benchmarks.harness.Way;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes results as Markdown tables, aligned so that they read well in a terminal too. */
public final class Tables {
  private static final String BEGIN = "<!-- results -->";
  private static final String END = "<!-- end results -->";

  private record Column(String head, List<Way> needs, Function<Timing, String> cell) {}

  private Tables() {}

  /** Every figure beside its target. */
  public static String targets(Results results) {
    List<List<String>> lines = new ArrayList<>();
    for (String row : results.names()) {
      for (Figure figure : results.figures(row)) {
        lines.add(
            List.of(
                row,
                figure.measure(),
                figure.target(),
                figure.value(),
                figure.verdict(),
                figure.basis()));
      }
    }
    return table(List.of("Row", "Measure", "Target", "Measured", "Result", "From"), lines)
        + (results.hasQuickRows()
            ? "\nQuick mode: these figures show only that the rows work.\n"
            : "");
  }

  /** Replaces what stands between the page's two markers. */
  public static void rewrite(Path page, String section) throws IOException {
    String text = Files.readString(page);
    int begin = text.indexOf(BEGIN);
    int end = text.indexOf(END);
    if (begin < 0 || end < begin) {
      throw new IOException(page + " needs the lines " + BEGIN + " and " + END);
    }
    Files.writeString(
        page, text.substring(0, begin) + BEGIN + "\n" + section + text.substring(end));
  }

  /** Where each row was measured. */
  public static String machines(Results results) {
    Map<String, List<String>> rows =
        results.names().stream()
            .collect(
                Collectors.groupingBy(results::machine, LinkedHashMap::new, Collectors.toList()));
    StringBuilder text = new StringBuilder();
    rows.forEach(
        (machine, names) ->
            text.append(
                Figure.text(
                    "Hardware{}: {}.\n",
                    rows.size() == 1 ? "" : " of " + String.join(", ", names),
                    machine)));
    return text.toString();
  }

  /** The times and ratios of one or more workloads, for the ways that were measured. */
  public static String workloads(List<Timing> timings) {
    List<Column> columns =
        Stream.of(
                new Column("Workload", List.of(), Timing::workload),
                time("drl-vertx, ms", Way.DRL),
                new Column(
                    "Plain, ms (loops)",
                    List.of(Way.PLAIN),
                    timing ->
                        Figure.text("{} ({})", timing.of(Way.PLAIN).median(), timing.plainLoops())),
                time("Pekko, ms", Way.PEKKO),
                time("Pekko at its best, ms", Way.PEKKO_BEST),
                time("Tuned, ms", Way.TUNED),
                ratio("Over plain", Way.DRL, Way.PLAIN),
                ratio("Over Pekko", Way.DRL, Way.PEKKO))
            .filter(column -> timings.get(0).ways().containsAll(column.needs()))
            .toList();
    return table(
        columns.stream().map(Column::head).toList(),
        timings.stream()
            .map(timing -> columns.stream().map(column -> column.cell().apply(timing)).toList())
            .toList());
  }

  private static Column time(String head, Way way) {
    return new Column(head, List.of(way), timing -> Figure.number(timing.of(way).median()));
  }

  private static Column ratio(String head, Way way, Way other) {
    return new Column(head, List.of(way, other), timing -> timing.ratio(way, other).text());
  }

  private static String table(List<String> head, List<List<String>> body) {
    List<List<String>> lines =
        new ArrayList<>(List.of(head, Collections.nCopies(head.size(), "---")));
    lines.addAll(body);
    int last = head.size() - 1;
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      for (int column = 0; column < last; column++) {
        String cell = line.get(column);
        text.append("| ").append(cell).append(" ".repeat(width(lines, column) - cell.length() + 1));
      }
      text.append("| ").append(line.get(last)).append(" |\n");
    }
    return text.toString();
  }

  private static int width(List<List<String>> lines, int column) {
    return lines.stream().mapToInt(line -> line.get(column).length()).max().orElse(0);
  }
}
