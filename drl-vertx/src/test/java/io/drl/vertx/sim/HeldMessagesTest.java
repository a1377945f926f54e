package io.drl.vertx.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Node 2 has joined without hearing node 0, and node 1 sends it a reference to an actor there. */
class HeldMessagesTest {
  private final Script s = new Script(2);
  private Actor unheard;
  private Actor inbox;

  @BeforeEach
  void join() {
    unheard = s.spawn(s.root(1), 0);
    s.world.open(2, 1);
    s.cut(0, 2, true);
    s.network.list(2, 1, true);
    s.pass(Script.HEARTBEAT);
    Ref spawner = s.root(1).reach(s.root(2));
    s.root(1).ask(spawner, List.of(), s.node(2)::serveSpawn);
    s.pass(Script.HEARTBEAT);
    inbox = s.node(2).application().get(1);
  }

  @Test
  void onlyLaterMessagesOfTheSameSenderAndTargetWait() {
    Actor other = s.spawn(s.root(1), 1);
    s.tell(s.root(1), other, inbox);
    s.node(1).runAll();
    s.tell(s.root(1), inbox, unheard);
    s.tell(s.root(1), inbox);
    s.tell(s.root(1), s.root(2));
    s.tell(other, inbox);
    long before = s.root(2).facts.handled();
    s.pass(Script.HEARTBEAT);

    assertThat(inbox.facts.handled()).as("from the other sender").isOne();
    assertThat(s.root(2).facts.handled()).isEqualTo(before + 1);
    s.cut(0, 2, false);
    s.pass(3 * Script.HEARTBEAT);
    assertThat(inbox.facts.handled()).isEqualTo(3);
    s.world.drain();
  }

  @Test
  void theyAreDeadLettersIfTheirSenderCloses() {
    s.tell(s.root(1), inbox, unheard);
    s.tell(s.root(1), inbox);
    List<MessageRecord> sent =
        List.of(s.root(1).latestRecords.get(inbox).previous, s.root(1).latestRecords.get(inbox));
    s.node(1).close();
    s.pass(5 * Script.HEARTBEAT);

    assertThat(sent)
        .allMatch(message -> message.reported && message.stage == MessageRecord.Stage.ON_LINK);
    s.world.drain();
  }

  /** The message goes along a refob that a lost node made, whose Release has passed the message. */
  @Test
  void theirTargetOutlivesARecovery() {
    s.world.open(3, 1);
    s.network.list(3, 1, true);
    s.pass(2 * Script.HEARTBEAT);
    s.tell(s.root(1), s.root(3), inbox);
    s.drop(s.root(1), inbox);
    s.pass(Script.HEARTBEAT);
    s.tell(s.root(3), s.root(1), inbox);
    s.pass(Script.HEARTBEAT);

    s.tell(s.root(1), inbox, unheard);
    s.drop(s.root(1), inbox);
    s.lose(3);
    s.declare(2, 3);
    s.pass(2 * Script.HEARTBEAT);
    assertThat(inbox.stopped).isFalse();

    // Node 0's Hello frees the message, and its marker completes the barrier.
    s.cut(0, 2, false);
    s.pass(3 * Script.HEARTBEAT);
    assertThat(inbox.facts.handled()).isOne();
    s.world.drain();
  }
}
