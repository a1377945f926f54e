package io.drl.vertx.benchmarks.report;

import io.drl.vertx.benchmarks.harness.Way;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Draws the workloads' times as bars in SVG, on one scale that starts at zero. */
public final class Chart {
  private static final int WIDTH = 760;
  private static final int LEFT = 160;
  private static final int LONGEST_BAR = 540;
  private static final int TOP = 60;
  private static final int BAR = 12;

  private Chart() {}

  /** Returns whether the results had anything to draw. */
  public static boolean draw(Results results, Path file) throws IOException {
    List<Timing> timings = results.timings();
    if (timings.isEmpty()) {
      return false;
    }
    List<Way> ways = timings.get(0).ways();
    int group = (ways.size() + 1) * BAR;
    double longest =
        timings.stream()
            .flatMap(timing -> timing.millis().values().stream())
            .mapToDouble(Rounds::most)
            .reduce(0, Math::max);
    StringBuilder svg = new StringBuilder();
    svg.append("<svg xmlns='http://www.w3.org/2000/svg' font-family='sans-serif' font-size='12'");
    svg.append(" width='" + WIDTH + "' height='" + (TOP + group * timings.size()) + "'>\n");
    svg.append("<rect width='100%' height='100%' fill='white'/>\n");
    svg.append(
        label(
            LEFT, 20, "start", "Median milliseconds, with any range as a line; shorter is better"));
    for (int i = 0; i < ways.size(); i++) {
      int x = LEFT + 120 * i;
      svg.append(box(x, 32, BAR, BAR - 1, colour(ways.get(i))));
      svg.append(label(x + BAR + 4, 30 + BAR, "start", ways.get(i).title()));
    }
    int y = TOP;
    for (Timing timing : timings) {
      svg.append(label(LEFT - 8, y + group / 2 - 2, "end", timing.workload()));
      for (int i = 0; i < ways.size(); i++) {
        svg.append(bar(y + i * BAR, ways.get(i), timing.of(ways.get(i)), LONGEST_BAR / longest));
      }
      y += group;
    }
    Files.writeString(file, svg.append("</svg>\n"));
    return true;
  }

  private static String bar(int y, Way way, Rounds millis, double scale) {
    int least = (int) Math.round(scale * millis.least());
    int most = (int) Math.round(scale * millis.most());
    return box(LEFT, y, (int) Math.round(scale * millis.median()), BAR - 1, colour(way))
        + box(LEFT + least, y + BAR / 2 - 1, most - least, 1, "black")
        + label(LEFT + most + 4, y + BAR - 2, "start", Figure.number(millis.median()));
  }

  private static String colour(Way way) {
    return switch (way) {
      case DRL -> "#0072b2";
      case PLAIN -> "#e69f00";
      case PEKKO -> "#999999";
      case PEKKO_BEST -> "#555555";
      case TUNED -> "#56b4e9";
    };
  }

  private static String box(int x, int y, int width, int height, String colour) {
    return String.format(
        Locale.ROOT,
        "<rect x='%d' y='%d' width='%d' height='%d' fill='%s'/>",
        x,
        y,
        width,
        height,
        colour);
  }

  private static String label(int x, int y, String anchor, String text) {
    return "<text x='" + x + "' y='" + y + "' text-anchor='" + anchor + "'>" + text + "</text>\n";
  }
}
