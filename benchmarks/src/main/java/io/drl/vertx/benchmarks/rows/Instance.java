package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.function.Function;

/** A Vert.x instance and its actor system, at the defaults. Owned by the measuring thread. */
record Instance(Vertx vertx, ActorSystem system) {
  /** The heap for a million actors. */
  static final int LARGE_HEAP = 4;

  static Instance open() {
    Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(Stage.THREADS));
    return new Instance(vertx, ActorSystem.of(vertx));
  }

  static int million(boolean quick) {
    return quick ? 20_000 : 1_000_000;
  }

  /** Makes a ring, and waits until each member has a snapshot and the aggregator has read them. */
  ActorRef<Link.Next> settledRing(int size) throws Exception {
    return settledRing(size, Link::new);
  }

  ActorRef<Link.Next> settledRing(
      int size, Function<ActorRef<Link.Next>, ActorVerticle<Link.Next>> factory) throws Exception {
    DrlStatistics before = system.statistics();
    ActorRef<Link.Next> ring = Link.ring(system, new SpawnOptions(), size, factory);
    Waiting.until(
        () -> system.statistics().getSnapshots() >= before.getSnapshots() + size,
        () -> "snapshots are missing in " + system.statistics());
    Waiting.untilSteady(
        () -> system.statistics().getSnapshots() + system.statistics().getDetectionWork(),
        Duration.ofMillis(size < 1000 ? 20 : 250));
    Trials.check(
        "The number of live actors", before.getLive() + size, system.statistics().getLive());
    return ring;
  }

  /** The bytes in use after a full JVM collection. */
  static long usedHeap() {
    var memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed();
  }
}
