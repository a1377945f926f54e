package io.drl.vertx.impl.cluster;

import static io.drl.vertx.impl.cluster.Stage.GRACE;
import static io.drl.vertx.impl.cluster.Stage.HEARTBEAT;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.impl.cluster.Stage.Player;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Who joins, who is lost and why, and who is put out. */
class MembershipTest {
  private Stage stage;
  private Player a;
  private Player b;
  private Player c;

  MembershipTest() {
    start(true);
  }

  private void start(boolean recovery) {
    stage = new Stage(recovery);
    a = stage.open("a");
    b = stage.open("b");
    c = stage.open("c");
    stage.pass(HEARTBEAT);
    List.of(a, b, c).forEach(player -> player.events.clear());
  }

  private void crash(Player player) {
    stage.players.remove(player.id);
    stage.listed.remove(player.id);
  }

  @Test
  void aJoinerIsReadyAsSoonAsEveryListedNodeHasAnswered() {
    assertThat(stage.open("d").events).containsExactly("joined a", "joined b", "joined c", "ready");
  }

  @Test
  void aListedNodeWithoutASystemBlocksNeitherJoinsNorBarriersAndMayOpenOneLater() {
    stage.listed.add("plain");
    Player d = stage.open("d");
    a.member.declareLost(c.node);
    stage.pass(2 * HEARTBEAT);
    assertThat(d.events).contains("ready");
    assertThat(d.purged).isEqualTo(NodeSet.of(c.node));

    stage.open("plain");
    assertThat(d.events).contains("joined plain");
  }

  @Test
  void aNodeIsLostOnceItIsDroppedAndHasBeenSilentForTheGrace() {
    crash(c);
    stage.pass(GRACE - HEARTBEAT);
    assertThat(a.events).isEmpty();

    stage.pass(2 * HEARTBEAT);
    assertThat(a.events).containsExactly("lost c CRASHED");
    assertThat(b.purged).isEqualTo(NodeSet.of(c.node));
  }

  @Test
  void neitherSilenceNorBeingDroppedIsEnoughAlone() {
    stage.isolate("c");
    stage.listed.remove("b");
    stage.pass(3 * GRACE);

    assertThat(a.events).isEmpty();
  }

  @Test
  void aListFromBeforeANodeJoinedDoesNotDropIt() {
    a.receive(new Frame.Probe(99, "d"));
    for (int beats = 0; beats < 2 * GRACE / HEARTBEAT; beats++) {
      stage.now += HEARTBEAT;
      a.flush();
    }
    assertThat(a.member.isLost(99)).isFalse();

    stage.pass(HEARTBEAT);
    assertThat(a.member.isLost(99)).isTrue();
  }

  @Test
  void aNodeDoesNotHoldItsOwnPauseAgainstItsPeers() {
    stage.now += 3 * GRACE;
    a.member.listed(List.of("a"), stage.now);
    a.flush();

    assertThat(a.events).isEmpty();
  }

  @Test
  void withRecoveryOffOnlyADeclarationLosesASilentNode() {
    start(false);
    crash(c);
    stage.pass(3 * GRACE);
    assertThat(b.events).isEmpty();

    a.member.declareLost(c.node);
    stage.pass(0);
    assertThat(b.events).containsExactly("lost c DECLARED");
  }

