package io.drl.vertx.sim;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** Random executions of the shipping state machines, checked by the {@link Oracle}. */
class SimulatorTest {

  @Test
  void single() {
    Simulator.play(Scenario.SINGLE, 3_000);
  }

  @Test
  void reordered() {
    Simulator.play(Scenario.REORDERED, 5_000);
  }

  @Test
  void lossy() {
    Simulator.play(Scenario.LOSSY, 4_000);
  }

  @Test
  void faults() {
    Simulator.play(Scenario.FAULTS, 6_000);
  }

  @Test
  void shards() {
    Simulator.play(Scenario.SHARDS, 500);
  }

  @Test
  void shardFaults() {
    Simulator.play(Scenario.SHARD_FAULTS, 500);
  }

  /** A message came back while an earlier drain's answer was on its way, and was overtaken. */
  @Test
  void aRouteIsDrainedAgainWhenAMessageComesBackMeanwhile() {
    RunTotals totals = new RunTotals();
    Simulator.play(Scenario.SHARD_FAULTS, 44_758, totals);
    assertThat(totals.keyedReturned).isPositive();
  }

  /** A node closed while a slow link still had messages for it. */
  @Test
  void aClosingNodeWaitsForAMemberThatIsSlowButAnswers() {
    RunTotals totals = new RunTotals();
    Simulator.play(Scenario.SHARDS, 1_266, totals);
    assertThat(totals.keyedReturned).isPositive();
  }

  /** The shard moved on, and its next holder started an actor beside the one that still stopped. */
  @Test
  void aShardStaysWhileOneOfItsActorsGivesWay() {
    RunTotals totals = new RunTotals();
    Simulator.play(Scenario.SHARD_FAULTS, 8_326, totals);
    assertThat(totals.keyedGaveWay).isPositive();
  }

  /** Two nodes had references to each other but no link yet, and the manager hid each. */
  @Test
  void aClaimWaitsForANodeThatIsKnownOnlyByAReference() {
    RunTotals totals = new RunTotals();
    Simulator.play(Scenario.FAULTS, 15_350, totals);
    assertThat(totals.keysSpawned).isPositive();
  }

  /** The manager hid a node that was known only by a reference, and it was silent for the grace. */
  @Test
  void aHiddenNodeThatNeverAnswersIsAStranger() {
    RunTotals totals = new RunTotals();
    Simulator.play(Scenario.FAULTS, 161_249, totals);
    assertThat(totals.keysDoubled).isPositive();
  }

  /** A new node took a late frame of a closed one as a sign that nothing runs under its id. */
  @Test
  void aLateFrameDoesNotHideItsSendersSuccessor() {
    RunTotals totals = new RunTotals();
    Simulator.play(Scenario.SHARD_FAULTS, 19_775, totals);
    assertThat(totals.keyedActors).isPositive();
  }

  /** Old news drew a sender to a second node, while its earlier messages waited on the first. */
  @Test
  void aRouteDoesNotChangeOnOldNews() {
    RunTotals totals = new RunTotals();
    Simulator.play(Scenario.SHARDS, 12_787, totals);
    assertThat(totals.keyedActors).isPositive();
  }

  /** A node closed while a member's link stalled for a moment, with messages on it. */
  @Test
  void aClosingNodeAwaitsAMemberThatIsBrieflySilent() {
    RunTotals totals = new RunTotals();
    Simulator.play(Scenario.SHARDS, 36_577, totals);
    assertThat(totals.keyedActors).isPositive();
  }

  /** A node gave up on a lossy link that was still carrying the messages that it had returned. */
  @Test
  void aClosingNodeWaitsWhileItsLinksMakeProgress() {
    RunTotals totals = new RunTotals();
    Simulator.play(Scenario.SHARDS, 58_541, totals);
    assertThat(totals.keyedActors).isPositive();
  }

  /** The wait before a repeat had grown as long as the patience of a node that closed. */
  @Test
  void aClosingNodeRepeatsALostFrameInTime() {
    RunTotals totals = new RunTotals();
    Simulator.play(Scenario.SHARDS, 135_168, totals);
    assertThat(totals.keyedActors).isPositive();
  }

  /** The simulated loop stopped with the message in its queue, which a real one does not. */
  @Test
  void aMessageThatComesBackJustBeforeItsNodeHasClosedIsReported() {
    RunTotals totals = new RunTotals();
    Simulator.play(Scenario.SHARDS, 12_301, totals);
    assertThat(totals.keyedRefused).isPositive();
  }

  @Property(tries = 1_000, shrinking = ShrinkingMode.OFF)
  void anySeedHolds(@ForAll Scenario scenario, @ForAll long seed) {
    Simulator.play(scenario, seed, new RunTotals());
  }

  @Test
  void aSeedReplaysItsRunAndRunsReachEveryMechanism() {
    RunTotals first = new RunTotals();
    RunTotals second = new RunTotals();
    for (long seed = 0; seed < 1_000; seed++) {
      Simulator.play(Scenario.FAULTS, seed, first);
      Simulator.play(Scenario.FAULTS, seed, second);
    }

    assertThat(second).usingRecursiveComparison().isEqualTo(first);
    assertThat(
            new long[] {
              first.deferred,
              first.listed,
              first.deferredMessages,
              first.verdicts,
              first.localGarbage,
              first.asksGivenUp,
              first.gossip,
              first.purges,
              first.outcasts,
              first.noticesCounted,
              first.noticesKept,
              first.keysReleased,
              first.keyWaits,
              first.ticks,
              first.tickersGivenUp,
              first.watchesGivenUp,
              first.decisionsPassedOn,
              first.moved,
              first.restarts,
              first.slowStops,
              first.timeouts,
              first.entriesLost,
              first.merges
            })
        .doesNotContain(0);
  }

  @Test
  void aSeedReplaysItsRunOfShardsAndRunsReachEveryMechanism() {
    RunTotals first = new RunTotals();
    RunTotals second = new RunTotals();
    for (long seed = 0; seed < 100; seed++) {
      Simulator.play(Scenario.SHARD_FAULTS, seed, first);
      Simulator.play(Scenario.SHARD_FAULTS, seed, second);
    }
    assertThat(second).usingRecursiveComparison().isEqualTo(first);
    assertThat(
            new long[] {
              first.keyedReturned,
              first.keyedPassedOn,
              first.keyedRefused,
              first.keyedMoved,
              first.keyedGaveWay
            })
        .doesNotContain(0);
  }
}
