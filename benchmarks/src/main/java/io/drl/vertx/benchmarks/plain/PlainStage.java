package io.drl.vertx.benchmarks.plain;

import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.workload.Workload;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;

/** Plays workloads on plain Vert.x. Owned by the measuring thread. */
public final class PlainStage implements Stage {
  private final Vertx vertx;

  /** Vert.x deals verticles out over its loops in turn, so the number of loops is the placement. */
  public PlainStage(int loops) {
    vertx = open(loops);
  }

  /** An instance on which a {@link PlainActor} can run. */
  public static Vertx open(int loops) {
    Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(loops));
    vertx.eventBus().registerCodec(new IdentityCodec());
    return vertx;
  }

  @Override
  public long play(Workload workload, int size, Duration limit) throws Exception {
    CompletableFuture<Long> answer = new CompletableFuture<>();
    PlainActor<?> first = first(workload, size, answer::complete);
    String deployment = Waiting.result(vertx.deployVerticle(first));
    first.beginSoon();
    long result = Waiting.result(answer, limit);
    Waiting.result(vertx.undeploy(deployment));
    Trials.check("The number of verticles left", 0, vertx.deploymentIDs().size());
    return result;
  }

  private static PlainActor<?> first(Workload workload, int size, LongConsumer answer) {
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
      case CYCLES -> new Cycles(size, answer);
    };
  }
}
