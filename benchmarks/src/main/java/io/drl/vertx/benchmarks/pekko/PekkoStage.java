package io.drl.vertx.benchmarks.pekko;

import com.typesafe.config.ConfigFactory;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.workload.Workload;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** Plays workloads on Pekko Typed. Owned by the measuring thread. */
public final class PekkoStage implements Stage {
  /** The default throughput, 5 messages a turn, favours fairness over speed. */
  private static final String CONFIG =
      """
      pekko.log-dead-letters = off
      pekko.actor.internal-dispatcher = pekko.actor.default-dispatcher
      pekko.actor.default-dispatcher.throughput = 100
      pekko.actor.default-dispatcher.fork-join-executor.parallelism-min = ${threads}
      pekko.actor.default-dispatcher.fork-join-executor.parallelism-max = ${threads}
      """;

  private sealed interface Command {}

  private record Play(Behavior<?> first, CompletableFuture<Boolean> stopped) implements Command {}

  private record Ended(CompletableFuture<Boolean> stopped) implements Command {}

  private final ActorSystem<Command> system;

  public PekkoStage(int threads) {
    var config = ConfigFactory.parseString(CONFIG + "threads = " + threads).resolve();
    system =
        ActorSystem.create(
            Behaviors.receive(PekkoStage::guard), "benchmarks", ConfigFactory.load(config));
  }

  private static Behavior<Command> guard(ActorContext<Command> context, Command command) {
    if (command instanceof Play play) {
      context.watchWith(context.spawnAnonymous(play.first()), new Ended(play.stopped()));
    } else if (command instanceof Ended ended) {
      ended.stopped().complete(true);
    }
    return Behaviors.same();
  }

  /** The first actor stops itself when it has answered, and ends after all its descendants. */
  @Override
  public long play(Workload workload, int size, Duration limit) throws Exception {
    CompletableFuture<Long> answer = new CompletableFuture<>();
    CompletableFuture<Boolean> stopped = new CompletableFuture<>();
    system.tell(new Play(first(workload, size, answer::complete), stopped));
    long result = Waiting.result(answer, limit);
    Waiting.result(stopped, Waiting.LIMIT);
    return result;
  }

  private static Behavior<?> first(Workload workload, int size, LongConsumer answer) {
    return switch (workload) {
      case PING_PONG -> setup(PingPong::new, size, answer);
      case COUNTING -> setup(Counting::new, size, answer);
      case THREAD_RING -> setup(ThreadRing::new, size, answer);
      case FORK_JOIN_CREATE -> setup(ForkJoinCreate::new, size, answer);
      case FORK_JOIN_THROUGHPUT -> setup(ForkJoinThroughput::new, size, answer);
      case FIBONACCI -> setup(Fibonacci::new, size, answer);
      case CHAMENEOS -> setup(Chameneos::new, size, answer);
      case BIG -> setup(Big::new, size, answer);
      case PHILOSOPHERS -> setup(Philosophers::new, size, answer);
      case BANK -> setup(Bank::new, size, answer);
      case N_QUEENS -> setup(Queens::new, size, answer);
      case TRAPEZOID -> setup(Trapezoid::new, size, answer);
      case RANDOM_GRAPH -> setup(RandomGraph::new, size, answer);
      case CYCLES -> setup(Cycles::new, size, answer);
    };
  }

  private interface First<M> {
    PekkoActor<M> create(ActorContext<M> context, int size, LongConsumer answer);
  }

  private static <M> Behavior<M> setup(First<M> first, int size, LongConsumer answer) {
    return Behaviors.setup(
        context -> {
          PekkoActor<M> actor = first.create(context, size, answer);
          actor.begin();
          return actor;
        });
  }
}
