package io.drl.vertx.impl.detection;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An actor is finalized through summaries exactly when it is in the union of all snapshots. */
class SummaryTheoremTest {
  private static final int SEEDS = Integer.getInteger("drl.detection.seeds", 105);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void holdsAfterEveryChangeOnTwoToEightNodes(boolean parentForm) {
    int spanning = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      spanning += new Run(seed, parentForm).play();
    }
    assertThat(spanning).as("condemned actors with a remote owner").isGreaterThan(3 * SEEDS);
  }

  /** With no release to help, so that nothing but the summaries can have found them. */
  @Test
  void oneExchangeFindsExactlyTheFinalizedActors() {
    int found = 0;
    for (int seed = 0; seed < 4 * SEEDS; seed++) {
      Random random = new Random(seed);
      int nodes = 2 + seed % 7;
      RandomSnapshots world = new RandomSnapshots(random, nodes, 3 + random.nextInt(25));
      double noise = random.nextDouble() * 0.1;
      Network network = new Network(nodes, false, true);
      network.settle();
      Map<Address, Snapshot> union = new LinkedHashMap<>();
      world.actors().forEach(actor -> union.put(actor, world.snapshot(actor, noise)));
      union.values().forEach(network::put);
      for (long node = 1; node <= nodes; node++) {
        network.step(node).forEach(union::remove);
      }

      // That took the local garbage. The parent now gets all summaries at once.
      LongStream.rangeClosed(2, nodes).forEach(child -> network.deliver(child, 1));
      List<Address> condemned = network.settle();
      assertThat(condemned)
          .as("seed %d", seed)
          .containsExactlyInAnyOrderElementsOf(new NaiveDetection(union).algorithm1());
      found += condemned.size();
    }
    assertThat(found).isGreaterThan(SEEDS / 4);
  }

  private static final class Run {
    private final int seed;
    private final Random random;
    private final int nodes;
    private final RandomSnapshots world;
    private final Network network;
    private final Map<Address, Snapshot> union = new LinkedHashMap<>();
    private final Set<Refob> chained = new HashSet<>();
    private Set<Address> expected = Set.of();
    private int spanning;

    Run(int seed, boolean parentForm) {
      this.seed = seed;
      random = new Random(seed);
      nodes = 2 + seed % 7;
      world = new RandomSnapshots(random, nodes, 3 + random.nextInt(seed % 5 == 0 ? 120 : 25));
      network = new Network(nodes, false, parentForm);
    }

    int play() {
      double noise = random.nextDouble() * 0.15;
      world.actors().forEach(actor -> put(world.snapshot(actor, noise)));
      check();
      // One node at a time: a mix of old and new summaries would be another set of snapshots.
      for (int round = 0; round < 25; round++) {
        long node = world.actor().node();
        for (Address actor : world.actors()) {
          int roll = actor.node() == node ? random.nextInt(12) : -1;
          if (roll == 0) {
            union.remove(actor);
            network.withdraw(actor);
          } else if (roll > 5) {
            put(world.snapshot(actor, noise));
          }
        }
        check();
      }
      union.keySet().forEach(network::withdraw);
      assertThat(network.settle()).as("seed %d", seed).isEmpty();
      assertThat(network.nodes()).as("seed %d", seed).allMatch(Aggregator::isEmpty);
      return spanning;
    }

    private void check() {
      NaiveDetection naive = new NaiveDetection(union);
      expected = naive.algorithm1();
      chained.clear();
      for (Address actor : expected) {
        Set<Refob> refobs = naive.chains(union.get(actor));
        chained.addAll(refobs);
        spanning += refobs.stream().anyMatch(refob -> refob.owner().node() != actor.node()) ? 1 : 0;
      }
      for (int step = random.nextInt(30 * nodes); step > 0; step--) {
        disturb();
      }
      network.heal();
      for (List<Address> found = network.settle(); !found.isEmpty(); found = network.settle()) {
        stop(found);
      }
      assertThat(expected).as("seed %d", seed).noneMatch(union::containsKey);
    }

    private void disturb() {
      long node = 1L + random.nextInt(nodes);
      int roll = random.nextInt(10);
      if (roll == 0) {
        long[] view = LongStream.rangeClosed(1, nodes).filter(n -> random.nextInt(3) > 0).toArray();
        network.view(node, NodeSet.of(view));
      } else if (roll < 4) {
        stop(network.step(node));
      } else {
        for (long from = 1; from <= nodes; from++) {
          if (random.nextBoolean()) {
            network.deliver(from, node);
          }
        }
      }
    }

    /** Releases only within the expected set, so that the rest stay as they were judged. */
    private void stop(List<Address> condemned) {
      assertThat(expected.containsAll(condemned)).as("seed %d", seed).isTrue();
      List<Snapshot> stopped = condemned.stream().map(union::remove).toList();
      for (Snapshot snapshot : stopped) {
        for (Snapshot.Outbound owned : snapshot.outbound()) {
          Snapshot target = union.get(owned.refob().target());
          if (target != null && chained.contains(owned.refob())) {
            put(release(target, owned));
          }
        }
      }
    }

    private static Snapshot release(Snapshot target, Snapshot.Outbound owned) {
      Map<Refob, Snapshot.Inbound> inbound = new LinkedHashMap<>();
      target.inbound().forEach(facts -> inbound.put(facts.refob(), facts));
      inbound.put(owned.refob(), new Snapshot.Inbound(owned.refob(), false, true, 0));
      for (Refob made : owned.createdUsing()) {
        Snapshot.Inbound old =
            inbound.getOrDefault(made, new Snapshot.Inbound(made, false, false, 0));
        inbound.put(
            made, new Snapshot.Inbound(made, !old.released(), old.released(), old.received()));
      }
      return new Snapshot(
          target.actor(),
          target.handled(),
          List.copyOf(inbound.values()),
          target.outbound(),
          target.exiled());
    }

    private void put(Snapshot snapshot) {
      union.put(snapshot.actor(), snapshot);
      network.put(snapshot);
    }
  }
}
