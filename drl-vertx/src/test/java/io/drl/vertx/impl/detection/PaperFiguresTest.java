package io.drl.vertx.impl.detection;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.protocol.BareFacts;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's worked examples, played with the shipping rules. */
class PaperFiguresTest {
  private final ScriptedExecution execution = new ScriptedExecution();
  private final KnowledgeSet root = execution.root(1);

  @Test
  void actorGraphHasOnlyFTerminated() {
    KnowledgeSet a = execution.spawn(root, 1);
    KnowledgeSet b = execution.spawn(a, 1);
    KnowledgeSet f = execution.spawn(root, 1);
    KnowledgeSet c = execution.spawn(f, 1);
    KnowledgeSet e = execution.spawn(f, 1);
    KnowledgeSet d = execution.spawn(e, 1);
    execution.tell(f, e, c);
    execution.drop(root, a, f);
    execution.deliverAll();
    execution.tell(f, c, e);
    execution.drop(f, c);

    // A is busy throughout, and C once it has the message, so they take no snapshots.
    assertThat(finalized(b, c, d, e, f)).containsExactly(f.address());
    execution.deliverAll();
    assertThat(finalized(b, d, e, f)).containsExactly(f.address());
    assertThat(finalized(b, c, d, e, f))
        .containsExactlyInAnyOrder(c.address(), d.address(), e.address(), f.address());
  }

  @Test
  void refobExampleIsFinalizedExactlyWhenNothingIsOnItsWay() {
    KnowledgeSet a = execution.spawn(root, 1);
    execution.drop(root, a);
    execution.deliverAll();
    KnowledgeSet c = execution.spawn(a, 1);
    KnowledgeSet b = execution.spawn(a, 1);
    assertThat(finalized(a, b, c)).hasSize(3);

    execution.tell(a, b, c);
    assertThat(finalized(a, b, c)).containsExactly(a.address());
    execution.deliverAll();
    assertThat(finalized(a, b, c)).hasSize(3);

    a.sendInfo(ScriptedExecution.ref(a, c));
    assertThat(finalized(a, b, c)).containsExactlyInAnyOrder(a.address(), b.address());
    execution.deliverAll();
    assertThat(finalized(a, c)).containsExactly(a.address());

    execution.drop(b, c);
    assertThat(finalized(a, b, c)).containsExactlyInAnyOrder(a.address(), b.address());
    execution.deliverAll();
    assertThat(finalized(a, c)).containsExactlyInAnyOrder(a.address(), c.address());
  }

  @Test
  void messageCountsThatAgreeByAccidentFinalizeNothing() {
    KnowledgeSet a = execution.spawn(root, 1);
    KnowledgeSet b = execution.spawn(a, 1);
    KnowledgeSet c = execution.spawn(b, 1);
    execution.tell(root, a, a);
    execution.drop(root, a);
    execution.deliverAll();
    execution.tell(a, b, a);
    execution.deliverAll();
    List<Snapshot> ofB = new ArrayList<>(List.of(BareFacts.snapshot(b)));
    List<Snapshot> ofC = new ArrayList<>(List.of(BareFacts.snapshot(c)));
    Runnable cut =
        () -> {
          ofB.add(BareFacts.snapshot(b));
          ofC.add(BareFacts.snapshot(c));
        };

    // The Info overtakes the message, so C has counted one, and B once had sent one.
    execution.tell(b, c);
    cut.run();
    execution.tell(b, a, c);
    b.sendInfo(ScriptedExecution.ref(b, c));
    execution.deliver(2);
    cut.run();
    execution.deliverAll();
    cut.run();

    // The counts go back to nothing, and then reach two again on a new refob.
    execution.tell(a, b);
    execution.drop(b, c);
    execution.deliverAll();
    cut.run();
    execution.tell(a, b, c);
    execution.deliverAll();
    execution.tell(b, c);
    execution.tell(b, c);
    execution.deliverAll();
    cut.run();

    // A has been busy until now.
    int last = ofB.size() - 1;
    for (int i = 0; i <= last; i++) {
      for (int j = 0; j <= last; j++) {
        assertThat(
                finalized(List.of(BareFacts.snapshot(a), ofB.get(i), ofC.get(j)))
                    .contains(c.address()))
            .as("B at cut %d, C at cut %d", i, j)
            .isEqualTo(i == last && j == last);
      }
    }
  }

