package io.drl.vertx.benchmarks.micro;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.internal.ContextInternal;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Chains of futures that do no work, so that only their own cost shows. Each is made as a Vert.x
 * client makes it, is completed by the next task of the loop, and begins the next in its callback.
 * Owned by JMH's thread.
 */
@State(Scope.Benchmark)
public class FutureMicro {
  /** One chain. In a composed one, each step also derives two futures. */
  private record Chain(Batch batch, boolean composed) {
    void step(Vertx vertx, int number) {
      ContextInternal context = (ContextInternal) vertx.getOrCreateContext();
      Promise<Chain> promise = context.promise();
      context.runOnContext(task -> promise.complete(this));
      Future<Chain> future = promise.future();
      (composed ? future.map(same -> same).compose(Future::succeededFuture) : future)
          .onSuccess(
              same -> {
                if (batch.count(number)) {
                  step(vertx, number + 1);
                }
              });
    }
  }

  private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));

  @TearDown
  public void close() throws Exception {
    Waiting.result(vertx.close());
  }

  @Benchmark
  @OperationsPerInvocation(Batch.FUTURES)
  public void actor() throws Exception {
    inActor(false);
  }

  @Benchmark
  @OperationsPerInvocation(Batch.FUTURES)
  public void plain() throws Exception {
    inVerticle(false);
  }

  @Benchmark
  @OperationsPerInvocation(Batch.FUTURES)
  public void actorComposed() throws Exception {
    inActor(true);
  }

  @Benchmark
  @OperationsPerInvocation(Batch.FUTURES)
  public void plainComposed() throws Exception {
    inVerticle(true);
  }

  /** Only its futures keep the actor, and it must stay to the end of them. */
  private void inActor(boolean composed) throws Exception {
    Chain chain = new Chain(new Batch(Batch.FUTURES), composed);
    ActorSystem system = ActorSystem.of(vertx);
    var runner = system.spawn(Runner::new);
    runner.tell(chain);
    runner.release();
    chain.batch.await();
    Waiting.untilLive(system, 0);
    Trials.check("The number of late callbacks", 0, system.statistics().getLateCallbacks());
  }

  private void inVerticle(boolean composed) throws Exception {
    Chain chain = new Chain(new Batch(Batch.FUTURES), composed);
    Future<String> deployed =
        vertx.deployVerticle(
            context -> {
              chain.step(vertx, 1);
              return Future.succeededFuture();
            });
    chain.batch.await();
    Waiting.result(deployed.compose(vertx::undeploy));
  }

  private static final class Runner extends Actor<Chain> {
    @Override
    protected void receive(Chain chain) {
      chain.step(vertx, 1);
    }
  }
}
