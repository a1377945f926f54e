package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.actor;
import static io.drl.vertx.cluster.Waits.failureOf;
import static io.drl.vertx.cluster.Waits.get;
import static io.drl.vertx.cluster.Waits.relay;
import static io.drl.vertx.cluster.Waits.until;
import static io.drl.vertx.cluster.Waits.untilEmpty;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.map.IMap;
import com.hazelcast.multimap.MultiMap;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.Algorithm;
import io.drl.vertx.DeadLetter;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.NodeLoss;
import io.drl.vertx.StopCause;
import io.drl.vertx.Topology;
import io.drl.vertx.cluster.CommandActor.Command;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.FrameCodec;
import io.drl.vertx.codecs.WireFormat;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.eventbus.DeliveryOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Three nodes in this JVM on real Hazelcast, none of which fails. */
class ThreeNodesTest {
  private static final List<String> NODES = List.of("a", "b", "c");

  @RegisterExtension static final SharedCluster cluster = new SharedCluster(60, "a", "b", "c");

  private ActorSystem a;
  private ActorSystem b;
  private ActorSystem c;

  private void open() {
    open(Topology.GOSSIP, Algorithm.CHAIN);
  }

  private void open(Topology topology, Algorithm algorithm) {
    a = cluster.open(SharedCluster.options("a").setTopology(topology).setAlgorithm(algorithm));
    b = cluster.open(SharedCluster.options("b").setTopology(topology).setAlgorithm(algorithm));
    c = cluster.open(SharedCluster.options("c").setTopology(topology).setAlgorithm(algorithm));
  }

  /** Waits until each node has had its say on the others' summaries, twice over. */
  private void letDetectionRun() {
    ActorRef<Command> bait = ring(3);
    Future<StopCause> stopped = bait.stopped();
    bait.release();
    assertThat(get(stopped)).isEqualTo(StopCause.COLLECTED);
    List.of(a, b, c).forEach(system -> get(system.collectNow()));
  }

  private ActorRef<Command> ring(int size) {
    ActorRef<Command> last = actor(a, "a");
    ActorRef<Command> head = last.share();
    for (int i = 1; i < size; i++) {
      ActorRef<Command> next = actor(a, NODES.get(i % 3), head);
      head.release();
      head = next;
    }
    last.tell(new CommandActor.Keep(head));
    head.release();
    return last;
  }

  @Nested
  class Collection {
    @ParameterizedTest
    @EnumSource
    void aRingThatChangesNodeAtEveryLinkGoesOnceItIsDropped(Topology topology) {
      open(topology, Algorithm.CHAIN);
      ActorRef<Command> ring = ring(90);
      letDetectionRun();
      assertThat(relay(ring, 89)).isEqualTo("b");

      ring.release();
      untilEmpty(a, b, c);
      assertThat(b.statistics().getStops(StopCause.COLLECTED)).isEqualTo(31);
    }

    @ParameterizedTest
    @CsvSource({"GOSSIP,CHAIN", "PARENT,CHAIN", "GOSSIP,HEURISTIC"})
    void aRandomGraphLosesNoMessageAndEndsEmpty(Topology topology, Algorithm algorithm) {
      int deployments = cluster.vertx("b").deploymentIDs().size();
      open(topology, algorithm);
      RandomActor.Totals totals = new RandomActor.Totals();
      List.of(a, b, c).forEach(system -> RandomActor.install(system, totals));
      for (int seed = 0; seed < 10; seed++) {
        RandomActor.launch(a, totals, NODES, seed, 30, 100);
      }

      until(
          () -> assertThat(NODES.stream().mapToLong(totals::receivedFrom).sum()).isEqualTo(30_300));
      untilEmpty(a, b, c);
      for (ActorSystem system : List.of(a, b, c)) {
        assertThat(system.statistics().getDeadLetters()).isZero();
        assertThat(system.statistics().getVerdicts()).isPositive();
      }
      get(b.close());
      assertThat(cluster.vertx("b").deploymentIDs()).hasSize(deployments);
    }

