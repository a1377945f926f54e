package io.drl.vertx.impl.detection;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.protocol.Facts;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's worked examples, played with the shipping rules. */
class PaperFiguresTest {
  private final Stage stage = new Stage();
  private final Facts root = stage.root(1);

  @Test
  void actorGraphHasOnlyFTerminated() {
    Facts a = stage.spawn(root, 1);
    Facts b = stage.spawn(a, 1);
    Facts f = stage.spawn(root, 1);
    Facts c = stage.spawn(f, 1);
    Facts e = stage.spawn(f, 1);
    Facts d = stage.spawn(e, 1);
    stage.tell(f, e, c);
    stage.drop(root, a, f);
    stage.deliverAll();
    stage.tell(f, c, e);
    stage.drop(f, c);

    // A is busy throughout, and C once it has the message, so they take no snapshots.
    assertThat(finalized(b, c, d, e, f)).containsExactly(f.address());
    stage.deliverAll();
    assertThat(finalized(b, d, e, f)).containsExactly(f.address());
    assertThat(finalized(b, c, d, e, f))
        .containsExactlyInAnyOrder(c.address(), d.address(), e.address(), f.address());
  }

  @Test
  void refobExampleIsFinalizedExactlyWhenNothingIsOnItsWay() {
    Facts a = stage.spawn(root, 1);
    stage.drop(root, a);
    stage.deliverAll();
    Facts c = stage.spawn(a, 1);
    Facts b = stage.spawn(a, 1);
    assertThat(finalized(a, b, c)).hasSize(3);

    stage.tell(a, b, c);
    assertThat(finalized(a, b, c)).containsExactly(a.address());
    stage.deliverAll();
    assertThat(finalized(a, b, c)).hasSize(3);

    a.sendInfo(Stage.ref(a, c));
    assertThat(finalized(a, b, c)).containsExactlyInAnyOrder(a.address(), b.address());
    stage.deliverAll();
    assertThat(finalized(a, c)).containsExactly(a.address());

    stage.drop(b, c);
    assertThat(finalized(a, b, c)).containsExactlyInAnyOrder(a.address(), b.address());
    stage.deliverAll();
    assertThat(finalized(a, c)).containsExactlyInAnyOrder(a.address(), c.address());
  }

  @Test
  void messageCountsThatAgreeByAccidentFinalizeNothing() {
    Facts a = stage.spawn(root, 1);
    Facts b = stage.spawn(a, 1);
    Facts c = stage.spawn(b, 1);
    stage.tell(root, a, a);
    stage.drop(root, a);
    stage.deliverAll();
    stage.tell(a, b, a);
    stage.deliverAll();
    List<Snapshot> ofB = new ArrayList<>(List.of(b.snapshot()));
    List<Snapshot> ofC = new ArrayList<>(List.of(c.snapshot()));
    Runnable cut =
        () -> {
          ofB.add(b.snapshot());
          ofC.add(c.snapshot());
        };

    // The Info overtakes the message, so C has counted one, and B once had sent one.
    stage.tell(b, c);
    cut.run();
    stage.tell(b, a, c);
    b.sendInfo(Stage.ref(b, c));
    stage.deliver(2);
    cut.run();
    stage.deliverAll();
    cut.run();

    // The counts go back to nothing, and then reach two again on a new refob.
    stage.tell(a, b);
    stage.drop(b, c);
    stage.deliverAll();
    cut.run();
    stage.tell(a, b, c);
    stage.deliverAll();
    stage.tell(b, c);
    stage.tell(b, c);
    stage.deliverAll();
    cut.run();

    // A has been busy until now.
    int last = ofB.size() - 1;
    for (int i = 0; i <= last; i++) {
      for (int j = 0; j <= last; j++) {
        assertThat(finalized(List.of(a.snapshot(), ofB.get(i), ofC.get(j))).contains(c.address()))
            .as("B at cut %d, C at cut %d", i, j)
            .isEqualTo(i == last && j == last);
      }
    }
  }

