package io.drl.vertx.benchmarks.cluster;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.drl.vertx.benchmarks.rows.Member;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Measures the traffic for keys that another node keeps, and how soon a ticking ring over three
 * nodes goes.
 */
public final class ClusterHolds {
  private static final int KEYS = Forked.QUICK ? 100 : 10_000;
  private static final int RING = Forked.QUICK ? 30 : 1_000;
  private static final int RINGS = Forked.QUICK ? 1 : 3;
  private static final long PERIOD_MILLIS = 100;
  private static final long WINDOW_MILLIS = Forked.QUICK ? 2_000 : 10_000;

  private ClusterHolds() {}

  public static Outcome row(Selection selection) throws IOException {
    JsonObject result = selection.jvm().measure(ClusterHolds.class);
    return Outcome.of(
        Figure.atMost(
            "Frames other than heartbeats, for kept keys at rest",
            0,
            result.getDouble("frames"),
            "",
            Figure.text("{} keys, in {} s", result.getLong("keys"), result.getLong("seconds"))),
        Figure.under(
            "Last release to stop of a ticking ring over three nodes, worst",
            15,
            result.getDouble("worst") / 1_000,
            " s",
            Figure.text(
                "{} rings of {}; median {} s",
                result.getLong("rings"),
                result.getLong("ring"),
                result.getDouble("median") / 1_000)));
  }

  public static void main(String[] arguments) {
    Forked.measure(
        () -> {
          try (Trio trio = Trio.start()) {
            long frames = framesAtRest(trio);
            double[] millis = new double[RINGS];
            for (int i = 0; i < RINGS; i++) {
              millis[i] = ring(trio);
            }
            return JsonObject.of(
                "frames",
                frames,
                "keys",
                KEYS,
                "seconds",
                WINDOW_MILLIS / 1_000,
                "rings",
                RINGS,
                "ring",
                RING,
                "median",
                Trials.quantile(millis, 0.5),
                "worst",
                Trials.quantile(millis, 1));
          }
        });
  }

  private static long framesAtRest(Trio trio) throws Exception {
    ActorSystem system = trio.system();
    ActorRef<Member.Order> hub = Waiting.result(system.spawnOn("b", Trio.MEMBER, ""));
    for (int made = 0; made < KEYS; made += 100) {
      List<Future<?>> given = new ArrayList<>();
      for (int i = made; i < made + 100; i++) {
        given.add(
            system
                .<Member.Order>getOrSpawn(Trio.MEMBER, "k" + i)
                .map(
                    keyed -> {
                      hub.tell(new Member.Know(keyed));
                      keyed.release();
                      return keyed;
                    }));
      }
      Waiting.result(Future.all(given));
    }
    Thread.sleep(Trio.KEY_LINGER_MILLIS + WINDOW_MILLIS / 2);
    long before = trio.framesWithItems();
    Thread.sleep(WINDOW_MILLIS);
    long frames = trio.framesWithItems() - before;
    Trials.check("The number of keyed actors", KEYS, system.statistics().getLive());
    hub.release();
    Waiting.untilLive(system, 0);
    return frames;
  }

  private static double ring(Trio trio) throws Exception {
    ActorSystem system = trio.system();
    List<ActorRef<Member.Order>> members = new ArrayList<>();
    for (int i = 0; i < RING; i++) {
      members.add(
          Waiting.result(system.spawnOn(List.of("a", "b", "c").get(i % 3), Trio.MEMBER, "")));
    }
    for (int i = 0; i < RING; i++) {
      members.get(i).tell(new Member.Know(members.get((i + 1) % RING)));
      members.get(i).tell(new Member.Begin(PERIOD_MILLIS));
    }
    List<Future<?>> stops = new ArrayList<>();
    members.forEach(member -> stops.add(member.stopped()));
    members.subList(1, RING).forEach(ActorRef::release);
    Thread.sleep(WINDOW_MILLIS / 2);
    if (Waiting.result(members.get(0).<Long>ask(Member.Count::new)) == 0) {
      throw new IllegalStateException("The ring does not tick");
    }
    Trials.check("The number of early stops", 0, stops.stream().filter(Future::isComplete).count());
    long start = System.nanoTime();
    members.get(0).release();
    Waiting.result(Future.all(stops));
    double millis = Trials.millisSince(start);
    Trials.check("The number of dead letters", 0, trio.total(DrlStatistics::getDeadLetters));
    return millis;
  }
}
