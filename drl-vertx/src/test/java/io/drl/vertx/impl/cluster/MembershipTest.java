package io.drl.vertx.impl.cluster;

import static io.drl.vertx.impl.cluster.InstantCluster.GRACE;
import static io.drl.vertx.impl.cluster.InstantCluster.HEARTBEAT;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.impl.cluster.InstantCluster.Player;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Who joins, who is lost and why, and who is put out. */
class MembershipTest {
  private InstantCluster cluster;
  private Player a;
  private Player b;
  private Player c;

  MembershipTest() {
    start(true);
  }

  private void start(boolean recovery) {
    cluster = new InstantCluster(recovery);
    a = cluster.open("a");
    b = cluster.open("b");
    c = cluster.open("c");
    cluster.pass(HEARTBEAT);
    List.of(a, b, c).forEach(player -> player.events.clear());
  }

  private void crash(Player player) {
    cluster.players.remove(player.id);
    cluster.listed.remove(player.id);
  }

  @Test
  void aClaimOfANamePassesOverSilentMembersUnlessThisNodeHasJustBeenPaused() {
    for (boolean paused : List.of(false, true)) {
      InstantCluster two = new InstantCluster(true);
      Player claimer = two.open("claimer");
      Player silent = two.open("silent");
      two.pass(InstantCluster.HEARTBEAT);
      long now = two.now + (paused ? 20 * InstantCluster.HEARTBEAT : 0);

      for (int beat = 0; beat < 5; beat++) {
        claimer.member.flush(now += InstantCluster.HEARTBEAT);
      }

      assertThat(claimer.member.membership(true).joined()).containsExactly(silent.node);
      assertThat(claimer.member.membership(false).joined()).hasSize(paused ? 1 : 0);
    }
  }

  @Test
  void aJoinerIsReadyAsSoonAsEveryListedNodeHasAnswered() {
    assertThat(cluster.open("d").events)
        .containsExactly("joined a", "joined b", "joined c", "ready");
  }

  @Test
  void aListedNodeWithoutASystemBlocksNeitherJoinsNorBarriersAndMayOpenOneLater() {
    cluster.listed.add("plain");
    Player d = cluster.open("d");
    a.member.declareLost(c.node);
    cluster.pass(2 * HEARTBEAT);
    assertThat(d.events).contains("ready");
    assertThat(d.purged).isEqualTo(NodeSet.of(c.node));

    cluster.open("plain");
    assertThat(d.events).contains("joined plain");
  }

  @Test
  void aNodeIsLostOnceItIsDroppedAndHasBeenSilentForTheGrace() {
    crash(c);
    cluster.pass(GRACE - HEARTBEAT);
    assertThat(a.events).isEmpty();

    cluster.pass(2 * HEARTBEAT);
    assertThat(a.events).containsExactly("lost c CRASHED");
    assertThat(b.purged).isEqualTo(NodeSet.of(c.node));
  }

  @Test
  void neitherSilenceNorBeingDroppedIsEnoughAlone() {
    cluster.isolate("c");
    cluster.listed.remove("b");
    cluster.pass(3 * GRACE);

    assertThat(a.events).isEmpty();
  }

  @Test
  void aListFromBeforeANodeJoinedDoesNotDropIt() {
    a.receive(new Frame.Probe(99, "d"));
    for (int beats = 0; beats < 2 * GRACE / HEARTBEAT; beats++) {
      cluster.now += HEARTBEAT;
      a.flush();
    }
    assertThat(a.member.isLost(99)).isFalse();

    cluster.pass(HEARTBEAT);
    assertThat(a.member.isLost(99)).isTrue();
  }

  @Test
  void aNodeDoesNotHoldItsOwnPauseAgainstItsPeers() {
    cluster.now += 3 * GRACE;
    a.member.listed(List.of("a"), cluster.now);
    a.flush();

    assertThat(a.events).isEmpty();
  }

  @Test
  void withRecoveryOffOnlyADeclarationLosesASilentNode() {
    start(false);
    crash(c);
    cluster.pass(3 * GRACE);
    assertThat(b.events).isEmpty();

    a.member.declareLost(c.node);
    cluster.pass(0);
    assertThat(b.events).containsExactly("lost c DECLARED");
  }

