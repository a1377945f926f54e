package io.drl.vertx.benchmarks.cluster;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.StopCause;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.drl.vertx.benchmarks.rows.Link;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.List;

/** Times cycles over three nodes from their last release until all three members have stopped. */
public final class ClusterCycle {
  private static final int CYCLES = Forked.QUICK ? 5 : 40;

  private ClusterCycle() {}

  public static Outcome row(Selection selection) throws IOException {
    JsonObject result = selection.jvm().measure(ClusterCycle.class);
    return Outcome.of(
        Figure.atMost(
            "Last release to stop of a cycle over three nodes, worst",
            500,
            result.getDouble("worst"),
            " ms",
            Figure.text(
                "{} cycles; median {} ms", result.getLong("cycles"), result.getDouble("median"))));
  }

  public static void main(String[] arguments) {
    Forked.measure(
        () -> {
          try (Trio trio = Trio.start()) {
            sample(trio.system(), 3);
            double[] millis = sample(trio.system(), CYCLES);
            return JsonObject.of(
                "cycles",
                CYCLES,
                "median",
                Trials.quantile(millis, 0.5),
                "worst",
                Trials.quantile(millis, 1));
          }
        });
  }

  private static double[] sample(ActorSystem system, int count) throws Exception {
    double[] millis = new double[count];
    for (int i = 0; i < count; i++) {
      ActorRef<Link.Next> a = system.spawn(Link::new);
      ActorRef<Link.Next> b = Waiting.result(system.spawnOn("b", Trio.LINK, a));
      ActorRef<Link.Next> c = Waiting.result(system.spawnOn("c", Trio.LINK, b));
      a.tell(new Link.Next(c));
      List<Future<StopCause>> stops = List.of(a.stopped(), b.stopped(), c.stopped());
      b.release();
      c.release();
      // Some cycles are released before their first snapshots, and some after.
      Thread.sleep(i % 5 * 20L);
      Trials.check(
          "The number of early stops", 0, stops.stream().filter(Future::isComplete).count());
      long start = System.nanoTime();
      a.release();
      Waiting.result(Future.all(stops));
      millis[i] = Trials.millisSince(start);
      Trials.check(
          "The number of collected actors",
          3,
          stops.stream().filter(stop -> stop.result() == StopCause.COLLECTED).count());
    }
    return millis;
  }
}
