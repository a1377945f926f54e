package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.benchmarks.drl.DrlStage;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Jvm;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.drl.vertx.benchmarks.report.Rounds;
import io.drl.vertx.benchmarks.workload.Workload;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Compares CPU-bound fork-join work on one core and on two. */
public final class Cores {
  private Cores() {}

  public static Outcome row(Selection selection) throws IOException {
    Jvm jvm = selection.jvm();
    List<Integer> cores = Jvm.canLaunchWith("taskset") ? allowedCores() : List.of();
    boolean pinned = cores.size() >= 2;
    List<Double> onOne = new ArrayList<>();
    List<Double> onTwo = new ArrayList<>();
    for (int round = 0; round < Rounds.count(jvm.quick()); round++) {
      onOne.add(pinned ? time(jvm.under("taskset", "-c", "" + cores.get(0)), 2) : time(jvm, 1));
      onTwo.add(
          time(pinned ? jvm.under("taskset", "-c", cores.get(0) + "," + cores.get(1)) : jvm, 2));
    }
    Rounds one = new Rounds(onOne);
    Rounds two = new Rounds(onTwo);
    String method =
        pinned ? "cores set with taskset" : "one event loop against two, without taskset";
    return Outcome.of(
        Figure.atLeast(
            "CPU-bound fork-join, speed on two cores over one, on its first run",
            1.6,
            one.over(two),
            Figure.text("{} ms and {} ms; {}", two.median(), one.median(), method)));
  }

  private static double time(Jvm jvm, int loops) throws IOException {
    return jvm.measure(Cores.class, loops).getDouble("millis");
  }

  /**
   * Another workload loads the library, which has never seen the actors of the one that is timed.
   */
  public static void main(String[] arguments) {
    Forked.measure(
        () -> {
          Stage stage = new DrlStage(Integer.parseInt(arguments[0]));
          stage.play(Workload.PING_PONG, 1_000, Waiting.LIMIT);
          int size = 10 * Workload.TRAPEZOID.size(Forked.QUICK);
          long began = System.nanoTime();
          long answer = stage.play(Workload.TRAPEZOID, size, Waiting.LIMIT);
          double millis = Trials.millisSince(began);
          Trials.check("The answer", Workload.TRAPEZOID.expected(size), answer);
          return JsonObject.of("millis", millis);
        });
  }

  /** A container's cores need not start at zero. */
  private static List<Integer> allowedCores() throws IOException {
    List<Integer> cores = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of("/proc/self/status"))) {
      if (line.startsWith("Cpus_allowed_list:")) {
        for (String range : line.substring(line.indexOf(':') + 1).strip().split(",", -1)) {
          String[] ends = range.split("-", -1);
          IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]))
              .forEach(cores::add);
        }
      }
    }
    return cores;
  }
}
