package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.harness.Way;
import io.drl.vertx.benchmarks.plain.PlainActor;
import io.drl.vertx.benchmarks.plain.PlainStage;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** Weighs idle actors that each know one other. */
public final class IdleHeap {
  private static final int ACTORS = actors(Forked.QUICK);
  private static final String ACTOR = "ACTOR";

  private IdleHeap() {}

  public static Outcome row(Selection selection) throws IOException {
    double drl = selection.jvm().measure(IdleHeap.class, Way.DRL).getDouble("bytes");
    double plain = selection.jvm().measure(IdleHeap.class, Way.PLAIN).getDouble("bytes");
    double actor = selection.jvm().measure(IdleHeap.class, ACTOR).getDouble("bytes");
    return Outcome.of(
        Figure.atMost(
            "Heap per idle `ActorVerticle`, over a verticle with a consumer",
            1,
            drl / plain,
            "",
            Figure.text("{} bytes and {} bytes", drl, plain)),
        Figure.atMost(
            "Heap per idle `Actor`",
            1100,
            actor,
            " bytes",
            Figure.text("a ring of {}", actors(selection.jvm().quick()))),
        Figure.atMost(
            "The same, over `ActorVerticle`",
            1.1,
            actor / drl,
            "",
            Figure.text("{} bytes and {} bytes", actor, drl)));
  }

  private static int actors(boolean quick) {
    return quick ? 20_000 : 200_000;
  }

  public static void main(String[] arguments) {
    Forked.measure(() -> JsonObject.of("bytes", weigh(arguments[0]) / (double) ACTORS));
  }

  private static long weigh(String kind) throws Exception {
    if (kind.equals(ACTOR)) {
      return drl(Link.AsActor::new);
    }
    return Way.valueOf(kind) == Way.DRL ? drl(Link::new) : plain();
  }

  private static long drl(Function<ActorRef<Link.Next>, ActorVerticle<Link.Next>> factory)
      throws Exception {
    Instance instance = Instance.open();
    instance.settledRing(2, factory).release();
    Waiting.untilLive(instance.system(), 0);
    long before = Instance.usedHeap();
    ActorRef<Link.Next> ring = instance.settledRing(ACTORS, factory);
    long after = Instance.usedHeap();
    Trials.check("The number of live actors", ACTORS, instance.system().statistics().getLive());
    ring.release();
    return after - before;
  }

  private static long plain() throws Exception {
    Vertx vertx = PlainStage.open(Stage.THREADS);
    Waiting.result(vertx.deployVerticle(new Idle()).compose(vertx::undeploy));
    long before = Instance.usedHeap();
    AtomicInteger deployed = new AtomicInteger();
    for (int i = 0; i < ACTORS; i++) {
      vertx.deployVerticle(new Idle()).onSuccess(id -> deployed.incrementAndGet());
    }
    Waiting.until(() -> deployed.get() == ACTORS, () -> deployed + " verticles are deployed");
    long after = Instance.usedHeap();
    Trials.check("The number of verticles", ACTORS, vertx.deploymentIDs().size());
    return after - before;
  }

  private static final class Idle extends PlainActor<Object> {
    @Override
    protected void receive(Object message) {}
  }
}
