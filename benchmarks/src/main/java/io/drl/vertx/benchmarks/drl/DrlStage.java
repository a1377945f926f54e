package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.ActorRef;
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
  /**
   * The system property that has a JVM's programs release their references and place their actors.
   */
  public static final String TUNED_PROPERTY = "benchmarks.tuned";

  /** It is a constant, so that the JIT compiler leaves no test of it. */
  private static final boolean TUNED = Boolean.getBoolean(TUNED_PROPERTY);

  /** For actors that talk a lot and compute little. */
  static final SpawnOptions LOCAL = placed(Placement.LOCAL);

  /** For actors that compute a lot. */
  static final SpawnOptions SPREAD = placed(Placement.SPREAD);

  private final ActorSystem system;

  public DrlStage(int loops) {
    system = ActorSystem.of(Vertx.vertx(new VertxOptions().setEventLoopPoolSize(loops)));
  }

  private static SpawnOptions placed(Placement placement) {
    return TUNED ? new SpawnOptions().setPlacement(placement) : new SpawnOptions();
  }

  /** The workloads give up their references only through this. */
  static void release(ActorRef<?> reference) {
    if (TUNED) {
      reference.release();
    }
  }

  @Override
  public long play(Workload workload, int size, Duration limit) throws Exception {
    CompletableFuture<Long> answer = new CompletableFuture<>();
    launch(first(workload, size, answer::complete));
    return Waiting.result(answer, limit);
  }

  /** Forgotten actors would wait for a JVM collection, however fast the program was. */
  @Override
  public void clear() throws Exception {
    long start = System.nanoTime();
    while (!TUNED && system.statistics().getLive() > 0) {
      if (Trials.millisSince(start) > Waiting.LIMIT.toMillis()) {
        throw new IllegalStateException("Actors are left in " + system.statistics());
      }
      Waiting.result(system.collectNow());
    }
    Waiting.untilLive(system, 0);
    Trials.check("The number of dead letters", 0, system.statistics().getDeadLetters());
  }

  /** How many actors have yet to stop. */
  public long live() {
    return system.statistics().getLive();
  }

  private <M> void launch(ActorVerticle<M> first) {
    release(system.spawn(() -> first));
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
      case CYCLES -> new Cycles(size, answer);
    };
  }
}
