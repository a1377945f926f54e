package io.drl.vertx.benchmarks.cluster;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.drl.vertx.benchmarks.rows.Link;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Kills the node that alone keeps many actors, and times their collection after the grace. */
public final class Recovery {
  private static final int ACTORS = Forked.QUICK ? 10_000 : 100_000;
  private static final int CYCLES_A_BATCH = 500;

  /** Longer than Hazelcast takes to drop a member, so that the grace is what decides. */
  private static final long GRACE_MILLIS = (Loopback.TIMEOUT_SECONDS + 2) * 1000L;

  private Recovery() {}

  public static Outcome row(Selection selection) throws IOException {
    JsonObject result = selection.jvm().measure(Recovery.class);
    return Outcome.of(
        Figure.atMost(
            Figure.text(
                "End of the grace until a killed node's {} actors are gone",
                result.getLong("actors")),
            5000,
            result.getDouble("afterGrace"),
            " ms",
            Figure.text(
                "{} ms from the kill, with a grace of {} ms",
                result.getDouble("afterKill"),
                GRACE_MILLIS)));
  }

  public static void main(String[] arguments) {
    Forked.measure(
        () -> {
          try (Trio trio = Trio.start(GRACE_MILLIS)) {
            return measure(trio);
          }
        });
  }

  private static JsonObject measure(Trio trio) throws Exception {
    ActorSystem system = trio.system();
    ActorRef<Keeper.Order> keeper = trio.keeperOn("c");
    for (int made = 0; made < ACTORS; made += 2 * CYCLES_A_BATCH) {
      List<ActorRef<Link.Next>> cycles =
          Stream.generate(() -> Link.ring(system, new SpawnOptions(), 2))
              .limit(CYCLES_A_BATCH)
              .toList();
      keeper.tell(new Keeper.Keep(cycles));
      cycles.forEach(ActorRef::release);
      Waiting.result(keeper.ask(Keeper.Count::new));
    }
    trio.settle();
    Trials.check("The number of live actors", ACTORS, system.statistics().getLive());
    CompletableFuture<Long> lostAt = new CompletableFuture<>();
    system.nodeLosses().handler(loss -> lostAt.complete(System.nanoTime()));
    long killedAt = System.nanoTime();
    trio.c().kill();
    // Silence counts from the last frame, so the grace can end up to a heartbeat early.
    long graceEnd =
        Math.min(Waiting.result(lostAt, Waiting.LIMIT), killedAt + GRACE_MILLIS * 1_000_000);
    Waiting.untilLive(system, 0);
    return JsonObject.of(
        "actors",
        ACTORS,
        "afterGrace",
        Trials.millisSince(graceEnd),
        "afterKill",
        Trials.millisSince(killedAt));
  }
}
