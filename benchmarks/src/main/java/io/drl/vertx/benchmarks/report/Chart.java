package io.drl.vertx.benchmarks.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Draws the workloads' times as bars in SVG, on one scale that starts at zero. */
public final class Chart {
  private static final List<String> WAYS = List.of("drl-vertx", "Plain Vert.x", "Pekko Typed");
  private static final List<String> COLOURS = List.of("#0072b2", "#e69f00", "#999999");
  private static final int WIDTH = 760;
  private static final int LEFT = 160;
  private static final int LONGEST_BAR = 540;
  private static final int TOP = 60;
  private static final int BAR = 12;
  private static final int GROUP = 4 * BAR;

  private Chart() {}

  /** Returns whether the results had anything to draw. */
  public static boolean draw(Results results, Path file) throws IOException {
    List<Timing> timings = results.timings();
    if (timings.isEmpty()) {
      return false;
    }
    double longest =
        timings.stream().flatMap(timing -> times(timing).stream()).reduce(0.0, Math::max);
    StringBuilder svg = new StringBuilder();
    svg.append("<svg xmlns='http://www.w3.org/2000/svg' font-family='sans-serif' font-size='12'");
    svg.append(" width='" + WIDTH + "' height='" + (TOP + GROUP * timings.size()) + "'>\n");
    svg.append("<rect width='100%' height='100%' fill='white'/>\n");
    svg.append(
        label(LEFT, 20, "start", "Milliseconds until every actor has stopped; shorter is better"));
    for (int way = 0; way < WAYS.size(); way++) {
      svg.append(bar(LEFT + 120 * way, 32, BAR, way, WAYS.get(way)));
    }
    int y = TOP;
    for (Timing timing : timings) {
      svg.append(label(LEFT - 8, y + 2 * BAR - 2, "end", timing.workload()));
      for (int way = 0; way < WAYS.size(); way++) {
        double millis = times(timing).get(way);
        int length = (int) Math.round(LONGEST_BAR * millis / longest);
        svg.append(bar(LEFT, y + way * BAR, length, way, Figure.number(millis)));
      }
      y += GROUP;
    }
    Files.writeString(file, svg.append("</svg>\n"));
    return true;
  }

  private static List<Double> times(Timing timing) {
    return List.of(timing.drl(), timing.plain(), timing.pekko());
  }

  private static String bar(int x, int y, int length, int way, String text) {
    return String.format(
            Locale.ROOT,
            "<rect x='%d' y='%d' width='%d' height='%d' fill='%s'/>",
            x,
            y,
            length,
            BAR - 1,
            COLOURS.get(way))
        + label(x + length + 4, y + BAR - 2, "start", text);
  }

  private static String label(int x, int y, String anchor, String text) {
    return "<text x='" + x + "' y='" + y + "' text-anchor='" + anchor + "'>" + text + "</text>\n";
  }
}