    @Test
    void aChainStaysUntilItsRemoteRootLetsGo() {
      open();
      ActorRef<Command> tail = actor(c, "c");
      ActorRef<Command> middle = actor(c, "b", tail);
      ActorRef<Command> head = actor(c, "c", middle);
      tail.tell(new CommandActor.Keep(middle));
      get(c.register("head", head));
      List.of(head, middle, tail).forEach(ActorRef::release);
      Root root = new Root();
      String deployment = get(cluster.vertx("a").deployVerticle(root));
      get(b.unregister("head"));

      letDetectionRun();
      assertThat(relay(root.self, 2)).isEqualTo("c");

      get(cluster.vertx("a").undeploy(deployment));
      untilEmpty(a, b, c);
    }

    @Test
    void withNothingChangingOnlyHeartbeatsFlow() {
      open();
      ActorRef<Command> ring = ring(30);
      letDetectionRun();
      until(
          () -> {
            DrlStatistics before = b.statistics();
            until(
                () ->
                    assertThat(b.statistics().getHeartbeatsSent())
                        .isGreaterThan(before.getHeartbeatsSent() + 8));
            DrlStatistics after = b.statistics();
            assertThat(after.getFramesSent() - after.getHeartbeatsSent())
                .isPositive()
                .isEqualTo(before.getFramesSent() - before.getHeartbeatsSent());
          });
      assertThat(relay(ring, 30)).isEqualTo("a");
    }

    @Test
    void actorsComeAndGoWithNoWriteToTheClusterManager() {
      open();
      actor(a, "b").release();
      actor(a, "c").release();
      long before = writes();
      for (int round = 0; round < 100; round++) {
        for (int i = 0; i < 1_000; i++) {
          a.spawn(CommandActor::new, List.<ActorRef<Command>>of()).release();
        }
        actor(a, "b").release();
      }
      untilEmpty(a, b);
      assertThat(writes()).isEqualTo(before);

      get(a.register("counted", actor(a, "a")));
      assertThat(writes()).isGreaterThan(before);
    }

    private long writes() {
      long writes = 0;
      for (String node : NODES) {
        HazelcastInstance hazelcast = cluster.instance(node).manager().getHazelcastInstance();
        for (Object each : hazelcast.getDistributedObjects()) {
          var stats =
              each instanceof IMap<?, ?> map
                  ? map.getLocalMapStats()
                  : each instanceof MultiMap<?, ?> multi ? multi.getLocalMultiMapStats() : null;
          if (stats != null) {
            writes += stats.getPutOperationCount() + stats.getRemoveOperationCount();
          }
        }
      }
      return writes;
    }
  }

  /** Keeps the actor named "head" for as long as it is deployed. */
  private static final class Root extends ActorVerticle<Command> {
    volatile ActorRef<Command> self;
    private ActorRef<Command> head;

    @Override
    public Future<?> start() {
      self = self().share();
      return ActorSystem.of(vertx).<Command>lookup("head").onSuccess(found -> head = found);
    }

    @Override
    protected void receive(Command command) {
      head.tell(command);
      ((CommandActor.Relay) command).replyTo().release();
    }
  }

  record Parcel(Map<String, List<Optional<ActorRef<Command>>>> deep, ActorRef<String> replyTo) {}

  /** Spawns a helper on another node, and has it relay to the reference inside a parcel. */
  private static final class Unpacker extends ActorVerticle<Parcel> {
    @Override
    protected void receive(Parcel parcel) {
      ActorRef<Command> inner = parcel.deep().get("key").get(0).orElseThrow();
      this.<Command, List<?>>spawnOn("a", CommandActor.TYPE, List.of(inner))
          .compose(helper -> helper.<String>ask(replyTo -> new CommandActor.Relay(1, replyTo)))
          .onSuccess(parcel.replyTo()::tell);
      inner.release();
    }
  }

