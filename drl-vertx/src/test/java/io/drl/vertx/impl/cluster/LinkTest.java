package io.drl.vertx.impl.cluster;

import static io.drl.vertx.impl.cluster.InstantCluster.BUFFER;
import static io.drl.vertx.impl.cluster.InstantCluster.GRACE;
import static io.drl.vertx.impl.cluster.InstantCluster.HEARTBEAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.WireFormat;
import io.drl.vertx.impl.cluster.InstantCluster.Player;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What one link promises: once and in order, bounded frames, a bounded buffer, quiet at rest. */
class LinkTest {
  private final InstantCluster cluster = new InstantCluster(true);
  private final Player a = cluster.open("a");
  private final Player b = cluster.open("b");

  private List<Frame.Data> framesFromA() {
    return cluster.sent.stream()
        .filter(sent -> sent.frame().from() == a.node)
        .map(sent -> (Frame.Data) sent.frame())
        .toList();
  }

  private void startRecording() {
    cluster.pass(HEARTBEAT);
    cluster.sent.clear();
    a.events.clear();
  }

  @Test
  void aStreamLongerThanTheWindowSurvivesLossOnceAndInOrder() {
    Random random = new Random(1);
    cluster.cut = (from, to) -> random.nextInt(5) == 0;
    List<Envelope> told = new ArrayList<>();
    for (int i = 0; i < 3 * LinkSender.WINDOW_FRAMES; i++) {
      told.add(a.tell(b.node, i));
      a.flush();
    }
    cluster.pass(60 * HEARTBEAT);

    assertThat(b.delivered).isEqualTo(told);
    assertThat(a.member.buffered(b.node)).isZero();
    assertThat(a.member.traffic().retransmissions()).isPositive();
  }

  @Test
  void framesAreBoundedAndALargerMessageGoesAlone() {
    startRecording();
    for (int i = 0; i < 10; i++) {
      a.tell(b.node, PendingFrame.MOST_BYTES / 5 - 200);
    }
    a.tell(b.node, 2 * PendingFrame.MOST_BYTES);
    a.tell(b.node, 1);
    cluster.pass(0);

    assertThat(framesFromA()).map(frame -> frame.items().size()).containsExactly(5, 5, 1, 1);
    assertThat(a.member.buffered(b.node)).isLessThan(PendingFrame.MOST_BYTES);
  }

  @Test
  void atRestThereIsOneEmptyFramePerHeartbeat() {
    startRecording();
    cluster.pass(10 * HEARTBEAT);

    assertThat(framesFromA()).hasSize(10).allMatch(frame -> frame.items().isEmpty());
  }

  @Test
  void aSilentPeerCostsOneRetransmissionPerHeartbeatAndBecomesUnreachable() {
    cluster.isolate("b");
    for (int i = 0; i < 100; i++) {
      a.tell(b.node, 1);
      a.flush();
    }
    cluster.pass(5 * HEARTBEAT);
    startRecording();
    cluster.pass(10 * HEARTBEAT);

    assertThat(framesFromA()).hasSize(10);
    assertThat(a.reachable).isEqualTo(NodeSet.EMPTY);
    cluster.heal();
    cluster.pass(HEARTBEAT);
    assertThat(b.delivered).hasSize(100);
    assertThat(a.reachable).isEqualTo(NodeSet.of(b.node));
  }

  @Test
  void aSlowPeerCostsOneRetransmissionAndNotAWindow() {
    startRecording();
    cluster.isolate("b");
    for (int i = 0; i < 100; i++) {
      a.tell(b.node, 1);
      a.flush();
    }
    List<Frame.Data> delayed = framesFromA();
    cluster.pass(HEARTBEAT / 4);
    assertThat(a.member.traffic().retransmissions()).isEqualTo(1);

    cluster.heal();
    for (Frame.Data frame : delayed) {
      b.receive(frame);
      cluster.pass(3);
    }
    cluster.pass(HEARTBEAT);

    assertThat(b.delivered).hasSize(100);
    assertThat(a.member.traffic().retransmissions()).isEqualTo(1);
  }

  @Test
  void aFullBufferIsReportedAndStillTakesControlMessages() {
    startRecording();
    cluster.isolate("b");
    a.tell(b.node, BUFFER);
    cluster.pass(HEARTBEAT);
    assertThat(a.events).containsExactly("full");

    a.member.send(new Envelope.Watch(new Address(b.node, 2), new Address(a.node, 1)));
    cluster.heal();
    cluster.pass(2 * HEARTBEAT);
    assertThat(a.events).containsExactly("full", "room");
    assertThat(b.delivered).hasSize(2);
  }

