package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.StopCause;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/**
 * Measures what kept keys and ticking actors cost on one instance, and how soon a ticking actor
 * goes.
 */
public final class WeakHolds {
  private static final int MANY = Forked.QUICK ? 2_000 : 100_000;
  private static final int LONE = Forked.QUICK ? 10 : 200;
  private static final long LINGER_MILLIS = 1_000;
  private static final long SETTLING_MILLIS = Forked.QUICK ? 2_000 : 10_000;
  private static final long WINDOW_MILLIS = Forked.QUICK ? 2_000 : 10_000;

  /** The pacer's longest wait. Within one the rest begins, and the next has one collection. */
  private static final long REST_MILLIS = Forked.QUICK ? 2_000 : 60_000;

  private static final LongAdder TICKS = new LongAdder();

  private enum Part {
    REST,
    LONE,
    EVERY,
    SET_PERIODIC
  }

  private static final class Counting extends Actor<String> {
    @Override
    public Future<?> start() {
      every(1_000, "tick");
      return Future.succeededFuture();
    }

    @Override
    protected void receive(String tick) {
      TICKS.increment();
    }
  }

  private WeakHolds() {}

  public static Outcome row(Selection selection) throws IOException {
    JsonObject rest = selection.jvm().measure(WeakHolds.class, Part.REST);
    JsonObject lone = selection.jvm().measure(WeakHolds.class, Part.LONE);
    double every = selection.jvm().measure(WeakHolds.class, Part.EVERY).getDouble("percent");
    double periodic =
        selection.jvm().measure(WeakHolds.class, Part.SET_PERIODIC).getDouble("percent");
    return Outcome.of(
        Figure.under(
            "Share of a core with kept keys at rest",
            1,
            rest.getDouble("percent"),
            "%",
            Figure.text(
                "{} kept by one actor and {} in a chain",
                rest.getLong("hub"),
                rest.getLong("chain"))),
        Figure.under(
            "Last release to stop of a lone ticking actor, worst",
            100,
            lone.getDouble("worst"),
            " ms",
            Figure.text(
                "{} actors; median {} ms", lone.getLong("actors"), lone.getDouble("median"))),
        Figure.atMost(
            "Processor time of kept ticking actors, over `setPeriodic`",
            1.5,
            every / periodic,
            "",
            Figure.text("{}% and {}% of a core", every, periodic)));
  }

  public static void main(String[] arguments) {
    Forked.measure(
        () -> {
          Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(Stage.THREADS));
          return switch (Part.valueOf(arguments[0])) {
            case REST -> rest(vertx);
            case LONE -> lone(ActorSystem.of(vertx));
            case EVERY -> every(ActorSystem.of(vertx));
            case SET_PERIODIC -> setPeriodic(vertx);
          };
        });
  }

  private static JsonObject rest(Vertx vertx) throws Exception {
    ActorSystem system =
        ActorSystem.create(vertx, new DrlOptions().setKeyLinger(LINGER_MILLIS))
            .registerActorType("member", (String key) -> new Member());
    ActorRef<Member.Order> hub = system.spawn(Member::new);
    ActorRef<Member.Order> last = hub.share();
    for (int i = 0; i < MANY + MANY / 10; i++) {
      ActorRef<Member.Order> next = Waiting.result(system.getOrSpawn("member", "k" + i));
      last.tell(new Member.Know(next));
      if (i >= MANY) {
        last.release();
        last = next;
      } else {
        next.release();
      }
    }
    last.release();
    Thread.sleep(REST_MILLIS);
    double percent = percentOfACore(REST_MILLIS);
    Trials.check("The number of live actors", 1 + MANY + MANY / 10, system.statistics().getLive());
    hub.release();
    Waiting.untilLive(system, 0);
    return JsonObject.of("percent", percent, "hub", MANY, "chain", MANY / 10);
  }

  private static JsonObject lone(ActorSystem system) throws Exception {
    double[] millis = new double[LONE];
    for (int i = -LONE / 10; i < LONE; i++) {
      ActorRef<Member.Order> actor = system.spawn(Member::new);
      actor.tell(new Member.Begin(10));
      Future<StopCause> stopped = actor.stopped();
      Thread.sleep(Math.abs(i) % 5 * 12L);
      long start = System.nanoTime();
      actor.release();
      Waiting.result(stopped);
      millis[Math.max(i, 0)] = Trials.millisSince(start);
    }
    return JsonObject.of(
        "actors",
        LONE,
        "median",
        Trials.quantile(millis, 0.5),
        "worst",
        Trials.quantile(millis, 1));
  }

  private static JsonObject every(ActorSystem system) throws Exception {
    List<ActorRef<String>> kept = new ArrayList<>();
    for (int i = 0; i < MANY; i++) {
      kept.add(system.spawn(Counting::new));
    }
    JsonObject result = whileTicking();
    Reference.reachabilityFence(kept);
    return result;
  }

  private static JsonObject setPeriodic(Vertx vertx) throws Exception {
    List<Future<String>> deployed = new ArrayList<>();
    for (int i = 0; i < MANY; i++) {
      deployed.add(
          vertx.deployVerticle(
              context ->
                  Future.succeededFuture(vertx.setPeriodic(1_000, id -> TICKS.increment()))));
    }
    Waiting.result(Future.all(deployed));
    return whileTicking();
  }

  private static JsonObject whileTicking() throws InterruptedException {
    Thread.sleep(SETTLING_MILLIS);
    long before = TICKS.sum();
    double percent = percentOfACore(WINDOW_MILLIS);
    long ticks = TICKS.sum() - before;
    long expected = MANY * WINDOW_MILLIS / 1_000;
    if (Math.abs(ticks - expected) > MANY) {
      throw new IllegalStateException(ticks + " ticks came in place of " + expected);
    }
    return JsonObject.of("percent", percent);
  }

  /** Of the whole process, so the JVM's own threads count. */
  private static double percentOfACore(long millis) throws InterruptedException {
    Duration before = ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    Thread.sleep(millis);
    Duration used = ProcessHandle.current().info().totalCpuDuration().orElseThrow().minus(before);
    return 100.0 * used.toMillis() / millis;
  }
}
