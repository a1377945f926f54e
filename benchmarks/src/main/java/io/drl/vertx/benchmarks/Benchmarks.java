package io.drl.vertx.benchmarks;

import io.drl.vertx.benchmarks.cluster.ClusterCycle;
import io.drl.vertx.benchmarks.cluster.ClusterHolds;
import io.drl.vertx.benchmarks.cluster.NodeStream;
import io.drl.vertx.benchmarks.cluster.Piping;
import io.drl.vertx.benchmarks.cluster.Recovery;
import io.drl.vertx.benchmarks.cluster.ShardMoves;
import io.drl.vertx.benchmarks.cluster.Sharding;
import io.drl.vertx.benchmarks.cluster.Summaries;
import io.drl.vertx.benchmarks.forgetting.Forgetting;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.report.Chart;
import io.drl.vertx.benchmarks.report.Outcome;
import io.drl.vertx.benchmarks.report.Results;
import io.drl.vertx.benchmarks.report.Tables;
import io.drl.vertx.benchmarks.rows.Bystanders;
import io.drl.vertx.benchmarks.rows.Cores;
import io.drl.vertx.benchmarks.rows.CycleLatency;
import io.drl.vertx.benchmarks.rows.Durable;
import io.drl.vertx.benchmarks.rows.HttpStall;
import io.drl.vertx.benchmarks.rows.IdleHeap;
import io.drl.vertx.benchmarks.rows.Keys;
import io.drl.vertx.benchmarks.rows.LevelHeap;
import io.drl.vertx.benchmarks.rows.MicroRows;
import io.drl.vertx.benchmarks.rows.RingScaling;
import io.drl.vertx.benchmarks.rows.Savina;
import io.drl.vertx.benchmarks.rows.Soak;
import io.drl.vertx.benchmarks.rows.WeakHolds;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** Measures the chosen rows, prints their table and records them. Runs on the main thread. */
public final class Benchmarks {
  private static final Path PUBLISHED = Path.of("benchmarks", "results.json");
  private static final Path README = Path.of("benchmarks", "README.md");
  private static final Path PAGE = Path.of("docs", "performance.md");
  private static final Path CHART = Path.of("docs", "performance.svg");

  private interface Row {
    Outcome measure(Selection selection) throws Exception;
  }

  private Benchmarks() {}

  private static Map<String, Row> rows() {
    Map<String, Row> rows = new LinkedHashMap<>();
    rows.put("savina", Savina::row);
    rows.put("one-jvm", Savina::inOneJvm);
    rows.put("level", LevelHeap::row);
    rows.put("message", MicroRows::message);
    rows.put("spawn", MicroRows::spawn);
    rows.put("heap", IdleHeap::row);
    rows.put("futures", MicroRows::futures);
    rows.put("cores", Cores::row);
    rows.put("stream", NodeStream::row);
    rows.put("keys", Keys::row);
    rows.put("holds", WeakHolds::row);
    rows.put("pipe", Piping::row);
    rows.put("bystanders", Bystanders::row);
    rows.put("ring", RingScaling::row);
    rows.put("latency", CycleLatency::row);
    rows.put("forgetting", Forgetting::row);
    rows.put("soak", Soak::row);
    rows.put("http", HttpStall::row);
    rows.put("cluster-cycle", ClusterCycle::row);
    rows.put("cluster-holds", ClusterHolds::row);
    rows.put("sharding", Sharding::row);
    rows.put("shard-moves", ShardMoves::row);
    rows.put("durable", Durable::row);
    rows.put("summaries", Summaries::row);
    rows.put("recovery", Recovery::row);
    return rows;
  }

  /** Exits with 1 if a row could not be measured, and with 2 on bad arguments. */
  public static void main(String[] commandLine) throws IOException {
    Map<String, Row> rows = rows();
    List<String> order = List.copyOf(rows.keySet());
    Arguments arguments;
    try {
      arguments = Arguments.parse(List.of(commandLine), order);
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage() + "\n\n" + Arguments.usage(order));
      System.exit(2);
      return;
    }
    Results all = Results.read(arguments.results(), order);
    Results fresh = new Results(order);
    List<String> broken = new ArrayList<>();
    for (String name : arguments.rows()) {
      System.out.println("== " + name);
      long start = System.nanoTime();
      try {
        Outcome outcome = Objects.requireNonNull(rows.get(name)).measure(arguments.selection());
        fresh.put(name, outcome, arguments.selection().jvm());
        all.merge(fresh);
        all.write(arguments.results());
      } catch (Exception e) {
        broken.add(name);
        System.err.println("Row '" + name + "' could not be measured: " + e);
      }
      System.out.printf(Locale.ROOT, "   took %.0f s%n", Trials.millisSince(start) / 1000);
    }
    System.out.println("\n" + Tables.targets(arguments.rows().isEmpty() ? all : fresh));
    Chart.draw(all, Path.of(arguments.results().toString().replaceFirst("(\\.json)?$", ".svg")));
    if (!broken.isEmpty()) {
      System.err.println("Not measured, so nothing is published: " + broken);
      System.exit(1);
    }
    if (arguments.publish()) {
      publish(all, order);
    }
  }

  private static void publish(Results results, List<String> order) throws IOException {
    if (results.hasQuickRows()) {
      System.err.println("The results hold rows from --quick, which cannot be published.");
      System.exit(2);
    }
    Results published = Results.read(PUBLISHED, order);
    published.merge(results);
    Tables.rewrite(README, Tables.targets(published) + "\n" + Tables.machines(published));
    if (Chart.draw(published, CHART)) {
      Tables.rewrite(PAGE, Tables.workloads(published.timings()));
    }
    published.write(PUBLISHED);
  }
}