  @Test
  void aNodeThatClosesGetsItsLastMessagesToEveryoneAndNeedsNoGrace() {
    cluster.cut = (from, to) -> from.equals("c") && to.equals("b");
    Envelope last = c.tell(b.node, 1);
    c.member.leave(cluster.now);
    cluster.pass(HEARTBEAT / 2);
    cluster.heal();
    cluster.pass(HEARTBEAT / 2);

    assertThat(b.delivered).containsExactly(last);
    assertThat(a.events).containsExactly("lost c CLOSED");
    assertThat(a.purged).isEqualTo(NodeSet.of(c.node));
    assertThat(c.events).containsExactly("left");
    assertThat(c.member.nextTick()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void allNodesCloseAtOnceWithoutWaiting() {
    List.of(a, b, c).forEach(player -> player.member.leave(cluster.now));
    cluster.pass(0);

    assertThat(List.of(a, b, c)).allMatch(player -> player.events.equals(List.of("left")));
  }

  @Test
  void aNodeThatClosesInAPartitionLeavesInTimeAndIsFoundOutLater() {
    cluster.isolate("c");
    c.tell(a.node, 1);
    c.member.leave(cluster.now);
    cluster.pass(4 * HEARTBEAT);
    assertThat(c.events).containsExactly("dropped after transmission", "left");

    cluster.heal();
    cluster.pass(HEARTBEAT);
    assertThat(a.events).containsExactly("lost c CLOSED");
  }

  @Test
  void aRestartProvesTheOldIncarnationLostAndGetsNoneOfItsMessages() {
    a.tell(c.node, 1);
    Player again = cluster.open("c");

    assertThat(a.events).contains("lost c RESTARTED", "joined c");
    assertThat(again.delivered).isEmpty();
    assertThat(again.member.members()).isEqualTo(NodeSet.of(a.node, b.node, again.node));
  }

  @Test
  void aLateFrameFromAnUnknownEarlierIncarnationDoesNotCondemnTheRunningOne() {
    a.receive(new Frame.Probe(99, "c"));
    cluster.pass(HEARTBEAT);

    assertThat(b.purged).isEqualTo(NodeSet.of(99));
    assertThat(a.member.members()).isEqualTo(NodeSet.of(a.node, b.node, c.node));
  }

  @Test
  void aFencedNodeFindsOutCarriesOnAloneAndRejoinsAsANewIncarnation() {
    a.member.declareLost(c.node);
    c.tell(a.node, 1);
    cluster.pass(3 * HEARTBEAT);
    assertThat(c.events).contains("lost a SPLIT", "lost b SPLIT").containsOnlyOnce("fenced");
    assertThat(c.purged).isEqualTo(NodeSet.of(a.node, b.node));
    assertThat(a.delivered).isEmpty();
    assertThat(a.events).containsExactly("lost c DECLARED");

    Player again = cluster.open("c");
    assertThat(a.member.members()).isEqualTo(NodeSet.of(a.node, b.node, again.node));
  }

  @Test
  void aNodeThatGivesUpOnAllOthersDoesNotScatterThem() {
    a.member.declareLost(b.node);
    a.member.declareLost(c.node);
    cluster.pass(3 * HEARTBEAT);

    assertThat(b.member.members()).isEqualTo(NodeSet.of(b.node, c.node));
    assertThat(b.events).containsExactly("lost a SPLIT");
    assertThat(a.events).contains("fenced");
  }

  @Test
  void afterASplitBrainHealsOnlyTheSmallerSideIsPutOutAndJoinersAvoidIt() {
    cluster.isolate("a");
    cluster.listed.clear();
    cluster.pass(2 * GRACE);
    cluster.heal();
    cluster.listed.addAll(List.of("a", "b", "c"));
    cluster.pass(2 * HEARTBEAT);
    assertThat(a.events).containsOnlyOnce("fenced");
    assertThat(b.events).containsExactly("lost a CRASHED");

    Player d = cluster.open("d");
    assertThat(d.member.members()).isEqualTo(NodeSet.of(b.node, c.node, d.node));
    assertThat(d.events).contains("ready").doesNotContain("fenced");
  }

  @Test
  void twoNodesThatFenceEachOtherLeaveTheThirdWithOneOfThem() {
    a.member.declareLost(b.node);
    b.member.declareLost(a.node);
    cluster.pass(3 * HEARTBEAT);

    assertThat(c.member.members()).isEqualTo(NodeSet.of(a.node, c.node));
    assertThat(b.events).contains("fenced");
  }

  @Test
  void aRecoveryAfterThousandsOfRestartsNamesOnlyTheLatestLoss() {
    for (int i = 0; i < 2_000; i++) {
      cluster.sent.clear();
      cluster.open("c");
    }

    assertThat(b.purged.size()).isEqualTo(2_000);
    assertThat(cluster.sent)
        .filteredOn(sent -> sent.frame().from() == a.node && sent.to().equals("b"))
        .flatMap(sent -> ((Frame.Data) sent.frame()).items())
        .filteredOn(Item.Fence.class::isInstance)
        .map(item -> ((Item.Fence) item).nodes().size())
        .containsExactly(1);
  }
}
