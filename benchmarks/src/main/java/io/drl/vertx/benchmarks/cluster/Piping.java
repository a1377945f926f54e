package io.drl.vertx.benchmarks.cluster;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.Placement;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.benchmarks.harness.Collector;
import io.drl.vertx.benchmarks.harness.Fork;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Jvm;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.micro.Score;
import io.drl.vertx.benchmarks.micro.WriteMicro;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jmh.runner.RunnerException;

/** Pipes more messages than the heap could hold into a slow actor, here and in another JVM. */
public final class Piping {
  private static final int HEAP_MEGABYTES = 128;
  private static final long WORK_NANOS = 2_000;
  private static final String SINK = "sink";

  private record Tally(ActorRef<Long> replyTo) {}

  private record Run(CompletableFuture<JsonObject> result) {}

  private Piping() {}

  public static Outcome row(Selection selection) throws RunnerException {
    Jvm jvm = selection.jvm();
    Figure local = figure(jvm, false);
    Figure remote = figure(jvm, true);
    Score written = Score.measure(jvm, WriteMicro.class, "writeStream");
    Score told = Score.measure(jvm, WriteMicro.class, "tell");
    return Outcome.of(
        local, remote, written.over(told, "`writeStream` into a fast actor, over `tell`", 2));
  }

  private static Figure figure(Jvm jvm, boolean remote) {
    String measure =
        Figure.text(
            "Messages piped into a slow actor {}, in {} MB",
            remote ? "in another JVM" : "in the same JVM",
            HEAP_MEGABYTES);
    long messages = messages(jvm.quick());
    JsonObject result;
    try {
      result = small(jvm).measure(Piping.class, remote);
    } catch (IOException e) {
      return Figure.exactly(measure, messages, 0, "")
          .unfinished("a JVM failed or ran out of memory");
    }
    long handled = result.getLong("handled");
    Trials.check("The number of messages handled in order", messages, handled);
    return Figure.exactly(
        measure,
        messages,
        handled,
        Figure.text(
            "{} s; the source was paused {} times",
            result.getDouble("millis") / 1000,
            result.getLong("pauses")));
  }

  private static long messages(boolean quick) {
    return quick ? 100_000 : 10_000_000;
  }

  private static Jvm small(Jvm jvm) {
    return jvm.untuned(Collector.G1, HEAP_MEGABYTES).withFlag("-XX:+ExitOnOutOfMemoryError");
  }

  public static void main(String[] arguments) {
    Forked.measure(Boolean.parseBoolean(arguments[0]) ? Piping::remote : Piping::local);
  }

  private static JsonObject local() throws Exception {
    ActorSystem system =
        ActorSystem.of(Vertx.vertx(new VertxOptions().setEventLoopPoolSize(Stage.THREADS)));
    return pipe(system, system.spawn(new SpawnOptions().setPlacement(Placement.SPREAD), Sink::new));
  }

  private static JsonObject remote() throws Exception {
    Loopback cluster = Loopback.create();
    ActorSystem system = ActorSystem.of(cluster.found()).registerMessageType(Tally.class);
    Jvm peer = small(Jvm.standard(List.of(), Forked.QUICK));
    try (Fork receiver = cluster.startPeer(peer, Receiver.class)) {
      receiver.read();
      return pipe(system, Waiting.result(system.<Object>lookup(SINK)));
    }
  }

  private static JsonObject pipe(ActorSystem system, ActorRef<Object> sink) throws Exception {
    CompletableFuture<JsonObject> result = new CompletableFuture<>();
    long start = System.nanoTime();
    system
        .spawn(new SpawnOptions().setPlacement(Placement.SPREAD), Source::new, sink)
        .tell(new Run(result));
    return Waiting.result(result, Waiting.LIMIT).put("millis", Trials.millisSince(start));
  }

  private static final class Source extends ActorVerticle<Run> {
    private final ActorRef<Object> sink;

    Source(ActorRef<Object> sink) {
      this.sink = sink;
    }

    @Override
    protected void receive(Run run) {
      Numbers numbers = new Numbers(context, messages(Forked.QUICK));
      hold(numbers.pipeTo(sink.writeStream()))
          .compose(ended -> sink.<Long>ask(Tally::new))
          .map(handled -> JsonObject.of("handled", handled, "pauses", numbers.pauses()))
          .onComplete(run.result()::complete, run.result()::completeExceptionally);
    }
  }

  /** Spins for each number, and counts them. One that is out of order spoils the count. */
  private static final class Sink extends ActorVerticle<Object> {
    private long handled;
    private boolean inOrder = true;

    @Override
    protected void receive(Object message) {
      if (message instanceof Long number) {
        inOrder &= number == ++handled;
        long start = System.nanoTime();
        while (System.nanoTime() - start < WORK_NANOS) {
          Thread.onSpinWait();
        }
      } else if (message instanceof Tally tally) {
        tally.replyTo().tell(inOrder ? handled : -1);
      }
    }
  }

  /** The second JVM. */
  public static final class Receiver {
    private Receiver() {}

    public static void main(String[] arguments) {
      Forked.serve(
          () -> {
            ActorSystem system =
                ActorSystem.of(Loopback.of(arguments).join()).registerMessageType(Tally.class);
            Waiting.result(system.register(SINK, system.spawn(Sink::new)));
            return JsonObject::new;
          });
    }
  }
}
