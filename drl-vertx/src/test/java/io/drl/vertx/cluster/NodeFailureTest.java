package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.actor;
import static io.drl.vertx.cluster.Waits.failureOf;
import static io.drl.vertx.cluster.Waits.get;
import static io.drl.vertx.cluster.Waits.relay;
import static io.drl.vertx.cluster.Waits.until;
import static io.drl.vertx.cluster.Waits.untilEmpty;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DeadLetter;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.NodeLoss;
import io.drl.vertx.StopCause;
import io.drl.vertx.cluster.CommandActor.Command;
import io.drl.vertx.impl.system.RawSender;
import io.vertx.core.Future;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Two nodes in this JVM, and a third in a JVM of its own that is paused or killed. */
@Tag("slow")
class NodeFailureTest {
  private static final String FAR = NodeProcess.NAME;

  @RegisterExtension static final SharedCluster cluster = new SharedCluster(6, "a", "b");

  @TempDir Path folder;
  private final int memberPort = Loopback.freePort();
  private final int busPort = Loopback.freePort();

  private NodeProcess startFar() throws IOException {
    return new NodeProcess(cluster.loopback(), memberPort, busPort, folder.resolve("far.log"));
  }

  @AfterEach
  void untilHazelcastHasDroppedIt() {
    for (String node : List.of("a", "b")) {
      until(() -> assertThat(cluster.instance(node).manager().getNodes()).hasSize(2));
    }
  }

  @Test
  void survivorsOfAKillLoseNoMessageAndEndWithNoGarbage() throws IOException {
    RandomActor.Totals totals = new RandomActor.Totals();
    ActorSystem a = cluster.open(SharedCluster.options("a").setNodeLossGrace(1_000));
    ActorSystem b = cluster.open(SharedCluster.options("b").setNodeLossGrace(1_000));
    List.of(a, b).forEach(system -> RandomActor.install(system, totals));
    List<NodeLoss> losses = Waits.record(b.nodeLosses());

    try (NodeProcess far = startFar()) {
      // The only reference to this actor is one that the far node made.
      ActorRef<Command> original = actor(a, "b");
      ActorRef<Command> broker = actor(a, FAR, original);
      ActorRef<Command> passedOn = get(broker.ask(CommandActor.Reveal::new));
      original.release();
      get(a.register("broker", broker));
      Future<StopCause> stopped = broker.stopped();
      Future<String> pending = broker.ask(CommandActor.Hang::new, 0);

      for (int seed = 0; seed < 10; seed++) {
        RandomActor.launch(a, totals, List.of("a", "b", FAR), seed, 30, 1_000);
      }
      until(() -> assertThat(totals.receivedFrom(FAR)).isGreaterThan(2_000));
      far.kill();
      RandomActor.launch(b, totals, List.of("a", "b"), 10, 10, 300);

      assertThat(get(stopped)).isEqualTo(StopCause.NODE_LOST);
      assertThat(failureOf(pending))
          .isInstanceOf(NoReplyException.class)
          .hasMessageContaining("'far' is lost");
      untilEmpty(a);
      until(() -> assertThat(b.statistics().getLive()).isEqualTo(1));
      assertThat(totals.missingAmong(List.of("a", "b"))).isZero();
      assertThat(a.statistics().getDeadLetters() + b.statistics().getDeadLetters())
          .as("steps that were on their way to the far node")
          .isPositive();
      until(() -> assertThat(losses).singleElement().returns(false, NodeLoss::isGraceful));

      assertThat(relay(passedOn, 0)).isEqualTo("b");
      assertThat(failureOf(b.lookup("broker"))).hasMessageContaining("No actor");
      get(b.register("broker", actor(b, "a")));
      passedOn.release();
      untilEmpty(b);
    }
  }