  @Test
  void aNodeThatClosesGetsItsLastMessagesToEveryoneAndNeedsNoGrace() {
    stage.cut = (from, to) -> from.equals("c") && to.equals("b");
    Envelope last = c.tell(b.node, 1);
    c.member.leave(stage.now);
    stage.pass(HEARTBEAT / 2);
    stage.heal();
    stage.pass(HEARTBEAT / 2);

    assertThat(b.delivered).containsExactly(last);
    assertThat(a.events).containsExactly("lost c CLOSED");
    assertThat(a.purged).isEqualTo(NodeSet.of(c.node));
    assertThat(c.events).containsExactly("left");
    assertThat(c.member.nextTick()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void allNodesCloseAtOnceWithoutWaiting() {
    List.of(a, b, c).forEach(player -> player.member.leave(stage.now));
    stage.pass(0);

    assertThat(List.of(a, b, c)).allMatch(player -> player.events.equals(List.of("left")));
  }

  @Test
  void aNodeThatClosesInAPartitionLeavesInTimeAndIsFoundOutLater() {
    stage.isolate("c");
    c.tell(a.node, 1);
    c.member.leave(stage.now);
    stage.pass(4 * HEARTBEAT);
    assertThat(c.events).containsExactly("dropped after transmission", "left");

    stage.heal();
    stage.pass(HEARTBEAT);
    assertThat(a.events).containsExactly("lost c CLOSED");
  }

  @Test
  void aRestartProvesTheOldIncarnationLostAndGetsNoneOfItsMessages() {
    a.tell(c.node, 1);
    Player again = stage.open("c");

    assertThat(a.events).contains("lost c RESTARTED", "joined c");
    assertThat(again.delivered).isEmpty();
    assertThat(again.member.members()).isEqualTo(NodeSet.of(a.node, b.node, again.node));
  }

  @Test
  void aLateFrameFromAnUnknownEarlierIncarnationDoesNotCondemnTheRunningOne() {
    a.receive(new Frame.Probe(99, "c"));
    stage.pass(HEARTBEAT);

    assertThat(b.purged).isEqualTo(NodeSet.of(99));
    assertThat(a.member.members()).isEqualTo(NodeSet.of(a.node, b.node, c.node));
  }

  @Test
  void aFencedNodeFindsOutCarriesOnAloneAndRejoinsAsANewIncarnation() {
    a.member.declareLost(c.node);
    c.tell(a.node, 1);
    stage.pass(3 * HEARTBEAT);
    assertThat(c.events).contains("lost a SPLIT", "lost b SPLIT").containsOnlyOnce("fenced");
    assertThat(c.purged).isEqualTo(NodeSet.of(a.node, b.node));
    assertThat(a.delivered).isEmpty();
    assertThat(a.events).containsExactly("lost c DECLARED");

    Player again = stage.open("c");
    assertThat(a.member.members()).isEqualTo(NodeSet.of(a.node, b.node, again.node));
  }

  @Test
  void aNodeThatGivesUpOnAllOthersDoesNotScatterThem() {
    a.member.declareLost(b.node);
    a.member.declareLost(c.node);
    stage.pass(3 * HEARTBEAT);

    assertThat(b.member.members()).isEqualTo(NodeSet.of(b.node, c.node));
    assertThat(b.events).containsExactly("lost a SPLIT");
    assertThat(a.events).contains("fenced");
  }

  @Test
  void afterASplitBrainHealsOnlyTheSmallerSideIsPutOutAndJoinersAvoidIt() {
    stage.isolate("a");
    stage.listed.clear();
    stage.pass(2 * GRACE);
    stage.heal();
    stage.listed.addAll(List.of("a", "b", "c"));
    stage.pass(2 * HEARTBEAT);
    assertThat(a.events).containsOnlyOnce("fenced");
    assertThat(b.events).containsExactly("lost a CRASHED");

    Player d = stage.open("d");
    assertThat(d.member.members()).isEqualTo(NodeSet.of(b.node, c.node, d.node));
    assertThat(d.events).contains("ready").doesNotContain("fenced");
  }

  @Test
  void twoNodesThatFenceEachOtherLeaveTheThirdWithOneOfThem() {
    a.member.declareLost(b.node);
    b.member.declareLost(a.node);
    stage.pass(3 * HEARTBEAT);

    assertThat(c.member.members()).isEqualTo(NodeSet.of(a.node, c.node));
    assertThat(b.events).contains("fenced");
  }

  @Test
  void aRecoveryAfterThousandsOfRestartsNamesOnlyTheLatestLoss() {
    for (int i = 0; i < 2_000; i++) {
      stage.sent.clear();
      stage.open("c");
    }

    assertThat(b.purged.size()).isEqualTo(2_000);
    assertThat(stage.sent)
        .filteredOn(sent -> sent.frame().from() == a.node && sent.to().equals("b"))
        .flatMap(sent -> ((Frame.Data) sent.frame()).items())
        .filteredOn(Item.Fence.class::isInstance)
        .map(item -> ((Item.Fence) item).nodes().size())
        .containsExactly(1);
  }
}