  @Nested
  class Messages {
    @Test
    void aDeepReferenceArrivesAsTheReceiversOwn() {
      open();
      a.registerMessageType(Parcel.class);
      b.registerMessageType(Parcel.class).registerActorType("unpacker", none -> new Unpacker());
      ActorRef<Parcel> unpacker = get(a.spawnOn("b", "unpacker", null));
      ActorRef<Command> inner = actor(a, "c");
      Future<String> answer =
          unpacker.ask(replyTo -> new Parcel(Map.of("key", List.of(Optional.of(inner))), replyTo));
      inner.release();
      unpacker.release();

      assertThat(get(answer)).isEqualTo("c");
      untilEmpty(a, b, c);
    }

    @Test
    void aTypeThatTheSenderLacksFailsTheTellAndLeaksNothing() {
      open();
      ActorRef<Command> target = actor(a, "b");
      ActorRef<Command> carried = actor(a, "c");
      Parcel parcel = new Parcel(Map.of("key", List.of(Optional.of(carried))), null);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> target.tell(new CommandActor.Wrapped(parcel)))
          .withMessageContainingAll(Parcel.class.getName(), "registerMessageType");

      assertThat(relay(target, 0)).isEqualTo("b");
      List.of(target, carried).forEach(ActorRef::release);
      untilEmpty(a, b, c);
    }

    @Test
    void aTypeThatTheReceiverLacksIsADeadLetterAndLeaksNothing() {
      open();
      a.registerMessageType(Parcel.class);
      List<DeadLetter> letters = Waits.record(b.deadLetters());
      ActorRef<Command> target = actor(a, "b");
      ActorRef<Command> carried = actor(a, "c");
      Map<String, List<Optional<ActorRef<Command>>>> deep =
          Map.of("key", List.of(Optional.of(carried)));

      assertThat(
              failureOf(target.<String>ask(to -> new CommandActor.Wrapped(new Parcel(deep, to)))))
          .isInstanceOf(NoReplyException.class);
      until(() -> assertThat(letters).hasSize(1));
      assertThat(letters.get(0).reason()).contains(Parcel.class.getName(), "registerMessageType");

      assertThat(relay(target, 0)).isEqualTo("b");
      List.of(target, carried).forEach(ActorRef::release);
      untilEmpty(a, b, c);
    }

    @Test
    void garbledFramesAreCountedAndChangeNothing() {
      open();
      ActorRef<Command> target = actor(a, "b");
      byte[] whole = WireFormat.encode(new Frame.Probe(7, "nobody"));
      byte[] flipped = whole.clone();
      flipped[5] ^= 1;
      byte[] newer = whole.clone();
      newer[0] = 2;
      String address = "drl.node." + cluster.instance("b").manager().getNodeId();
      DeliveryOptions asFrame = new DeliveryOptions().setCodecName(FrameCodec.NAME);
      for (byte[] frame : List.of(new byte[0], Arrays.copyOf(whole, 9), flipped, newer)) {
        cluster.vertx("a").eventBus().send(address, frame, asFrame);
      }
      cluster.vertx("a").eventBus().send(address, "no frame at all");

      until(() -> assertThat(b.statistics().getMalformedFrames()).isEqualTo(5));
      assertThat(relay(target, 0)).isEqualTo("b");
      target.release();
      untilEmpty(b);
    }

