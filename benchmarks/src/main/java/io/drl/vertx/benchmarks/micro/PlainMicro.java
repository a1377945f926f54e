package io.drl.vertx.benchmarks.micro;

import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.plain.PlainActor;
import io.drl.vertx.benchmarks.plain.PlainStage;
import io.vertx.core.Vertx;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Messages and deployments on plain Vert.x. Owned by JMH's thread. */
@State(Scope.Benchmark)
public class PlainMicro {
  private record Ball(Batch batch, int number) {}

  private record Job(Batch batch, int number) {}

  private final Vertx vertx = PlainStage.open(1);
  private final Player server = new Player();
  private final Player returner = new Player();
  private final Parent parent = new Parent();

  @Setup
  public void deploy() throws Exception {
    server.opponent = returner.address;
    returner.opponent = server.address;
    for (PlainActor<?> actor : List.of(server, returner, parent)) {
      Waiting.result(vertx.deployVerticle(actor));
    }
  }

  @TearDown
  public void close() throws Exception {
    Trials.check("The number of verticles left", 3, vertx.deploymentIDs().size());
    Waiting.result(vertx.close());
  }

  @Benchmark
  @OperationsPerInvocation(Batch.MESSAGES)
  public void message() throws Exception {
    Batch batch = new Batch(Batch.MESSAGES);
    server.send(returner.address, new Ball(batch, 1));
    batch.await();
  }

  @Benchmark
  @OperationsPerInvocation(Batch.SPAWNS)
  public void spawn() throws Exception {
    Batch batch = new Batch(Batch.SPAWNS);
    parent.send(parent.address, batch);
    batch.await();
  }

  private static final class Player extends PlainActor<Ball> {
    private String opponent = "";

    @Override
    protected void receive(Ball ball) {
      if (ball.batch().count(ball.number())) {
        send(opponent, new Ball(ball.batch(), ball.number() + 1));
      }
    }
  }

  private static final class Parent extends PlainActor<Batch> {
    @Override
    protected void receive(Batch batch) {
      for (int i = 1; i <= Batch.SPAWNS; i++) {
        Job job = new Job(batch, i);
        spawn(new Child()).onSuccess(child -> send(child, job));
      }
    }
  }

  private static final class Child extends PlainActor<Job> {
    @Override
    protected void receive(Job job) {
      vertx.undeploy(deploymentID()).onSuccess(ignored -> job.batch().count(job.number()));
    }
  }
}
