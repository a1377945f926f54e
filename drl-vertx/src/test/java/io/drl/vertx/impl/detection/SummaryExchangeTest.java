package io.drl.vertx.impl.detection;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.detection.Aggregator.Verdict;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What aggregators send each other, and whom a partition or a loss delays. */
class SummaryExchangeTest {
  private final SnapshotBuilder builder = new SnapshotBuilder();
  private Network network;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nothingIsSentWhenNothingChanges(boolean parentForm) {
    start(3, parentForm);
    List<SnapshotBuilder.Actor> ring = liveRing(30, 3);
    assertThat(network.factsSent()).isPositive();
    network.sent.clear();

    ring.forEach(this::put);
    network.heal();
    network.withdraw(ring.get(4).address);
    assertThat(network.node(2).detect()).isEmpty();
    put(ring.get(4));
    network.settle();

    assertThat(network.sent).isEmpty();
  }

  @Test
  void whatRootsKeepStaysOutOfTheSummary() {
    start(2, false);
    SnapshotBuilder.Actor remote = builder.actor(1);
    for (int i = 0; i < 100; i++) {
      List<SnapshotBuilder.Actor> chain = builder.chain(3, n -> 2);
      builder.hold(SnapshotBuilder.ROOT, chain.get(0));
      builder.link(remote, chain.get(1));
      builder.link(chain.get(2), remote);
      chain.forEach(this::put);
    }
    network.settle();

    assertThat(network.sent).isEmpty();
  }

  @Test
  void aLocalReasonTakesItsDependantsOutOfTheSummary() {
    start(2, false);
    List<SnapshotBuilder.Actor> chain = builder.chain(6, i -> i == 0 || i == 5 ? 1 : 2);
    chain.subList(1, 5).forEach(this::put);
    network.settle();
    assertThat(network.node(1).isEmpty()).isFalse();

    builder.hold(SnapshotBuilder.ROOT, chain.get(1));
    put(chain.get(1));
    network.settle();

    assertThat(network.node(1).isEmpty()).isTrue();
  }

