package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.Placement;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;

/** Makes cycles on every loop as fast as it can, and watches the heap and the live count. */
public final class Soak {
  private static final Duration LENGTH = Duration.ofSeconds(Forked.QUICK ? 4 : 600);
  private static final int PERIODS = Forked.QUICK ? 10 : 100;
  private static final int LOOKS_A_PERIOD = 20;

  /** What counts as level: the two means differ by no more than their noise. */
  static final double MOST_GROWTH = 1.25;

  private Soak() {}

  public static Outcome row(Selection selection) throws IOException {
    JsonObject result = selection.jvm().measure(Soak.class);
    String span = Figure.text("{} s of making cycles, late over early", result.getLong("seconds"));
    double heap = result.getDouble("lateHeap");
    double live = result.getDouble("lateLive");
    return Outcome.of(
        Figure.atMost(
            "Heap in " + span,
            MOST_GROWTH,
            heap / result.getDouble("earlyHeap"),
            "",
            Figure.text("{} MB and {} MB", heap, result.getDouble("earlyHeap"))),
        Figure.atMost(
            "Live actors in " + span,
            MOST_GROWTH,
            live / result.getDouble("earlyLive"),
            "",
            Figure.text(
                "{} and {}, of {} made",
                live,
                result.getDouble("earlyLive"),
                result.getLong("spawned"))));
  }

  public static void main(String[] arguments) {
    Forked.measure(Soak::measure);
  }

  private static JsonObject measure() throws Exception {
    ActorSystem system = Instance.open().system();
    AtomicBoolean running = new AtomicBoolean(true);
    for (int i = 0; i < Stage.THREADS; i++) {
      ActorRef<Integer> maker =
          system.spawn(
              new SpawnOptions().setPlacement(Placement.SPREAD), () -> new Maker(system, running));
      maker.tell(100);
      maker.release();
    }
    double[] heap = new double[PERIODS];
    double[] live = new double[PERIODS];
    for (int period = 0; period < PERIODS; period++) {
      for (int look = 0; look < LOOKS_A_PERIOD; look++) {
        Thread.sleep(LENGTH.toMillis() / PERIODS / LOOKS_A_PERIOD);
        live[period] += system.statistics().getLive() / (double) LOOKS_A_PERIOD;
      }
      heap[period] = Instance.usedHeap() / 1e6;
    }
    running.set(false);
    Waiting.untilLive(system, 0);
    return new JsonObject()
        .put("seconds", LENGTH.toSeconds())
        .put("spawned", system.statistics().getSpawned())
        .put("earlyHeap", mean(heap, 1))
        .put("lateHeap", mean(heap, 7))
        .put("earlyLive", mean(live, 1))
        .put("lateLive", mean(live, 7));
  }

  /** The mean over three tenths of the run. */
  private static double mean(double[] samples, int firstTenth) {
    return Arrays.stream(samples, PERIODS * firstTenth / 10, PERIODS * (firstTenth + 3) / 10)
        .average()
        .orElseThrow();
  }

  private static final class Maker extends ActorVerticle<Integer> {
    private final ActorSystem system;
    private final AtomicBoolean running;

    Maker(ActorSystem system, AtomicBoolean running) {
      this.system = system;
      this.running = running;
    }

    @Override
    protected void receive(Integer cycles) {
      SpawnOptions defaults = new SpawnOptions();
      for (int i = 0; i < cycles; i++) {
        Link.ring(system, defaults, 3).release();
      }
      if (running.get()) {
        self().tell(cycles);
      }
    }
  }
}
