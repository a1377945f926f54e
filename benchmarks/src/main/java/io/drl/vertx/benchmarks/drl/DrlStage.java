package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.Placement;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.workload.Workload;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;

/** Plays workloads on drl-vertx with its default options. Owned by the measuring thread. */
public final class DrlStage implements Stage {
  /** For actors that talk a lot and compute little. */
  public static final SpawnOptions LOCAL = new SpawnOptions().setPlacement(Placement.LOCAL);

  /** For actors that compute a lot. */
  public static final SpawnOptions SPREAD = new SpawnOptions().setPlacement(Placement.SPREAD);

  private final ActorSystem system;

  public DrlStage(int loops) {
    system = ActorSystem.of(Vertx.vertx(new VertxOptions().setEventLoopPoolSize(loops)));
  }

  @Override
  public long play(Workload workload, int size, Duration limit) throws Exception {
    CompletableFuture<Long> answer = new CompletableFuture<>();
    launch(first(workload, size, answer::complete));
    long result = Waiting.result(answer, limit);
    Waiting.untilLive(system, 0);
    Trials.check("The number of dead letters", 0, system.statistics().getDeadLetters());
    return result;
  }

  private <M> void launch(ActorVerticle<M> first) {
    system.spawn(() -> first).release();
  }

  private static ActorVerticle<?> first(Workload workload, int size, LongConsumer answer) {
    return switch (workload) {
      case PING_PONG -> new PingPong(size, answer);
      case COUNTING -> new Counting(size, answer);
      case THREAD_RING -> new ThreadRing(size, answer);
      case FORK_JOIN_CREATE -> new ForkJoinCreate(size, answer);
      case FORK_JOIN_THROUGHPUT -> new ForkJoinThroughput(size, answer);
      case FIBONACCI -> new Fibonacci(size, answer);
      case CHAMENEOS -> new Chameneos(size, answer);
      case BIG -> new Big(size, answer);
      case PHILOSOPHERS -> new Philosophers(size, answer);
      case BANK -> new Bank(size, answer);
      case N_QUEENS -> new Queens(size, answer);
      case TRAPEZOID -> new Trapezoid(size, answer);
      case RANDOM_GRAPH -> new RandomGraph(size, answer);
    };
  }
}