  @Test
  void aSummaryIsLinearAndLeavesOutWhatLeadsNowhere() {
    start(2, false);
    int border = 500;
    SnapshotBuilder.Actor remote = builder.actor(1);
    SnapshotBuilder.Actor middle = builder.actor(2);
    for (int i = 0; i < border; i++) {
      SnapshotBuilder.Actor in = builder.actor(2);
      SnapshotBuilder.Actor out = builder.actor(2);
      SnapshotBuilder.Actor leaf = builder.actor(2);
      builder.link(remote, in);
      builder.link(in, middle);
      builder.link(middle, out);
      builder.link(middle, leaf);
      builder.link(out, remote);
      List.of(in, out, leaf).forEach(this::put);
    }
    put(middle);
    network.settle();

    // Each of the two sides has a member, a refob across the border and an inner one.
    assertThat(network.factsSent()).isEqualTo(6 * border + 1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLargeActorGoesInPartsThatApplyTogetherAndChangesByTheFact(boolean parentForm) {
    start(2, parentForm);
    SnapshotBuilder.Actor hub = builder.actor(2);
    SnapshotBuilder.Actor other = builder.actor(1);
    Refob one = builder.link(other, hub);
    builder.link(hub, other);
    for (int i = 0; i < 3 * Change.PART_WEIGHT; i++) {
      builder.link(other, hub);
      if (i == Change.PART_WEIGHT) {
        // The only thing that keeps the pair, in neither the first part nor the last.
        hub.setReceived(builder.link(other, hub), 1);
      }
    }
    put(other);
    put(hub);
    network.step(1);
    network.step(2);
    while (network.deliver(2, 1)) {
      assertThat(network.step(1)).isEmpty();
    }
    assertThat(network.settle()).isEmpty();
    assertThat(network.parts())
        .hasSizeGreaterThan(3)
        .allMatch(part -> part.facts().size() <= Change.PART_WEIGHT);
    network.sent.clear();

    hub.setReceived(one, 5);
    put(hub);
    network.settle();

    assertThat(network.factsSent()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anActorThatWakesAboveALargeSummaryCostsLittle(boolean parentForm) {
    start(2, parentForm);
    List<SnapshotBuilder.Actor> chain = builder.chain(10_000, i -> i == 0 || i == 9_999 ? 1 : 2);
    chain.subList(1, 10_000).forEach(this::put);
    network.settle();
    network.sent.clear();
    long before = network.work();

    for (int i = 0; i < 10; i++) {
      network.withdraw(chain.get(1).address);
      assertThat(network.settle()).isEmpty();
      put(chain.get(1));
      assertThat(network.settle()).isEmpty();
    }

    assertThat(network.factsSent() / 20).isLessThan(100);
    assertThat((network.work() - before) / 20).isLessThan(1000);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLiveActorThatIsTooLargeToLeaveTheSummaryIsPinnedInIt(boolean parentForm) {
    start(2, parentForm);
    SnapshotBuilder.Actor hub = builder.actor(2);
    SnapshotBuilder.Actor other = builder.actor(1);
    for (int i = 0; i < 200; i++) {
      builder.link(other, hub);
      builder.link(hub, other);
    }
    put(hub);
    network.settle();
    network.sent.clear();

    Refob held = builder.hold(SnapshotBuilder.ROOT, hub);
    put(hub);
    network.settle();
    assertThat(network.factsSent()).isEqualTo(1);
    put(other);
    assertThat(network.settle()).isEmpty();

    hub.forget(held);
    put(hub);
    assertThat(network.settle()).isNotEmpty();
  }

  @Test
  void theExiledSetIsSentOnce() {
    start(2, false);
    NodeSet exiled = NodeSet.of(LongStream.range(100, 3100).toArray());
    List<SnapshotBuilder.Actor> ring = builder.ring(200, i -> 1 + i % 2);
    ring.forEach(actor -> actor.exiled = exiled);
    ring.stream().filter(actor -> actor.address.node() == 2).forEach(this::put);
    network.settle();

    assertThat(network.parts().stream().flatMap(part -> part.facts().stream()))
        .filteredOn(Gossip.Exile.class::isInstance)
        .hasSize(1);
  }

  @Test
  void aChangeReachesEachOfManyNodesOnceThroughFewPeers() {
    int nodes = 64;
    start(nodes, false);
    SnapshotBuilder.Actor actor = liveRing(nodes, nodes).get(40);
    assertThat(network.sent.stream().collect(Collectors.groupingBy(Network.Sent::from)).values())
        .allMatch(sent -> sent.stream().map(Network.Sent::to).distinct().count() <= 5);
    network.sent.clear();

    actor.setSent(actor.outbound.get(0).refob(), 1);
    put(actor);
    network.settle();

    assertThat(network.sent.stream().map(Network.Sent::to))
        .hasSize(nodes - 1)
        .doesNotHaveDuplicates();
    assertThat(network.factsSent()).isEqualTo(nodes - 1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPartitionDelaysOnlyTheGarbageThatSpansIt(boolean parentForm) {
    start(8, parentForm);
    network.isolate(1, 2, 3, 5);
    network.isolate(4, 6, 7, 8);
    List<SnapshotBuilder.Actor> spanning = cycle(3, 4);
    List<SnapshotBuilder.Actor> withParent = cycle(3, 5);
    List<SnapshotBuilder.Actor> without = cycle(6, 7, 8);
    List<SnapshotBuilder.Actor> local = cycle(4, 4);

    assertThat(network.settle())
        .containsAnyElementsOf(addresses(withParent))
        .containsAnyElementsOf(addresses(without))
        .containsAll(addresses(local))
        .doesNotContainAnyElementsOf(addresses(spanning));
    network.heal();
    assertThat(network.settle()).containsAnyElementsOf(addresses(spanning));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneCutLinkDelaysNoOtherPair(boolean parentForm) {
    NodeSet all = NodeSet.of(LongStream.rangeClosed(1, 7).toArray());
    for (long a = 1; a <= 7; a++) {
      for (long b = a + 1; b <= 7; b++) {
        start(7, parentForm);
        network.view(a, all.minus(NodeSet.of(b)));
        network.view(b, all.minus(NodeSet.of(a)));
        for (long c = 1; c <= 7; c++) {
          for (long d = c + 1; d <= 7; d++) {
            if (c != a || d != b) {
              List<Address> cycle = addresses(cycle(c, d));
              assertThat(network.settle())
                  .as("cut %d-%d, cycle %d-%d", a, b, c, d)
                  .containsAnyElementsOf(cycle);
            }
          }
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void fencingDropsASummaryAndWritesNothingOff(boolean parentForm) {
    start(3, parentForm);
    List<SnapshotBuilder.Actor> ring = builder.ring(2, i -> i == 0 ? 1 : 3);
    SnapshotBuilder.Actor survivor = ring.get(0);
    put(ring.get(1));
    network.settle();
    network.node(1).fenced(NodeSet.of(3));
    assertThat(network.node(1).isEmpty()).isTrue();

    // Neither from the lost node itself, nor relayed.
    ring.get(1).exiled = NodeSet.of(9);
    put(ring.get(1));
    network.settle();
    Gossip.Part last = network.parts().get(network.parts().size() - 1);
    network.node(1).receive(2, new Gossip.Part(3, 0, 99, last.facts(), List.of(), true));
    assertThat(network.node(1).isEmpty()).isTrue();
    put(survivor);
    assertThat(network.settle()).isEmpty();

    survivor.exiled = NodeSet.of(3);
    put(survivor);
    assertThat(network.settle()).containsExactly(survivor.address);
  }

  @Test
  void aParentsAnswerAboutAnotherSnapshotIsIgnored() {
    start(2, true);
    SnapshotBuilder.Actor actor = builder.actor(2);
    builder.hold(new Address(1, 2), actor);
    put(actor);

    network.node(2).receive(1, finalized(actor.address, 1));
    assertThat(network.node(2).detect()).isEmpty();
    network.node(2).receive(1, finalized(actor.address, 0));
    assertThat(network.node(2).detect()).containsExactly(new Verdict(actor.address, 0));
  }

  @Test
  void anAnswerThatFindsTheSnapshotWithdrawnIsGivenAgain() {
    start(3, true);
    SnapshotBuilder.Actor late = cycle(2, 3).get(0);
    for (long child = 2; child <= 3; child++) {
      network.step(child);
      network.deliver(child, 1);
    }
    network.step(1);
    network.withdraw(late.address);
    assertThat(network.deliver(1, 2)).isTrue();
    assertThat(network.node(2).detect()).isEmpty();
    put(late);

    // Node 3 stays silent, as if its releases were slow.
    network.isolate(1, 2);
    network.isolate(3);
    assertThat(network.settle()).containsExactly(late.address);
  }

  private static Gossip finalized(Address actor, long handled) {
    return new Gossip.Finalized(List.of(new Gossip.Receptionist(actor, handled)));
  }

  private void start(int nodes, boolean parentForm) {
    network = new Network(nodes, false, parentForm);
    network.settle();
    network.sent.clear();
  }

  private List<SnapshotBuilder.Actor> liveRing(int length, int nodes) {
    List<SnapshotBuilder.Actor> ring = builder.ring(length, i -> 1 + i % nodes);
    builder.hold(SnapshotBuilder.ROOT, ring.get(0));
    ring.forEach(this::put);
    assertThat(network.settle()).isEmpty();
    return ring;
  }

  /** One verdict is enough to end such a cycle: its releases do the rest. */
  private List<SnapshotBuilder.Actor> cycle(long... nodes) {
    List<SnapshotBuilder.Actor> ring = builder.ring(nodes.length, i -> nodes[i]);
    ring.forEach(this::put);
    return ring;
  }

  private static List<Address> addresses(List<SnapshotBuilder.Actor> actors) {
    return actors.stream().map(actor -> actor.address).toList();
  }

  private void put(SnapshotBuilder.Actor actor) {
    network.put(actor.snapshot());
  }
}
