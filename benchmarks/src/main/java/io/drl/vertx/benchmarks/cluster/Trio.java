package io.drl.vertx.benchmarks.cluster;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.benchmarks.harness.Fork;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.rows.Link;
import io.drl.vertx.benchmarks.rows.Member;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.time.Duration;
import java.util.function.ToLongFunction;

/**
 * Three nodes in three JVMs: "a" in this one, "b" and "c" in children. Owned by the main thread.
 */
record Trio(ActorSystem system, GossipMeter meter, Fork b, Fork c) implements AutoCloseable {
  static final String LINK = "link";
  static final String MEMBER = "member";
  static final long KEY_LINGER_MILLIS = 1_000;
  private static final String FRAMES_WITH_ITEMS = "framesWithItems";
  private static final String GOSSIP_BYTES = "gossipBytes";

  static Trio start(long nodeLossGrace) throws Exception {
    Loopback cluster = Loopback.create();
    Vertx vertx = cluster.found();
    Trio trio =
        new Trio(
            open(vertx, "a", nodeLossGrace),
            GossipMeter.on(vertx),
            cluster.startPeer(Peer.class, "b", nodeLossGrace),
            cluster.startPeer(Peer.class, "c", nodeLossGrace));
    trio.b.read();
    trio.c.read();
    trio.settle();
    Trials.check("The number of nodes", 3, Waiting.result(trio.system.nodes()).size());
    return trio;
  }

  static Trio start() throws Exception {
    return start(new DrlOptions().getNodeLossGrace());
  }

  private static ActorSystem open(Vertx vertx, String name, long nodeLossGrace) {
    return ActorSystem.create(
            vertx,
            new DrlOptions()
                .setNodeName(name)
                .setNodeLossGrace(nodeLossGrace)
                .setKeyLinger(KEY_LINGER_MILLIS))
        .registerMessageType(Member.Order.class)
        .registerActorType(MEMBER, (Object any) -> new Member())
        .registerMessageType(Link.Next.class)
        .registerMessageType(Keeper.Order.class)
        .<Link.Next, ActorRef<Link.Next>>registerActorType(LINK, Link::new);
  }

  ActorRef<Keeper.Order> keeperOn(String node) throws Exception {
    return Waiting.result(system.lookup(node));
  }

  /** Adds a number up over the nodes. It comes through pipes, so asking causes no traffic. */
  long total(ToLongFunction<DrlStatistics> number) throws IOException {
    return number.applyAsLong(system.statistics())
        + number.applyAsLong(new DrlStatistics(b.ask()))
        + number.applyAsLong(new DrlStatistics(c.ask()));
  }

  /** All nodes' together, so that it does not matter which of them relays. */
  long gossipBytes() throws IOException {
    return meter.bytes() + b.ask().getLong(GOSSIP_BYTES) + c.ask().getLong(GOSSIP_BYTES);
  }

  /** All nodes' together. A heartbeat has no item. */
  long framesWithItems() throws IOException {
    return meter.framesWithItems()
        + b.ask().getLong(FRAMES_WITH_ITEMS)
        + c.ask().getLong(FRAMES_WITH_ITEMS);
  }

  /** Waits until no node has taken a snapshot or detected for longer than any snapshot waits. */
  void settle() throws Exception {
    Waiting.untilSteady(
        () -> total(numbers -> numbers.getSnapshots() + numbers.getDetectionWork()),
        Duration.ofMillis(new DrlOptions().getMaxSnapshotDelay() + 300));
  }

  @Override
  public void close() {
    b.kill();
    c.kill();
  }

  /** The JVM of "b" or "c". */
  public static final class Peer {
    private Peer() {}

    public static void main(String[] arguments) {
      Forked.serve(
          () -> {
            Vertx vertx = Loopback.of(arguments).join();
            ActorSystem system = open(vertx, arguments[2], Long.parseLong(arguments[3]));
            Waiting.result(vertx.deployVerticle(new Keeper()));
            GossipMeter meter = GossipMeter.on(vertx);
            return () ->
                system
                    .statistics()
                    .toJson()
                    .put(GOSSIP_BYTES, meter.bytes())
                    .put(FRAMES_WITH_ITEMS, meter.framesWithItems());
          });
    }
  }
}
