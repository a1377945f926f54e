package io.drl.vertx.impl.detection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.detection.Aggregator.Verdict;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The incremental algorithms against the naive ones, on one node. */
class AlgorithmsTest {
  private static final int SEEDS = Integer.getInteger("drl.detection.seeds", 200);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void equalsTheNaiveAlgorithmAfterEveryChange(boolean heuristic) {
    int condemned = 0;
    int delayed = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      RandomSnapshots world = new RandomSnapshots(random, 1, 2 + random.nextInt(20));
      Aggregator aggregator = new Network(1, heuristic, false).node(1);
      Map<Address, Snapshot> held = new HashMap<>();
      double noise = random.nextDouble() * 0.3;
      for (int round = 0; round < 30; round++) {
        for (int changes = 1 + random.nextInt(8); changes > 0; changes--) {
          Address actor = world.actor();
          if (random.nextInt(6) == 0) {
            held.remove(actor);
            aggregator.withdraw(actor);
          } else {
            held.put(actor, world.snapshot(actor, noise));
            aggregator.put(held.get(actor));
          }
        }
        Set<Address> maximum = new NaiveDetection(held).algorithm1();
        List<Address> found = aggregator.detect().stream().map(Verdict::actor).toList();
        assertThat(found)
            .as("seed %d", seed)
            .containsExactlyInAnyOrderElementsOf(heuristic ? algorithm2(held) : maximum);
        assertThat(maximum.containsAll(found)).as("seed %d", seed).isTrue();
        condemned += found.size();
        delayed += maximum.size() - found.size();
        found.forEach(held::remove);
        assertThat(aggregator.size()).isEqualTo(held.size());
        held.keySet().forEach(actor -> followReasons(aggregator, actor, held));
      }
      held.keySet().forEach(aggregator::withdraw);
      assertThat(aggregator.isEmpty()).as("seed %d", seed).isTrue();
    }
    assertThat(condemned).isGreaterThan(10 * SEEDS);
    assertThat(delayed > 0).isEqualTo(heuristic);
  }

  @Test
  void heuristicFindsAllOnceSnapshotsAreFresh() {
    int condemned = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      ScriptedExecution execution = new ScriptedExecution();
      List<KnowledgeSet> actors = new ArrayList<>(List.of(execution.root(1)));
      Aggregator aggregator = new Network(1, true, false).node(1);
      for (int step = 0; step < 80; step++) {
        KnowledgeSet actor = actors.get(random.nextInt(actors.size()));
        List<KnowledgeSet> known =
            actors.stream()
                .filter(
                    other ->
                        actor.owned().stream()
                            .anyMatch(owned -> owned.refob().target().equals(other.address())))
                .toList();
        int roll = random.nextInt(10);
        if (known.isEmpty() || roll < 1) {
          actors.add(execution.spawn(actor, 1));
        } else if (roll < 7) {
          execution.tell(actor, pick(known, random), pick(known, random));
        } else {
          execution.drop(actor, pick(known, random));
        }
        execution.deliverAll();
        if (step % 20 == 0) {
          execution.snapshots().forEach(aggregator::put);
          aggregator.detect();
        }
      }
      Map<Address, Snapshot> fresh = new HashMap<>();
      execution.snapshots().forEach(snapshot -> fresh.put(snapshot.actor(), snapshot));
      fresh.values().forEach(aggregator::put);
      Set<Address> maximum = new NaiveDetection(fresh).algorithm1();
      assertThat(aggregator.detect().stream().map(Verdict::actor))
          .as("seed %d", seed)
          .containsExactlyInAnyOrderElementsOf(maximum);
      condemned += maximum.size();
    }
    assertThat(condemned).isGreaterThan(SEEDS);
  }

  @Test
  void eachKindOfReasonNamesItsOwner() {
    SnapshotBuilder builder = new SnapshotBuilder();
    List<SnapshotBuilder.Actor> chain = builder.chain(5, i -> 1);
    builder.hold(SnapshotBuilder.ROOT, chain.get(0));
    chain.get(1).setSent(chain.get(2).inbound.get(0).refob(), 1);
    Aggregator aggregator = new Network(1, false, false).node(1);
    List.of(0, 1, 2, 4).forEach(i -> aggregator.put(chain.get(i).snapshot()));

    assertThat(chain.stream().map(actor -> aggregator.why(actor.address)))
        .containsExactly(
            new Reason(Reason.Kind.OWNER_ROOT, SnapshotBuilder.ROOT),
            new Reason(Reason.Kind.OWNER_ALIVE, chain.get(0).address),
            new Reason(Reason.Kind.IN_FLIGHT, chain.get(1).address),
            new Reason(Reason.Kind.NO_SNAPSHOT, null),
            new Reason(Reason.Kind.OWNER_ABSENT, chain.get(3).address));
  }

  @Test
  void aVerdictRepeatsTheHandledCountAndSurvivesAQuery() {
    Aggregator aggregator = new Network(1, false, false).node(1);
    Address actor = new Address(1, 2);
    aggregator.put(new Snapshot(actor, 7, List.of(), List.of(), NodeSet.EMPTY));

    assertThat(aggregator.isEmpty()).isFalse();
    assertThat(aggregator.detect()).containsExactly(new Verdict(actor, 7));
    assertThat(aggregator.isEmpty()).isTrue();
  }

  @Test
  void refusesSnapshotsOfRootsAndOfOtherNodes() {
    Aggregator aggregator = new Network(1, false, false).node(1);
    for (Address actor : List.of(SnapshotBuilder.ROOT, new Address(2, 2))) {
      Snapshot snapshot = new Snapshot(actor, 0, List.of(), List.of(), NodeSet.EMPTY);
      assertThatThrownBy(() -> aggregator.put(snapshot))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining(actor.toString());
    }
    assertThat(aggregator.isEmpty()).isTrue();
  }

  /** Forgetting the condemned takes their CreatedUsing facts away, which may free more. */
  private static Set<Address> algorithm2(Map<Address, Snapshot> snapshots) {
    Map<Address, Snapshot> left = new HashMap<>(snapshots);
    Set<Address> all = new HashSet<>();
    while (all.addAll(new NaiveDetection(left).algorithm2())) {
      left.keySet().removeAll(all);
    }
    return all;
  }

  private static void followReasons(
      Aggregator aggregator, Address actor, Map<Address, Snapshot> held) {
    Reason reason = aggregator.why(actor);
    for (int steps = 0; reason.kind() == Reason.Kind.OWNER_ALIVE; steps++) {
      assertThat(steps).as("reasons of %s go round", actor).isLessThan(held.size());
      reason = aggregator.why(reason.owner());
    }
    assertThat(reason.kind()).isNotEqualTo(Reason.Kind.NO_SNAPSHOT);
    assertThat(held.containsKey(reason.owner())).isEqualTo(reason.kind() == Reason.Kind.IN_FLIGHT);
  }

  private static KnowledgeSet pick(List<KnowledgeSet> actors, Random random) {
    return actors.get(random.nextInt(actors.size()));
  }
}