  @Test
  void chainLeadsToARefobThatItsTargetHasNotHeardOf() {
    Facts a1 = stage.spawn(root, 1);
    Facts a2 = stage.spawn(a1, 1);
    Facts a3 = stage.spawn(a2, 1);
    Facts b = stage.spawn(a1, 1);
    stage.tell(a1, a2, b);
    stage.deliverAll();
    stage.tell(a2, a3, b);
    assertThat(why(b, a1, a2, b)).isEqualTo(new Reason(Reason.Kind.OWNER_ABSENT, a3.address()));

    stage.drop(root, a1);
    stage.deliver(1);
    a2.sendInfo(Stage.ref(a2, b));
    assertThat(finalized(a1, a2, a3, b)).containsExactlyInAnyOrder(a1.address(), a2.address());
    stage.deliver(1);
    assertThat(finalized(a1, a2, a3, b)).containsExactlyInAnyOrder(a1.address(), a2.address());
    stage.deliverAll();
    assertThat(finalized(a1, a2, b)).doesNotContain(b.address());
    assertThat(finalized(a1, a2, a3, b)).hasSize(4);
  }

  @Test
  void aStaleSnapshotDelaysOnlyTheHeuristic() {
    Facts user = stage.spawn(root, 1);
    Facts target = stage.spawn(user, 1);
    Facts other = stage.spawn(user, 1);
    stage.tell(user, other, target);
    stage.deliverAll();
    Snapshot stale = user.snapshot();
    stage.drop(user, target);
    stage.drop(other, target);
    stage.deliverAll();

    for (boolean heuristic : new boolean[] {false, true}) {
      Aggregator aggregator = new Network(1, heuristic, false).node(1);
      List.of(stale, other.snapshot(), target.snapshot()).forEach(aggregator::put);
      assertThat(aggregator.detect()).hasSize(heuristic ? 0 : 1);
      aggregator.put(user.snapshot());
      assertThat(aggregator.detect()).hasSize(heuristic ? 1 : 0);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyReceptionistAboveAnActorMustBeFinalized(boolean parentForm) {
    Facts user = stage.spawn(stage.root(2), 2);
    Facts dead = stage.spawn(user, 1);
    Facts used = stage.spawn(user, 1);
    Facts partner = stage.spawn(user, 2);
    Facts shared = stage.spawn(user, 1);
    stage.tell(user, dead, partner, shared);
    stage.tell(user, partner, dead);
    stage.tell(user, used, shared);
    stage.drop(user, dead, partner, shared);
    Network network = new Network(2, false, parentForm);

    assertThat(collect(network)).containsExactlyInAnyOrder(dead.address(), partner.address());
    assertThat(network.node(1).why(shared.address()))
        .isEqualTo(new Reason(Reason.Kind.OWNER_ALIVE, used.address()));
    assertThat(network.node(1).why(used.address()))
        .isEqualTo(new Reason(Reason.Kind.OWNER_REMOTE, user.address()));

    stage.drop(user, used);
    assertThat(collect(network)).containsExactlyInAnyOrder(used.address(), shared.address());
  }

  private List<Address> collect(Network network) {
    List<Address> all = new ArrayList<>();
    while (true) {
      stage.deliverAll();
      stage.snapshots().forEach(network::put);
      List<Address> found = network.settle();
      if (found.isEmpty()) {
        return all;
      }
      found.forEach(stage::stop);
      all.addAll(found);
    }
  }

  private static Reason why(Facts actor, Facts... idle) {
    Aggregator aggregator = new Network(1, false, false).node(1);
    List.of(idle).forEach(facts -> aggregator.put(facts.snapshot()));
    return aggregator.why(actor.address());
  }

  private static List<Address> finalized(Facts... idle) {
    return finalized(List.of(idle).stream().map(Facts::snapshot).toList());
  }

  private static List<Address> finalized(List<Snapshot> snapshots) {
    Network network = new Network(1, false, false);
    snapshots.forEach(network::put);
    return network.settle();
  }
}
