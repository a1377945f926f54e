package io.drl.vertx.benchmarks.pekko;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.drl.vertx.benchmarks.harness.AskLoad;
import io.drl.vertx.benchmarks.harness.Fork;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Jvm;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.AddressFromURIString;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Join;
import org.jspecify.annotations.Nullable;

/** Times asks to entities of Pekko Cluster Sharding, on three nodes of which this JVM is one. */
public final class PekkoSharding {

  /**
   * Artery over TCP with Jackson's CBOR, as Pekko's manual recommends. Its threads and lanes match
   * the cores, its queues hold the whole window, and nothing is passivated or remembered.
   */
  private static final String CONFIG =
      """
      pekko.loglevel = error
      pekko.log-dead-letters = off
      pekko.actor.provider = cluster
      pekko.actor.default-dispatcher.throughput = 100
      pekko.actor.default-dispatcher.fork-join-executor { parallelism-min = ${threads}, parallelism-max = ${threads} }
      pekko.actor.internal-dispatcher.throughput = 100
      pekko.actor.internal-dispatcher.fork-join-executor { parallelism-min = ${threads}, parallelism-max = ${threads} }
      pekko.remote.default-remote-dispatcher.throughput = 100
      pekko.remote.default-remote-dispatcher.fork-join-executor { parallelism-min = ${threads}, parallelism-max = ${threads} }
      pekko.actor.serialization-bindings."io.drl.vertx.benchmarks.pekko.PekkoSharding$Sent" = jackson-cbor
      pekko.remote.artery.canonical { hostname = "127.0.0.1", port = 0 }
      pekko.remote.artery.advanced { inbound-lanes = 1, outbound-lanes = 1, outbound-message-queue-size = 30000 }
      pekko.cluster.jmx.enabled = off
      pekko.cluster.min-nr-of-members = 3
      pekko.cluster.gossip-interval = 200ms
      pekko.cluster.leader-actions-interval = 200ms
      pekko.cluster.failure-detector.acceptable-heartbeat-pause = 30s
      pekko.cluster.sharding.number-of-shards = 30
      pekko.cluster.sharding.passivation.strategy = none
      """;

  private static final EntityTypeKey<Add> TYPE = EntityTypeKey.create(Add.class, "counter");
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  /** What crosses nodes. */
  public interface Sent {}

  public record Add(int amount, ActorRef<Sum> replyTo) implements Sent {}

  public record Sum(long value) implements Sent {}

  private static volatile @Nullable String lastStarted;

  private PekkoSharding() {}

  private static ActorSystem<Void> start(@Nullable String seed) {
    Config config = ConfigFactory.parseString(CONFIG + "threads = " + Stage.THREADS).resolve();
    ActorSystem<Void> system =
        ActorSystem.create(Behaviors.empty(), "benchmarks", ConfigFactory.load(config));
    Cluster cluster = Cluster.get(system);
    cluster
        .manager()
        .tell(
            Join.create(
                seed == null ? cluster.selfMember().address() : AddressFromURIString.parse(seed)));
    ClusterSharding.get(system).init(Entity.of(TYPE, entity -> counter(entity.getEntityId())));
    return system;
  }

  private static Behavior<Add> counter(String key) {
    if (key.startsWith("chosen-")) {
      lastStarted = key;
    }
    long[] value = {0};
    return Behaviors.receiveMessage(
        add -> {
          value[0] += add.amount;
          add.replyTo.tell(new Sum(value[0]));
          return Behaviors.same();
        });
  }

  private static CompletionStage<Sum> ask(ClusterSharding sharding, String key) {
    return sharding.entityRefFor(TYPE, key).ask(replyTo -> new Add(1, replyTo), TIMEOUT);
  }

  private static String remoteKey(ClusterSharding sharding) throws Exception {
    for (String key : AskLoad.keys("chosen-", 100)) {
      Waiting.result(ask(sharding, key).toCompletableFuture(), TIMEOUT);
      if (!key.equals(lastStarted)) {
        return key;
      }
    }
    throw new IllegalStateException("No key is on another node");
  }

  public static void main(String[] arguments) {
    if (arguments.length > 0) {
      Forked.serve(
          () -> {
            start(arguments[0]);
            return JsonObject::new;
          });
    } else {
      Forked.measure(PekkoSharding::measure);
    }
  }

  private static JsonObject measure() throws Exception {
    ActorSystem<Void> system = start(null);
    String seed = Cluster.get(system).selfMember().address().toString();
    Jvm jvm = Jvm.standard(List.of(), Forked.QUICK);
    List<Fork> peers =
        List.of(jvm.start(PekkoSharding.class, seed), jvm.start(PekkoSharding.class, seed));
    try {
      for (Fork peer : peers) {
        peer.read();
      }
      ClusterSharding sharding = ClusterSharding.get(system);
      // Scala's stage would run a plain whenComplete in the common pool, which on two cores starts
      // a thread for each callback.
      return AskLoad.timeAll(
          system.executionContext(),
          (key, ended) ->
              ask(sharding, key)
                  .whenCompleteAsync((sum, failure) -> ended.accept(failure), Runnable::run),
          remoteKey(sharding));
    } finally {
      peers.forEach(Fork::kill);
    }
  }
}
