package io.drl.vertx.benchmarks.micro;

import io.drl.vertx.benchmarks.harness.Jvm;
import io.drl.vertx.benchmarks.report.Figure;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * What one operation of a JMH benchmark costs. Immutable.
 *
 * @param bytes what all threads allocate for it
 */
public record Score(double nanos, double bytes) {

  /** Runs a benchmark in a JVM of its own. */
  public static Score measure(Jvm jvm, Class<?> benchmark, String method) throws RunnerException {
    boolean quick = jvm.quick();
    TimeValue iteration = TimeValue.milliseconds(quick ? 200 : 700);
    RunResult result =
        new Runner(
                new OptionsBuilder()
                    .include(benchmark.getName() + "." + method + "$")
                    .mode(Mode.AverageTime)
                    .timeUnit(TimeUnit.NANOSECONDS)
                    .forks(1)
                    .jvmArgs(jvm.flags().toArray(String[]::new))
                    .warmupIterations(quick ? 1 : 4)
                    .warmupTime(iteration)
                    .measurementIterations(quick ? 1 : 5)
                    .measurementTime(iteration)
                    .addProfiler(GCProfiler.class)
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .runSingle();
    var allocated = result.getSecondaryResults().get("gc.alloc.rate.norm");
    Score score =
        new Score(
            result.getPrimaryResult().getScore(),
            allocated == null ? Double.NaN : allocated.getScore());
    System.out.println(
        Figure.text(
            "   {}.{}: {} ns, {} bytes allocated",
            benchmark.getSimpleName(),
            method,
            score.nanos,
            score.bytes));
    return score;
  }

  /** This time over another, against a target. */
  public Figure over(Score other, String measure, double bound) {
    return Figure.atMost(
        measure,
        bound,
        nanos / other.nanos,
        "",
        Figure.text("{} ns and {} ns", nanos, other.nanos));
  }
}
