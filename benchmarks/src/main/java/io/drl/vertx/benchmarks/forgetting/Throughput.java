package io.drl.vertx.benchmarks.forgetting;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.StopCause;
import io.drl.vertx.benchmarks.harness.Collector;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Jvm;
import io.drl.vertx.benchmarks.harness.Measure;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.plain.PlainStage;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Rounds;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** Times busy programs that forget, over the same programs that clean up by hand. */
public final class Throughput {
  private static final int MESSAGES = Forked.QUICK ? 50_000 : 6_000_000;
  private static final int JOBS = Forked.QUICK ? 5_000 : 500_000;
  private static final int STATE_BYTES = 10_000;
  private static final int HEAP_MEGABYTES = 256;
  private static final Duration LIMIT = Duration.ofMinutes(1);

  private enum Ending {
    FORGET,
    RELEASE,
    UNDEPLOY
  }

  private Throughput() {}

  static Figure messages(Jvm jvm) throws IOException {
    return ratio(
        jvm,
        "A reference in every message, forgotten over released",
        1.5,
        Measure.MESSAGES,
        Ending.RELEASE);
  }

  static Figure spawn(Jvm jvm) throws IOException {
    return ratio(
        jvm, "Spawn and forget, over deploy and undeploy", 1, Measure.SPAWN, Ending.UNDEPLOY);
  }

  static Figure state(Jvm jvm) throws IOException {
    return ratio(
        jvm,
        "Spawn with 10 KB in a 256 MB heap, forgotten over released",
        7,
        Measure.STATE,
        Ending.RELEASE);
  }

  private static Figure ratio(
      Jvm standard, String title, double bound, Measure measure, Ending byHand) throws IOException {
    Jvm jvm = standard.untuned(Collector.G1, HEAP_MEGABYTES);
    List<Double> cleaned = new ArrayList<>();
    List<Double> forgotten = new ArrayList<>();
    int size = 0;
    for (int round = 0; round < Rounds.count(jvm.quick()); round++) {
      JsonObject base = jvm.measure(Throughput.class, measure, byHand);
      size = base.getInteger("size");
      cleaned.add(base.getDouble("millis"));
      try {
        forgotten.add(jvm.measure(Throughput.class, measure, Ending.FORGET).getDouble("millis"));
      } catch (IOException failed) {
        return Figure.atMost(title, bound, Double.NaN, "", "")
            .unfinished("it ran out of memory or time, or failed");
      }
    }
    Rounds millis = new Rounds(forgotten);
    Rounds base = new Rounds(cleaned);
    return Figure.atMost(
        title,
        bound,
        millis.over(base),
        Figure.text("{} ms and {} ms for {}", millis.median(), base.median(), size));
  }

  /** Takes the measure and the ending. */
  public static void main(String[] arguments) {
    Measure measure = Measure.valueOf(arguments[0]);
    Ending ending = Ending.valueOf(arguments[1]);
    int size = measure == Measure.MESSAGES ? MESSAGES : JOBS;
    Forked.measure(
        () -> {
          // Only its counts, since a run's time leaves out opening and closing Vert.x.
          Trials trials = Trials.of(Forked.QUICK);
          for (int i = 0; i < trials.warmUps(); i++) {
            run(measure, ending, size);
          }
          double[] millis = new double[trials.runs()];
          for (int i = 0; i < millis.length; i++) {
            millis[i] = run(measure, ending, size);
          }
          return JsonObject.of("size", size, "millis", Trials.quantile(millis, 0.5));
        });
  }

  private static double run(Measure measure, Ending ending, int size) throws Exception {
    CompletableFuture<Long> endedAt = new CompletableFuture<>();
    Vertx vertx = PlainStage.open(1);
    // An OutOfMemoryError on a thread of Vert.x's or the library's would only be logged.
    vertx.exceptionHandler(endedAt::completeExceptionally);
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, error) -> endedAt.completeExceptionally(error));
    Runnable end = () -> endedAt.complete(System.nanoTime());
    // The last jobs wait for the next cycle however fast the others went, so they are left out.
    AtomicInteger awaited = new AtomicInteger(size - size / 20);
    Runnable stopped =
        () -> {
          if (awaited.decrementAndGet() == 0) {
            end.run();
          }
        };
    boolean release = ending == Ending.RELEASE;
    long start = System.nanoTime();
    if (ending == Ending.UNDEPLOY) {
      PlainBoss boss = new PlainBoss(size, stopped);
      Waiting.result(vertx.deployVerticle(boss));
      boss.startJobs();
    } else if (measure == Measure.MESSAGES) {
      Rally.play(ActorSystem.of(vertx), size, release, end);
    } else {
      int bytes = measure == Measure.STATE ? STATE_BYTES : 0;
      Waiting.result(vertx.deployVerticle(new Boss(size, bytes, release, stopped)));
    }
    double millis = (Waiting.result(endedAt, LIMIT) - start) / 1e6;
    if (ending == Ending.UNDEPLOY) {
      // Closing would race with the jobs that still undeploy themselves.
      Waiting.until(
          () -> awaited.get() == -(size / 20) && vertx.deploymentIDs().size() == 1,
          () -> "jobs are left");
    } else {
      Trials.check(
          "The number of actors that failed",
          0,
          ActorSystem.of(vertx).statistics().getStops(StopCause.FAILED));
    }
    Waiting.result(vertx.close());
    return millis;
  }
}
