package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Way;
import io.drl.vertx.benchmarks.micro.DrlMicro;
import io.drl.vertx.benchmarks.micro.PlainMicro;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the JMH benchmarks of single messages and spawns. */
public final class MicroRows {
  private MicroRows() {}

  public static Outcome message(Selection selection) throws RunnerException {
    double bare = nanos(selection, Way.DRL, "message");
    double carrying = nanos(selection, Way.DRL, "messageWithReference");
    double bus = nanos(selection, Way.PLAIN, "message");
    return !selection.compares()
        ? Outcome.of()
        : Outcome.of(
            ratio("Message without a reference, over an event-bus send", 0.7, bare, bus),
            ratio("Message with one reference, over an event-bus send", 2, carrying, bus));
  }

  public static Outcome spawn(Selection selection) throws RunnerException {
    double drl = nanos(selection, Way.DRL, "spawn");
    double plain = nanos(selection, Way.PLAIN, "spawn");
    return !selection.compares()
        ? Outcome.of()
        : Outcome.of(
            ratio("Spawn, message and collection, over doing it by hand", 0.5, drl, plain));
  }

  private static Figure ratio(String measure, double bound, double drl, double plain) {
    return Figure.atMost(
        measure, bound, drl / plain, "", Figure.text("{} ns and {} ns", drl, plain));
  }

  private static double nanos(Selection selection, Way way, String method) throws RunnerException {
    if (!selection.ways().contains(way)) {
      return Double.NaN;
    }
    boolean quick = selection.jvm().quick();
    TimeValue iteration = TimeValue.milliseconds(quick ? 200 : 700);
    RunResult result =
        new Runner(
                new OptionsBuilder()
                    .include(
                        (way == Way.DRL ? DrlMicro.class : PlainMicro.class).getName()
                            + "."
                            + method
                            + "$")
                    .mode(Mode.AverageTime)
                    .timeUnit(TimeUnit.NANOSECONDS)
                    .forks(1)
                    .jvmArgs(selection.jvm().flags().toArray(String[]::new))
                    .warmupIterations(quick ? 1 : 4)
                    .warmupTime(iteration)
                    .measurementIterations(quick ? 1 : 5)
                    .measurementTime(iteration)
                    .addProfiler(GCProfiler.class)
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .runSingle();
    double nanos = result.getPrimaryResult().getScore();
    var allocated = result.getSecondaryResults().get("gc.alloc.rate.norm");
    System.out.println(
        Figure.text(
            "   {}, {}: {} ns, {} bytes allocated",
            method,
            way.label(),
            nanos,
            allocated == null ? Double.NaN : allocated.getScore()));
    return nanos;
  }
}
