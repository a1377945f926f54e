package io.drl.vertx.benchmarks.micro;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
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

/**
 * The messages and spawns of {@link DrlMicro}, with {@link Actor} as the base. Owned by JMH's
 * thread.
 */
@State(Scope.Benchmark)
public class ActorMicro {
  private sealed interface Shot {}

  private record Meet(ActorRef<Shot> opponent) implements Shot {}

  private record Ball(Batch batch, int number) implements Shot {}

  private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
  private final ActorSystem system = ActorSystem.of(vertx);
  private final ActorRef<Shot> server = system.spawn(Player::new);
  private final ActorRef<Batch> parent = system.spawn(Parent::new);

  public ActorMicro() {
    ActorRef<Shot> returner = system.spawn(Player::new);
    returner.tell(new Meet(server));
    server.tell(new Meet(returner));
  }

  @TearDown
  public void close() throws Exception {
    Waiting.result(vertx.close());
  }

  @Benchmark
  @OperationsPerInvocation(Batch.MESSAGES)
  public void message() throws Exception {
    Batch batch = new Batch(Batch.MESSAGES);
    server.tell(new Ball(batch, 1));
    batch.await();
  }

  @Benchmark
  @OperationsPerInvocation(Batch.SPAWNS)
  public void spawn() throws Exception {
    DrlMicro.spawnBatch(system, parent);
  }

  private static final class Player extends Actor<Shot> {
    private @Nullable ActorRef<Shot> opponent;

    @Override
    protected void receive(Shot shot) {
      if (shot instanceof Ball ball) {
        if (ball.batch().count(ball.number())) {
          Objects.requireNonNull(opponent).tell(new Ball(ball.batch(), ball.number() + 1));
        }
      } else if (shot instanceof Meet meet) {
        opponent = meet.opponent();
      }
    }
  }

  private static final class Parent extends Actor<Batch> {
    @Override
    protected void receive(Batch batch) {
      for (int i = 1; i <= Batch.SPAWNS; i++) {
        ActorRef<Ball> child = spawn(Child::new);
        child.tell(new Ball(batch, i));
        child.release();
      }
    }
  }

  private static final class Child extends Actor<Ball> {
    private @Nullable Ball ball;

    @Override
    protected void receive(Ball message) {
      ball = message;
    }

    @Override
    public Future<?> stop() {
      Objects.requireNonNull(ball).batch().count(ball.number());
      return Future.succeededFuture();
    }
  }
}