  @Test
  void aLossGivesBackTheBufferAndSaysWhatWasTransmitted() {
    startRecording();
    cluster.isolate("b");
    a.tell(b.node, 1);
    a.flush();
    a.tell(b.node, 1);
    a.member.declareLost(b.node);
    a.tell(b.node, 1);
    Address watched = new Address(b.node, 2);
    Address watcher = new Address(a.node, 1);
    a.member.send(new Envelope.Watch(watched, watcher));

    assertThat(a.events)
        .containsExactly("lost b DECLARED", "dropped after transmission", "dropped", "dropped");
    assertThat(a.delivered).containsExactly(new Envelope.Stopped(watcher, watched, "NODE_LOST"));
    assertThat(a.member.buffered(b.node)).isZero();
  }

  @Test
  void aMessageForANodeNotYetHeardWaitsForTheLink() {
    Envelope early = a.tell(b.node + 1, 1);
    cluster.pass(HEARTBEAT);

    assertThat(cluster.open("c").delivered).containsExactly(early);
  }

  @Test
  void aMessageForANodeNeverHeardIsGivenBackAfterTheGrace() {
    startRecording();
    a.tell(99, 1);
    cluster.pass(GRACE - HEARTBEAT);
    assertThat(a.events).isEmpty();

    cluster.pass(2 * HEARTBEAT);
    assertThat(a.events).containsExactly("dropped");
    assertThat(a.member.isLost(99)).isFalse();
  }

  @Test
  void anAcknowledgementOfFramesNeverSentIsIgnored() {
    cluster.isolate("b");
    Envelope message = a.tell(b.node, 1);
    a.flush();
    a.receive(new Frame.Data(b.node, "b", a.node, 1_000, 0, List.of()));
    cluster.heal();
    cluster.pass(HEARTBEAT);

    assertThat(b.delivered).containsExactly(message);
  }

  @Test
  void aNodeCannotSendToItselfOrDeclareItselfLost() {
    assertThatIllegalArgumentException().isThrownBy(() -> a.tell(a.node, 1));
    assertThatIllegalArgumentException().isThrownBy(() -> a.member.declareLost(a.node));
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 600})
  void aSlowLinkRepeatsLittle(int oneWay) {
    cluster.delay = oneWay;
    for (int i = 0; i < 50; i++) {
      a.tell(b.node, 1_000);
      cluster.pass(3L * oneWay + 100);
    }

    assertThat(b.delivered).hasSize(50);
    assertThat(a.member.traffic().retransmissions()).isBetween(1L, 5L);
  }

  @Test
  void eachMessageToANodeThatClosesIsDeliveredOrGivenBackButNotBoth() {
    cluster.delay = 5;
    int told = 0;
    for (; !a.member.isLost(b.node); told++) {
      a.tell(b.node, 1);
      if (told == 20) {
        b.member.leave(cluster.now);
      }
      cluster.pass(1);
    }

    long givenBack = a.events.stream().filter(event -> event.startsWith("dropped")).count();
    assertThat(b.delivered).isNotEmpty().hasSize(told - (int) givenBack);
  }

  @Test
  void eachPairSpeaksTheHighestFormatThatBothHave() {
    Player old =
        cluster.open("old", "old", new Settings(HEARTBEAT, InstantCluster.GRACE, true, 1 << 20, 1));
    startRecording();
    a.tell(old.node, 10);
    a.tell(b.node, 10);
    a.member.credit(old.node, new Address(a.node, 2), 10);
    cluster.pass(HEARTBEAT);

    assertThat(framesFromA())
        .allMatch(frame -> frame.format() == (frame.to() == old.node ? 1 : WireFormat.VERSION));
    assertThat(framesFromA())
        .flatMap(Frame.Data::items)
        .hasSize(2)
        .allMatch(Item.Mail.class::isInstance);
    assertThat(a.credit)
        .as("only format 1 takes arrival for credit")
        .isEqualTo(ClusterMember.weigh((Envelope.App) old.delivered.get(0)));
  }

  @Test
  void aPeerWithALongerHeartbeatIntervalStaysReachable() {
    Player calm =
        cluster.open(
            "calm", "calm", new Settings(20 * HEARTBEAT, InstantCluster.GRACE, true, 1 << 20));
    for (int i = 0; i < 50; i++) {
      cluster.pass(HEARTBEAT);
      assertThat(a.reachable.contains(calm.node)).isTrue();
    }
  }
}
