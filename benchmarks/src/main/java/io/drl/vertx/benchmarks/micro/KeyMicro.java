package io.drl.vertx.benchmarks.micro;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One actor asks a keyed one, again and again. Owned by JMH's thread. */
@State(Scope.Benchmark)
public class KeyMicro {
  private static final String KEY = "key";

  private record Run(Batch batch, boolean byKey) {}

  private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
  private final ActorSystem system = Echo.register(ActorSystem.of(vertx));
  private final ActorRef<Run> asker = system.spawn(() -> new Asker(system));

  @TearDown
  public void close() throws Exception {
    Trials.check("The number of keys", 1, system.statistics().getKeys());
    Waiting.result(vertx.close());
  }

  @Benchmark
  @OperationsPerInvocation(Batch.ASKS)
  public void ask() throws Exception {
    run(false);
  }

  /** Each ask goes through a new reference from {@code getOrSpawn}, which is then released. */
  @Benchmark
  @OperationsPerInvocation(Batch.ASKS)
  public void getOrSpawnAndAsk() throws Exception {
    run(true);
  }

  private void run(boolean byKey) throws Exception {
    Batch batch = new Batch(Batch.ASKS);
    asker.tell(new Run(batch, byKey));
    batch.await();
  }

  private static final class Asker extends ActorVerticle<Run> {
    private final ActorSystem system;
    private @Nullable ActorRef<Echo.Question> kept;

    Asker(ActorSystem system) {
      this.system = system;
    }

    @Override
    public Future<?> start() {
      return system.<Echo.Question>getOrSpawn(Echo.TYPE, KEY).onSuccess(echo -> kept = echo);
    }

    @Override
    protected void receive(Run run) {
      ask(run, 1);
    }

    private void ask(Run run, int number) {
      Future<Integer> answer =
          run.byKey()
              ? Echo.ask(system, KEY, number)
              : Echo.ask(Objects.requireNonNull(kept), number);
      answer.onComplete(
          (echoed, failure) -> {
            if (failure != null) {
              run.batch().fail(failure);
            } else if (run.batch().count(echoed)) {
              ask(run, number + 1);
            }
          });
    }
  }
}