  @Test
  void aMessageForANodeThatNobodyKnowsIsADeadLetterThatSaysSo() {
    ActorSystem a = cluster.open(SharedCluster.options("a").setNodeLossGrace(100));
    List<DeadLetter> letters = Waits.record(a.deadLetters());

    RawSender.tell(a, 0xabc, "hello");

    until(() -> assertThat(letters).singleElement().returns("hello", DeadLetter::message));
    assertThat(letters.get(0).reason()).startsWith("Node abc is unknown");
  }

  @Test
  void sendersToAKilledNodeAreBoundedAndNeverReachItsSuccessor() throws IOException {
    int buffer = 1 << 20;
    ActorSystem a = cluster.open(SharedCluster.options("a").setLinkBufferSize(buffer));
    ActorSystem b = cluster.open("b");
    List<DeadLetter> letters = Waits.record(a.deadLetters());
    ActorRef<Command> old;
    try (NodeProcess far = startFar()) {
      old = actor(a, FAR);
      assertThat(relay(old, 0)).isEqualTo(FAR);
      far.kill();
    }

    ActorRef<Command> carried = actor(a, "b");
    old.tell(new CommandActor.Keep(carried));
    carried.release();
    Future<StopCause> stopped = old.stopped();
    assertThatIllegalStateException()
        .isThrownBy(
            () -> {
              for (int i = 0; i < 100_000; i++) {
                old.tell(new CommandActor.Item(i, new byte[1024]));
              }
            })
        .withMessageContainingAll("is full", "linkBufferSize");
    until(
        () ->
            assertThat(a.statistics().getLinkBacklog()).isBetween(buffer * 3L / 4, (long) buffer));

    // The same name, host and ports, and its first actor gets the same serial.
    try (NodeProcess successor = startFar()) {
      ActorRef<Command> fresh = actor(a, FAR);
      long repeats = a.statistics().getRetransmissions();
      until(() -> assertThat(a.statistics().getRetransmissions()).isGreaterThan(repeats + 2));
      assertThat(stopped.isComplete()).as("lost within the grace").isFalse();

      get(a.declareLost(FAR));
      assertThat(get(stopped)).isEqualTo(StopCause.NODE_LOST);
      assertThat(failureOf(old.ask(CommandActor.Count::new))).hasMessageContaining("'far' is lost");
      assertThat(get(fresh.<Integer>ask(CommandActor.Count::new))).isZero();
      assertThat(fresh).isNotEqualTo(old);
      untilEmpty(b);
      until(() -> assertThat(a.statistics().getLinkBacklog()).isZero());
      until(() -> assertThat(letters).hasSizeGreaterThan(buffer / 2048));
      assertThat(letters.get(0).reason()).contains("'far' is lost");
      successor.kill();
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aPauseThatOutlastsTheClusterManagerCostsNothing() throws Exception {
    ActorSystem a = cluster.open(SharedCluster.options("a").setNodeLossGrace(120_000));
    ActorSystem b = cluster.open(SharedCluster.options("b").setNodeLossGrace(120_000));
    try (NodeProcess far = startFar()) {
      ActorRef<Command> kept = actor(a, "b");
      ActorRef<Command> keeper = actor(a, FAR, kept);
      kept.tell(new CommandActor.Keep(keeper));
      kept.release();
      get(a.register("paused", keeper));

      far.pause();
      for (int i = 0; i < 1_000; i++) {
        keeper.tell(new CommandActor.Item(i, new byte[0]));
      }
      untilHazelcastHasDroppedIt();
      for (int i = 1_000; i < 2_000; i++) {
        keeper.tell(new CommandActor.Item(i, new byte[0]));
      }
      get(b.collectNow());
      far.resume();

      assertThat(get(keeper.<Integer>ask(CommandActor.Count::new, 0))).isEqualTo(2_000);
      assertThat(relay(keeper, 1)).isEqualTo("b");
      assertThat(a.statistics().getNodesLost() + a.statistics().getDeadLetters()).isZero();
      get(b.unregister("paused"));
      keeper.release();
      untilEmpty(b);
    }
  }
}
