package io.drl.vertx.benchmarks.cluster;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.KeepAlive;
import io.drl.vertx.KeyOptions;
import io.drl.vertx.benchmarks.harness.AskLoad;
import io.drl.vertx.benchmarks.harness.Fork;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Three nodes that host keyed counters: "a" in this JVM, "b" and "c" in children. Owned by the main
 * thread.
 *
 * @param context where asks begin, as they would in an HTTP handler
 */
record KeyedTrio(ActorSystem system, Context context, Fork b, Fork c) implements AutoCloseable {

  static final String KEYED = "counter";

  /** A type for {@code getOrSpawn}, which only "b" has. */
  static final String PLAIN = "plain-counter";

  /** Longer than Hazelcast takes to drop a member, so that the grace is what ends the wait. */
  static final long GRACE_MILLIS = 2_000L * Loopback.TIMEOUT_SECONDS;

  /** What a child does each time that it is asked. */
  enum Role {
    REPORTS_HEAP,
    CLOSES_OR_OPENS
  }

  static KeyedTrio start(Role ofC) throws Exception {
    Loopback cluster = Loopback.create();
    Vertx vertx = cluster.found();
    KeyedTrio trio =
        new KeyedTrio(
            open(vertx, "a"),
            vertx.getOrCreateContext(),
            cluster.startPeer(Peer.class, "b", Role.REPORTS_HEAP),
            cluster.startPeer(Peer.class, "c", ofC));
    trio.b.read();
    trio.c.read();
    trio.untilShardsAmong(3);
    return trio;
  }

  private static ActorSystem open(Vertx vertx, String name) {
    ActorSystem system =
        ActorSystem.create(
                vertx,
                new DrlOptions()
                    .setNodeName(name)
                    .setNodeLossGrace(GRACE_MILLIS)
                    .setKeyLinger(3_600_000))
            .registerMessageType(Counter.Add.class)
            .registerKeyedType(KEYED, new KeyOptions(), key -> new Counter());
    return name.equals("b") ? system.registerActorType(PLAIN, key -> new Counter()) : system;
  }

  void untilShardsAmong(int nodes) {
    Waiting.until(
        () -> Math.abs(system.statistics().getShards() - 1_024 / nodes) <= 1,
        () -> "the shards are not spread");
  }

  Executor executor() {
    return task -> context.runOnContext(turn -> task.run());
  }

  Future<Counter.Sum> ask(String key) {
    return add(system.keyRef(KEYED, key));
  }

  static Future<Counter.Sum> add(ActorRef<Counter.Add> counter) {
    return counter.ask(replyTo -> new Counter.Add(1, replyTo));
  }

  static AskLoad.Asker asker(Function<String, Future<?>> ask) {
    return (key, ended) -> ask.apply(key).onComplete((sum, failure) -> ended.accept(failure));
  }

  /** A key whose actor is on a node. */
  String keyOn(String node) throws Exception {
    for (String key : AskLoad.keys("chosen-", 100)) {
      Waiting.result(ask(key));
      KeepAlive why = Waiting.result(system.whyAlive(system.keyRef(KEYED, key).address()));
      if (why.path().get(0).node().equals(node)) {
        return key;
      }
    }
    throw new IllegalStateException("No key is on node " + node);
  }

  /** The bytes in use on all three nodes, after a collection. */
  long heap() throws IOException {
    return usedHeap() + b.ask().getLong("heap") + c.ask().getLong("heap");
  }

  private static long usedHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  @Override
  public void close() {
    b.kill();
    c.kill();
  }

  /** The JVM of "b" or "c". */
  public static final class Peer {
    private final Vertx vertx;
    private final String name;
    private @Nullable ActorSystem system;

    private Peer(Vertx vertx, String name) {
      this.vertx = vertx;
      this.name = name;
    }

    public static void main(String[] arguments) {
      Forked.serve(
          () -> {
            Peer peer = new Peer(Loopback.of(arguments).join(), arguments[2]);
            if (Role.valueOf(arguments[3]) == Role.CLOSES_OR_OPENS) {
              return peer::closeOrOpen;
            }
            peer.closeOrOpen();
            return () -> JsonObject.of("heap", usedHeap());
          });
    }

    private JsonObject closeOrOpen() {
      if (system == null) {
        system = open(vertx, name);
      } else {
        system.close().await();
        system = null;
      }
      return new JsonObject();
    }
  }
}