  @Test
  void chainLeadsToARefobThatItsTargetHasNotHeardOf() {
    KnowledgeSet a1 = execution.spawn(root, 1);
    KnowledgeSet a2 = execution.spawn(a1, 1);
    KnowledgeSet a3 = execution.spawn(a2, 1);
    KnowledgeSet b = execution.spawn(a1, 1);
    execution.tell(a1, a2, b);
    execution.deliverAll();
    execution.tell(a2, a3, b);
    assertThat(why(b, a1, a2, b)).isEqualTo(new Reason(Reason.Kind.OWNER_ABSENT, a3.address()));

    execution.drop(root, a1);
    execution.deliver(1);
    a2.sendInfo(ScriptedExecution.ref(a2, b));
    assertThat(finalized(a1, a2, a3, b)).containsExactlyInAnyOrder(a1.address(), a2.address());
    execution.deliver(1);
    assertThat(finalized(a1, a2, a3, b)).containsExactlyInAnyOrder(a1.address(), a2.address());
    execution.deliverAll();
    assertThat(finalized(a1, a2, b)).doesNotContain(b.address());
    assertThat(finalized(a1, a2, a3, b)).hasSize(4);
  }

  @Test
  void aStaleSnapshotDelaysOnlyTheHeuristic() {
    KnowledgeSet user = execution.spawn(root, 1);
    KnowledgeSet target = execution.spawn(user, 1);
    KnowledgeSet other = execution.spawn(user, 1);
    execution.tell(user, other, target);
    execution.deliverAll();
    Snapshot stale = BareFacts.snapshot(user);
    execution.drop(user, target);
    execution.drop(other, target);
    execution.deliverAll();

    for (boolean heuristic : new boolean[] {false, true}) {
      Aggregator aggregator = new Network(1, heuristic, false).node(1);
      List.of(stale, BareFacts.snapshot(other), BareFacts.snapshot(target))
          .forEach(aggregator::put);
      assertThat(aggregator.detect()).hasSize(heuristic ? 0 : 1);
      aggregator.put(BareFacts.snapshot(user));
      assertThat(aggregator.detect()).hasSize(heuristic ? 1 : 0);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyReceptionistAboveAnActorMustBeFinalized(boolean parentForm) {
    KnowledgeSet user = execution.spawn(execution.root(2), 2);
    KnowledgeSet dead = execution.spawn(user, 1);
    KnowledgeSet used = execution.spawn(user, 1);
    KnowledgeSet partner = execution.spawn(user, 2);
    KnowledgeSet shared = execution.spawn(user, 1);
    execution.tell(user, dead, partner, shared);
    execution.tell(user, partner, dead);
    execution.tell(user, used, shared);
    execution.drop(user, dead, partner, shared);
    Network network = new Network(2, false, parentForm);

    assertThat(collect(network)).containsExactlyInAnyOrder(dead.address(), partner.address());
    assertThat(network.node(1).why(shared.address()))
        .isEqualTo(new Reason(Reason.Kind.OWNER_ALIVE, used.address()));
    assertThat(network.node(1).why(used.address()))
        .isEqualTo(new Reason(Reason.Kind.OWNER_REMOTE, user.address()));

    execution.drop(user, used);
    assertThat(collect(network)).containsExactlyInAnyOrder(used.address(), shared.address());
  }

  private List<Address> collect(Network network) {
    List<Address> all = new ArrayList<>();
    while (true) {
      execution.deliverAll();
      execution.snapshots().forEach(network::put);
      List<Address> found = network.settle();
      if (found.isEmpty()) {
        return all;
      }
      found.forEach(execution::stop);
      all.addAll(found);
    }
  }

  private static Reason why(KnowledgeSet actor, KnowledgeSet... idle) {
    Aggregator aggregator = new Network(1, false, false).node(1);
    List.of(idle).forEach(facts -> aggregator.put(BareFacts.snapshot(facts)));
    return aggregator.why(actor.address());
  }

  private static List<Address> finalized(KnowledgeSet... idle) {
    return finalized(List.of(idle).stream().map(BareFacts::snapshot).toList());
  }

  private static List<Address> finalized(List<Snapshot> snapshots) {
    Network network = new Network(1, false, false);
    snapshots.forEach(network::put);
    return network.settle();
  }
}