    @Test
    void stoppedGivesTheCauseFromAnotherNode() {
      open();
      ActorRef<Command> quitter = actor(a, "b");
      Future<StopCause> first = quitter.stopped();
      Future<StopCause> second = quitter.stopped();
      quitter.tell(new CommandActor.Quit());

      assertThat(List.of(get(first), get(second))).containsOnly(StopCause.STOPPED);
      assertThat(get(quitter.stopped())).isEqualTo(StopCause.UNKNOWN);
      assertThat(failureOf(quitter.ask(CommandActor.Count::new)))
          .isInstanceOf(NoReplyException.class);
    }
  }

  @Nested
  class Names {
    @Test
    void aNameWorksFromEveryNodeAndKeepsItsActor() {
      open();
      ActorRef<Command> actor = actor(a, "b");
      get(a.register("service", actor));
      actor.release();
      letDetectionRun();

      ActorRef<Command> found = get(c.lookup("service"));
      assertThat(relay(found, 0)).isEqualTo("b");
      found.release();
      get(c.unregister("service"));
      untilEmpty(a, b, c);
      assertThat(failureOf(a.lookup("service"))).hasMessageContainingAll("No actor", "'service'");
    }

    @Test
    void ofRacingRegistrationsOneWins() {
      open();
      List<Future<Void>> attempts = new ArrayList<>();
      for (ActorSystem system : List.of(a, b, c)) {
        attempts.add(system.register("one", system.spawn(() -> new CommandActor(List.of()))));
      }
      get(Future.join(attempts).otherwiseEmpty());

      assertThat(attempts).filteredOn(Future::succeeded).hasSize(1);
      assertThat(attempts)
          .filteredOn(Future::failed)
          .allSatisfy(lost -> assertThat(lost.cause()).hasMessageContaining("'one' is taken"));
    }

    @Test
    void anEntryOfANodeThatNobodyRemembersIsFree() {
      get(
          cluster
              .vertx("a")
              .sharedData()
              .<String, String>getClusterWideMap("__drl.names")
              .compose(entries -> entries.put("old", "abc123 an-id-of-long-ago")));
      open();
      assertThat(failureOf(a.lookup("old"))).hasMessageContaining("No actor");
      get(b.register("old", actor(b, "b")));
      assertThat(relay(get(a.lookup("old")), 0)).isEqualTo("b");
    }
  }

  @Nested
  class Spawning {
    @Test
    void aSpawnWaitsForItsNodeToJoinAndRegisterTheType() {
      a = cluster.open("a");
      ActorRef<Command> friend = actor(a, "a");
      Future<ActorRef<Command>> spawned = a.spawnOn("b", "late", List.of(friend));
      friend.release();
      b = cluster.open("b");
      until(() -> assertThat(b.statistics().getFramesReceived()).isGreaterThan(3));
      b.registerActorType("late", CommandActor::new);

      assertThat(relay(get(spawned), 1)).isEqualTo("a");
      get(spawned).release();
      untilEmpty(a, b);
    }

    @Test
    void spawnAnywhereUsesEveryNodeThatHasTheType() {
      open();
      List.of(b, c).forEach(system -> system.registerActorType("rare", CommandActor::new));
      until(() -> assertThat(get(a.nodes())).isEqualTo(NODES));

      assertThat(
              IntStream.range(0, 9)
                  .mapToObj(i -> relay(get(a.spawnAnywhere("rare", List.of())), 0))
                  .distinct())
          .containsExactlyInAnyOrder("b", "c");
    }

    @Test
    void aSpawnThatCannotWorkSaysWhyAndLeaksNothing() {
      open();
      a.registerMessageType(Parcel.class);
      ActorRef<Command> kept = actor(a, "c");
      Parcel parcel = new Parcel(Map.of("key", List.of(Optional.of(kept))), null);
      Map<Future<?>, String> attempts =
          Map.of(
              a.spawnOn("z", CommandActor.TYPE, kept),
                  "No node is named 'z'. The nodes are [a, b, c]",
              a.spawnOn("b", "typo", kept), "Node 'b' has no actor type 'typo', only [command]",
              a.spawnAnywhere("typo", kept), "No node that answers has the actor type 'typo'",
              a.spawnOn("b", CommandActor.TYPE, kept), "ClassCastException",
              a.spawnOn("b", CommandActor.TYPE, Locale.ROOT), "java.util.Locale",
              a.spawnOn("b", CommandActor.TYPE, parcel), "could not decode the argument");
      kept.release();

      attempts.forEach((spawn, why) -> assertThat(failureOf(spawn)).hasMessageContaining(why));
      untilEmpty(a, b, c);
    }
  }

  @Nested
  class Membership {
    @Test
    void aNodeThatClosesReleasesWhatItOwnedAndFreesItsNames() {
      open();
      List<NodeLoss> losses = Waits.record(a.nodeLosses());
      ActorRef<Command> kept = actor(a, "b");
      ActorRef<Command> keeper = actor(a, "c", kept);
      kept.release();
      get(a.register("keeper", keeper));
      Future<StopCause> stopped = keeper.stopped();
      assertThat(relay(keeper, 1)).isEqualTo("b");

      get(c.close());
      assertThat(get(stopped)).isEqualTo(StopCause.SHUTDOWN);
      untilEmpty(b);
      until(() -> assertThat(losses).singleElement().matches(NodeLoss::isGraceful));
      assertThat(get(a.nodes())).containsExactly("a", "b");
      get(a.register("keeper", actor(a, "a")));
    }

    @Test
    void aRollingRestartUnderLoadLeaksNothing() {
      open();
      RandomActor.Totals totals = new RandomActor.Totals();
      ActorSystem[] systems = {a, b, c};
      Arrays.stream(systems).forEach(system -> RandomActor.install(system, totals));
      for (int round = 0; round < 6; round++) {
        int leaving = round % 3;
        String name = NODES.get(leaving);
        ActorSystem staying = systems[(leaving + 1) % 3];
        long before = totals.receivedFrom(name);
        RandomActor.launch(staying, totals, NODES, round, 30, 1_000);
        until(() -> assertThat(totals.receivedFrom(name)).isGreaterThan(before + 300));

        get(systems[leaving].close());
        assertThat(systems[leaving].statistics().getRefusedVerdicts()).isZero();
        systems[leaving] = RandomActor.install(cluster.open(name), totals);
      }
      untilEmpty(systems);
    }

    @Test
    void aFencedNodeFindsOutCarriesOnAndRejoins() {
      open();
      List<NodeLoss> seenByB = Waits.record(b.nodeLosses());
      Promise<NodeLoss> fenced = Promise.promise();
      c.nodeLosses()
          .handler(
              loss -> {
                if (loss.isSelf()) {
                  fenced.complete(loss);
                }
              });
      ActorRef<Command> keptByC = actor(c, "b");
      ActorRef<Command> old = actor(a, "c");
      ActorRef<Command> own = actor(c, "c");
      get(c.register("own", own));
      Future<StopCause> watched = old.stopped();
      Future<String> pending = old.ask(CommandActor.Hang::new);
      assertThat(relay(old, 0)).isEqualTo("c");
      until(() -> assertThat(get(a.nodes())).isEqualTo(NODES));

      get(a.declareLost("c"));
      assertThat(get(fenced.future()).node()).isEqualTo("c");
      assertThat(get(watched)).isEqualTo(StopCause.NODE_LOST);
      assertThat(failureOf(pending)).hasMessageContainingAll("'c' is lost", "declareLost");
      untilEmpty(b);
      until(() -> assertThat(seenByB).singleElement().returns("c", NodeLoss::node));

      // Each side goes on by itself, with the same name.
      get(b.register("own", actor(b, "b")));
      assertThat(relay(get(c.lookup("own")), 0)).isEqualTo("c");
      assertThat(failureOf(keptByC.ask(CommandActor.Count::new)))
          .isInstanceOf(NoReplyException.class);
      until(() -> assertThat(c.statistics().getLive()).isEqualTo(1));

      get(c.close());
      c = cluster.open("c");
      assertThat(relay(get(c.lookup("own")), 0)).isEqualTo("b");
      assertThat(relay(actor(a, "c"), 0)).isEqualTo("c");
      assertThat(failureOf(old.ask(CommandActor.Count::new))).hasMessageContaining("is lost");
    }

    @Test
    void onlyAnotherKnownNodeCanBeDeclaredLost() {
      open();
      assertThat(failureOf(a.declareLost("z"))).hasMessageContaining("No node is named 'z'");
      assertThat(failureOf(a.declareLost("a"))).hasMessageContaining("Close it instead");
    }
  }
}
