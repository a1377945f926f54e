package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Jvm;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.micro.Echo;
import io.drl.vertx.benchmarks.micro.KeyMicro;
import io.drl.vertx.benchmarks.micro.Score;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAccumulator;
import org.openjdk.jmh.runner.RunnerException;

/** Measures what {@code getOrSpawn} adds to an ask, and what keys leave behind. */
public final class Keys {
  private static final long LINGER_MILLIS = 10;
  private static final int WARM_UP = 5_000;
  private static final int UNDER_WAY = 1_000;

  private Keys() {}

  public static Outcome row(Selection selection) throws IOException, RunnerException {
    Jvm jvm = selection.jvm();
    Score byKey = Score.measure(jvm, KeyMicro.class, "getOrSpawnAndAsk");
    Score ask = Score.measure(jvm, KeyMicro.class, "ask");
    JsonObject heap = jvm.withHeap(Instance.LARGE_HEAP).measure(Keys.class);
    double before = heap.getDouble("before");
    double after = heap.getDouble("after");
    return Outcome.of(
        byKey.over(ask, "`getOrSpawn` of a live key and an ask, over the ask alone", 2),
        Figure.atMost(
            Figure.text(
                "Heap after {} keys have come and gone, over before",
                Instance.million(jvm.quick())),
            1.1,
            after / before,
            "",
            Figure.text(
                "{} MB and {} MB; up to {} keys at once",
                after / 1e6,
                before / 1e6,
                heap.getLong("most"))));
  }

  public static void main(String[] arguments) {
    Forked.measure(Keys::measure);
  }

  private static JsonObject measure() throws Exception {
    Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(Stage.THREADS));
    ActorSystem system =
        Echo.register(ActorSystem.create(vertx, new DrlOptions().setKeyLinger(LINGER_MILLIS)));
    comeAndGo(system, "warm-", WARM_UP);
    long before = Instance.usedHeap();
    long most = comeAndGo(system, "key-", Instance.million(Forked.QUICK));
    long after = Instance.usedHeap();
    return JsonObject.of("before", before, "after", after, "most", most);
  }

  /** Returns the greatest number of keys that was seen at once. */
  private static long comeAndGo(ActorSystem system, String prefix, int keys) throws Exception {
    CompletableFuture<Long> sum = new CompletableFuture<>();
    ActorRef<Integer> visitor = system.spawn(() -> new Visitor(system, prefix, keys, sum));
    visitor.tell(UNDER_WAY);
    visitor.release();
    LongAccumulator most = new LongAccumulator(Math::max, 0);
    Waiting.until(
        () -> {
          most.accumulate(system.statistics().getKeys());
          return sum.isDone();
        },
        () -> "keys are unanswered in " + system.statistics());
    Trials.check("The sum of the answers", (long) keys * (keys + 1) / 2, sum.get());
    Waiting.untilLive(system, 0);
    Waiting.untilSteady(() -> system.statistics().getDetectionWork(), Duration.ofMillis(250));
    Trials.check("The number of keys left", 0, system.statistics().getKeys());
    return most.get();
  }

  /** Asks each key's actor once. Its message says how many asks to keep under way. */
  private static final class Visitor extends ActorVerticle<Integer> {
    private final ActorSystem system;
    private final String prefix;
    private final int keys;
    private final CompletableFuture<Long> result;
    private int asked;
    private int answered;
    private long sum;

    Visitor(ActorSystem system, String prefix, int keys, CompletableFuture<Long> result) {
      this.system = system;
      this.prefix = prefix;
      this.keys = keys;
      this.result = result;
    }

    @Override
    protected void receive(Integer underWay) {
      for (int i = 0; i < underWay; i++) {
        askNext();
      }
    }

    private void askNext() {
      if (asked < keys) {
        asked++;
        Echo.ask(system, prefix + asked, asked)
            .onComplete(this::count, result::completeExceptionally);
      }
    }

    private void count(int answer) {
      sum += answer;
      if (++answered == keys) {
        result.complete(sum);
      }
      askNext();
    }
  }
}
