package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Times small cycles, of various ages, from their last release to their last stop. */
public final class CycleLatency {
  private static final int CYCLES = Forked.QUICK ? 100 : 1000;
  private static final int HELD = 10;
  private static final int MILLIS_APART = 4;

  private record Cycle(ActorRef<Link.Next> handle, Future<Long> stoppedAt) {}

  private CycleLatency() {}

  public static Outcome row(Selection selection) throws IOException {
    JsonObject result = selection.jvm().measure(CycleLatency.class);
    return Outcome.of(
        Figure.under(
            "Last release to stop of a small cycle, 99th percentile",
            100,
            result.getDouble("p99"),
            " ms",
            Figure.text(
                "{} cycles; median {} ms, worst {} ms",
                result.getLong("cycles"),
                result.getDouble("median"),
                result.getDouble("worst"))));
  }

  public static void main(String[] arguments) {
    Forked.measure(
        () -> {
          ActorSystem system = Instance.open().system();
          sample(system, CYCLES / 5);
          double[] millis = sample(system, CYCLES);
          return JsonObject.of(
              "cycles",
              CYCLES,
              "median",
              Trials.quantile(millis, 0.5),
              "p99",
              Trials.quantile(millis, 0.99),
              "worst",
              Trials.quantile(millis, 1));
        });
  }

  private static double[] sample(ActorSystem system, int count) throws Exception {
    SplittableRandom random = new SplittableRandom(count);
    List<Cycle> held = new ArrayList<>();
    List<Future<Double>> delays = new ArrayList<>();
    while (delays.size() < count) {
      held.add(make(system));
      if (held.size() > HELD) {
        Cycle cycle = held.remove(random.nextInt(held.size()));
        if (cycle.stoppedAt().isComplete()) {
          throw new IllegalStateException("A cycle stopped before it was released");
        }
        long released = System.nanoTime();
        cycle.handle().release();
        delays.add(cycle.stoppedAt().map(stopped -> (stopped - released) / 1e6));
      }
      Thread.sleep(MILLIS_APART);
    }
    held.forEach(cycle -> cycle.handle().release());
    Waiting.result(Future.all(delays));
    return delays.stream().mapToDouble(Future::result).toArray();
  }

  private static Cycle make(ActorSystem system) {
    ActorRef<Link.Next> first = system.spawn(Link::new);
    ActorRef<Link.Next> second = system.spawn(Link::new, first);
    ActorRef<Link.Next> third = system.spawn(Link::new, second);
    first.tell(new Link.Next(third));
    Future<?> stopped = Future.all(first.stopped(), second.stopped(), third.stopped());
    second.release();
    third.release();
    return new Cycle(first, stopped.map(ignored -> System.nanoTime()));
  }
}
