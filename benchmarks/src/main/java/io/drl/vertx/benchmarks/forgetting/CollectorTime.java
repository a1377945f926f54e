package io.drl.vertx.benchmarks.forgetting;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.benchmarks.report.Figure;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/**
 * The processor time of this JVM's collector, as Linux counts it and as the library estimates it.
 */
final class CollectorTime {
  private static final Path THREADS = Path.of("/proc/self/task");
  private static final Pattern COLLECTOR =
      Pattern.compile("GC Thread.*|G1 .*|Z[A-Z].*|RuntimeWorker.*|VM Thread");
  private static final int MILLIS_PER_TICK = 10;
  // Positions in a thread's stat file, counted from the field after its name.
  private static final int USER_TICKS = 11;
  private static final int SYSTEM_TICKS = 12;

  /**
   * What requested cycles cost over some seconds.
   *
   * @param percent of one core, with the pacer less without it
   * @param estimate the library's own figure for the same
   */
  record Cost(double percent, double estimate, long cycles, int seconds) {
    String basis() {
      return Figure.text("{} cycles in {} s; the library estimates {}%", cycles, seconds, estimate);
    }
  }

  private CollectorTime() {}

  static boolean isMeasurable() {
    return Files.isDirectory(THREADS);
  }

  /** Reads the totals now, and then once a second for so long. */
  static JsonArray record(ActorSystem system, int seconds)
      throws IOException, InterruptedException {
    JsonArray readings = new JsonArray();
    long start = System.nanoTime();
    for (int second = 0; second <= seconds; second++) {
      TimeUnit.NANOSECONDS.sleep(start + TimeUnit.SECONDS.toNanos(second) - System.nanoTime());
      DrlStatistics statistics = system.statistics();
      readings.add(
          JsonObject.of(
              "measured", isMeasurable() ? millis() : null,
              "estimated", statistics.getJvmCollectionTime(),
              "cycles", statistics.getJvmCollections()));
    }
    return readings;
  }

  /** The dearest stretch of at most so many seconds, from records with and without the pacer. */
  static Cost worst(JsonArray with, JsonArray without, int longest) {
    int seconds = Math.min(longest, with.size() - 1);
    Cost worst = cost(with, without, 0, seconds);
    for (int from = 1; from + seconds < with.size(); from++) {
      Cost cost = cost(with, without, from, seconds);
      if (cost.percent() > worst.percent()) {
        worst = cost;
      }
    }
    return worst;
  }

  private static Cost cost(JsonArray with, JsonArray without, int from, int seconds) {
    int to = from + seconds;
    double onePercent = seconds * 10.0;
    return new Cost(
        (growth(with, "measured", from, to) - growth(without, "measured", from, to)) / onePercent,
        growth(with, "estimated", from, to) / onePercent,
        growth(with, "cycles", from, to),
        seconds);
  }

  private static long growth(JsonArray readings, String key, int from, int to) {
    return readings.getJsonObject(to).getLong(key) - readings.getJsonObject(from).getLong(key);
  }

  private static long millis() throws IOException {
    long ticks = 0;
    boolean found = false;
    try (DirectoryStream<Path> threads = Files.newDirectoryStream(THREADS)) {
      for (Path thread : threads) {
        String stat;
        try {
          stat = Files.readString(thread.resolve("stat"));
        } catch (IOException ended) {
          continue; // Compiler threads come and go; the collector's stay.
        }
        int nameEnd = stat.lastIndexOf(')');
        if (COLLECTOR.matcher(stat.substring(stat.indexOf('(') + 1, nameEnd)).matches()) {
          String[] fields = stat.substring(nameEnd + 2).split(" ", -1);
          ticks += Long.parseLong(fields[USER_TICKS]) + Long.parseLong(fields[SYSTEM_TICKS]);
          found = true;
        }
      }
    }
    if (!found) {
      throw new IOException("No thread in " + THREADS + " has a name like " + COLLECTOR);
    }
    return ticks * MILLIS_PER_TICK;
  }
}
