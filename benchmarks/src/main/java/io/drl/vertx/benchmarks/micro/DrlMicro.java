package io.drl.vertx.benchmarks.micro;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Messages and spawns on drl-vertx. Owned by JMH's thread. */
@State(Scope.Benchmark)
public class DrlMicro {
  private sealed interface Shot {}

  private enum Reference {
    NONE,
    RELEASED,
    FORGOTTEN
  }

  private record Serve(Batch batch, ActorRef<Shot> opponent, Reference reference) implements Shot {}

  private record Ball(Batch batch, int number) implements Shot {}

  private record SignedBall(Batch batch, int number, ActorRef<Shot> from) implements Shot {}

  private record LooseBall(Batch batch, int number, ActorRef<Shot> from) implements Shot {}

  private record Job(Batch batch, int number) {}

  private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
  private final ActorSystem system = ActorSystem.of(vertx);
  private final ActorRef<Shot> returner = system.spawn(Player::new);
  private final ActorRef<Shot> server = system.spawn(Player::new);
  private final ActorRef<Batch> parent = system.spawn(Parent::new);

  @Setup
  public void introduce() throws Exception {
    Batch first = new Batch(1);
    returner.tell(new Serve(first, server, Reference.NONE));
    first.await();
  }

  @TearDown
  public void close() throws Exception {
    Waiting.result(vertx.close());
  }

  @Benchmark
  @OperationsPerInvocation(Batch.MESSAGES)
  public void message() throws Exception {
    rally(Reference.NONE);
  }

  /** Every message carries a reference, which its receiver uses once and releases. */
  @Benchmark
  @OperationsPerInvocation(Batch.MESSAGES)
  public void messageWithReference() throws Exception {
    rally(Reference.RELEASED);
  }

  /** Every message carries a reference, which its receiver uses once and forgets. */
  @Benchmark
  @OperationsPerInvocation(Batch.MESSAGES)
  public void messageWithForgottenReference() throws Exception {
    rally(Reference.FORGOTTEN);
  }

  private void rally(Reference reference) throws Exception {
    Batch batch = new Batch(Batch.MESSAGES);
    server.tell(new Serve(batch, returner, reference));
    batch.await();
  }

  @Benchmark
  @OperationsPerInvocation(Batch.SPAWNS)
  public void spawn() throws Exception {
    spawnBatch(system, parent);
  }

  static void spawnBatch(ActorSystem system, ActorRef<Batch> parent) throws Exception {
    long before = system.statistics().getLive();
    Batch batch = new Batch(Batch.SPAWNS);
    parent.tell(batch);
    batch.await();
    Waiting.untilLive(system, before);
  }

  private static final class Player extends ActorVerticle<Shot> {
    private @Nullable ActorRef<Shot> opponent;

    @Override
    protected void receive(Shot shot) {
      if (shot instanceof Ball ball) {
        if (ball.batch().count(ball.number())) {
          Objects.requireNonNull(opponent).tell(new Ball(ball.batch(), ball.number() + 1));
        }
      } else if (shot instanceof SignedBall ball) {
        if (ball.batch().count(ball.number())) {
          ball.from().tell(new SignedBall(ball.batch(), ball.number() + 1, self()));
        }
        ball.from().release();
      } else if (shot instanceof LooseBall ball) {
        if (ball.batch().count(ball.number())) {
          ball.from().tell(new LooseBall(ball.batch(), ball.number() + 1, self()));
        }
      } else if (shot instanceof Serve serve) {
        if (opponent != null) {
          opponent.release();
        }
        opponent = serve.opponent();
        opponent.tell(
            switch (serve.reference()) {
              case NONE -> new Ball(serve.batch(), 1);
              case RELEASED -> new SignedBall(serve.batch(), 1, self());
              case FORGOTTEN -> new LooseBall(serve.batch(), 1, self());
            });
      }
    }
  }

  private static final class Parent extends ActorVerticle<Batch> {
    @Override
    protected void receive(Batch batch) {
      for (int i = 1; i <= Batch.SPAWNS; i++) {
        ActorRef<Job> child = spawn(Child::new);
        child.tell(new Job(batch, i));
        child.release();
      }
    }
  }

  private static final class Child extends ActorVerticle<Job> {
    private @Nullable Job job;

    @Override
    protected void receive(Job message) {
      job = message;
    }

    @Override
    public Future<?> stop() {
      Objects.requireNonNull(job).batch().count(job.number());
      return Future.succeededFuture();
    }
  }
}
