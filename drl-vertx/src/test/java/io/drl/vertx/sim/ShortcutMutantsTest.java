package io.drl.vertx.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.mutation.Mutant;
import io.drl.vertx.sim.Violation.Kind;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Puts each shortcut into the shipping source, and sees its script in {@link UnsafeShortcutsTest}
 * or {@link WeakHoldScriptsTest} fail.
 */
@Tag("slow")
class ShortcutMutantsTest {
  static Stream<Arguments> shortcuts() {
    return Stream.of(
        shortcut(
            "aCollectedActorReleasesItsRefobs",
            Kind.LEAK,
            "protocol/Party",
            "return facts.releaseAll(most, kept);",
            "return true;"),
        shortcut(
            "aDeadLetterReleasesWhatItCarries",
            Kind.LEAK,
            "protocol/Transfer",
            "KnowledgeSet.discard(refobs, context);",
            ""),
        shortcut(
            "anActorThatGaveOutItselfIsNotSimpleGarbage",
            Kind.UNSAFE,
            "protocol/KnowledgeSet",
            "both ends are here. created(refob);",
            "\n"),
        shortcut(
            "simpleGarbageWaitsForAReleaseThatTheActorSentToItself",
            Kind.UNSAFE,
            "protocol/KnowledgeSet",
            "return quiet + refobs == listed;",
            "return toSelf == null || quiet + refobs == listed;"),
        shortcut(
            "anIdleActorSendsNoInfo",
            Kind.UNSAFE,
            "protocol/KnowledgeSet",
            "outbound.add(each.outbound());",
            "outbound.add(new Snapshot.Outbound(each.refob(), each.sent, List.of())); sendInfo(each);"),
        shortcut(
            "anActorUnderTwoReceptionistsNeedsBothToBeFinalized",
            Kind.UNSAFE,
            "detection/Graph",
            "vertex.absolved = true;",
            "vertex.absolved = true; vertex.forEachOut(out -> { if (out.target != null && out.target.present && !out.target.absolved) { absolve(out.target); } });"),
        shortcut(
            "survivorsAdoptWhatALostNodeHandedOn",
            Kind.UNSAFE,
            "protocol/KnowledgeSet",
            "context.post(new Adopt(each.refob()));",
            ""),
        shortcut(
            "thePurgeWaitsForEverySurvivor",
            Kind.UNSAFE,
            "cluster/Recovery",
            "peer.nodeId != null && peer.marker != fenced.size()",
            "false"),
        shortcut(
            "aSecondLossRestartsTheBarrier",
            Kind.UNSAFE,
            "cluster/Recovery",
            "peer.marker != fenced.size()",
            "peer.marker <= purged"),
        shortcut(
            "theAggregatorWritesNoNodeOffInAnOldSnapshot",
            Kind.UNSAFE,
            "detection/Aggregator",
            "public void put(Snapshot snapshot) {",
            "NodeSet gone = NodeSet.EMPTY; public void put(Snapshot snapshot) { snapshot = new Snapshot(snapshot.actor(), snapshot.handled(), snapshot.inbound(), snapshot.outbound(), gone);",
            "exchange.fenced(lost);",
            "exchange.fenced(lost); gone = lost;"),
        shortcut(
            "aRefobLostOnTheWayToItsOwnerIsPurged",
            Kind.LEAK,
            "protocol/KnowledgeSet",
            "|| (exiled.contains(entry.refob().creator()) && !entry.adopted)",
            ""),
        shortcut(
            "aJoinerTakesNoRefobToANodeThatDoesNotCountIt",
            Kind.UNSAFE,
            "cluster/FrameHandler",
            "mustWait(item, peer) ||",
            ""),
        shortcut(
            "aDeferredRefobSpoilsTheOldSnapshotOfItsTarget",
            Kind.UNSAFE,
            "protocol/KnowledgeSet",
            "&& snapshotStands",
            "&& false"),
        shortcut(
            "anActorWithDeferredRefobsIsNotSimpleGarbage",
            Kind.UNSAFE,
            "protocol/KnowledgeSet",
            "&& deferred == 0 &&",
            "&&"),
        shortcut(
            "anActorWithDeferredRefobsTakesNoSnapshot",
            Kind.UNSAFE,
            "protocol/Party",
            "!isStopping() && !facts.hasDeferred()",
            "!isStopping()"),
        shortcut(
            "theNoticeOfAnIdleTargetWakesNoWatcher",
            Kind.UNSAFE,
            "life/DeathWatch",
            "list.keep(notice);",
            "deliver(notice);"),
        shortcut(
            "aWatcherOutlivesATargetThatStopsAwake",
            Kind.UNSAFE,
            "life/Life",
            "watchesOnIt().forEach(DeathWatch::targetStopsAwake);",
            ""),
        shortcut(
            "aRestartKeepsTheReferencesOfWaitingMessages",
            Kind.UNSAFE,
            "life/Life",
            "party.releaseAllBut(staying);",
            "party.releaseAll();"),
        shortcut(
            "aSlowStopKeepsItsAcquaintancesWhileItHoldsAFuture",
            Kind.UNSAFE,
            "life/Life",
            "!instance.isPinned() && !isClosingRoot()) { enter(",
            "!isClosingRoot()) { enter("),
        shortcut(
            "theStopOfACollectedActorTellsNoAcquaintance",
            Kind.UNSAFE,
            "life/Life",
            "&& (via.askId() != 0 || via.target.isRoot())",
            ""));
  }

  static Stream<Arguments> shortcutsOfClaims() {
    return Stream.of(
        shortcut(
            "aNodeThatWakesFromAPauseWaitsForTheHolder",
            Kind.DUPLICATE,
            "directory/Claim",
            "agreed.containsAll(members.joined())",
            "agreed.containsAll(members.answering())"),
        shortcut(
            "ofTwoClaimsAtOnceOneWinsThoughEachNodeHasItsOwnMap",
            Kind.DUPLICATE,
            "directory/Claims",
            "own.yieldToRival();",
            "",
            "self < claimer",
            "false"),
        shortcut(
            "aNewcomerWaitsForAListedNodeThatHasYetToAnswer",
            Kind.DUPLICATE,
            "cluster/FailureDetector",
            "return started && unknown.isEmpty();",
            "return started;"));
  }

  /** These have no scripts, since the first few hundred seeds find each. */
  static Stream<Arguments> shortcutsOfShards() {
    return Stream.of(
        shortcut(
            "shards",
            Kind.DUPLICATE,
            "sharding/Entities",
            "&& type.table.keeper(shard, key, region.self) == 0",
            ""),
        shortcut(
            "shards",
            Kind.DELIVERY,
            "sharding/Routes",
            "heldBack[shard] > 0 ? 0 : type.table.find(shard, key)",
            "type.table.find(shard, key)"),
        shortcut("shards", Kind.DELIVERY, "sharding/Entities", "isReturning(message) ||", ""),
        shortcut(
            "shards",
            Kind.DELIVERY,
            "sharding/Entities",
            "type.passivation.gone(entity); takeBack(entity);",
            "type.passivation.gone(entity); entity.handed = null;"),
        shortcut(
            "shards",
            Kind.DUPLICATE,
            "sharding/ShardClaims",
            "if (!own.unconfirmed.isEmpty()) {",
            "if (region.members.isEmpty() && !own.unconfirmed.isEmpty()) {"));
  }

  static Stream<Arguments> shortcutsOfWeakHolds() {
    return Stream.of(
        shortcut(
            "aKeyThatIsAskedForDuringItsTrialStaysWithAllThatItReaches",
            Kind.UNSAFE,
            "protocol/HeldKey",
            "if (uses == usesThen) { confirmed++; } return uses == usesThen;",
            "confirmed++; return true;"),
        shortcut(
            "anActorWhoseTickGivesItAKeeperDuringItsTrialTicksOn",
            Kind.UNSAFE,
            "trial/ConfirmedHolds",
            "|| life.party.facts.handled() != counts.handled()",
            ""),
        shortcut(
            "anActorWhoseTickGivesItAKeeperDuringItsTrialTicksOn",
            Kind.UNSAFE,
            "life/WeakPins",
            "return pause != null || confirmed > 0;",
            "return pause != null;"),
        shortcut(
            "aKeyThatIsAskedForDuringItsTrialStaysWithAllThatItReaches",
            Kind.UNSAFE,
            "trial/Trial",
            "finalized.removeAll(revived);",
            "revived.removeIf(each -> !refused.contains(each.actor)); finalized.removeAll(revived);"),
        shortcut(
            "aKeyIsNotGivenUpBeforeItsInfoHasCome",
            Kind.UNSAFE,
            "protocol/MarkedRefobs",
            "&& entry.received == key.sent()",
            ""),
        shortcut(
            "theyAgreeWhenItsLastFramesReachOnlyOneOfThem",
            Kind.UNSAFE,
            "trial/Participant",
            ".forEach(node -> send.accept(node, decision));",
            ".forEach(node -> {});"),
        shortcut(
            "aKeeperThatLetsGoAtAnyStepIsNoticed",
            Kind.LEAK,
            "protocol/MarkedRefobs",
            "entry.marked = true;",
            ""),
        shortcut(
            "aKeeperThatLetsGoAtAnyStepIsNoticed",
            Kind.LEAK,
            "protocol/MarkedRefobs",
            "facts.doubted = true;",
            ""),
        shortcut(
            "anAwakeKeeperIsTriedAgainOnlyWhenItGoesIdle",
            Kind.LEAK,
            "trial/Participant",
            "Doubts.markAwake(life)",
            "{}"),
        shortcut(
            "anActorWithATickerPublishesNoSnapshot",
            Kind.UNSAFE,
            "protocol/Party",
            "return !weaklyPinned && isAtRest();",
            "return isAtRest();"),
        shortcut(
            "aWatcherOfAReleasedClassStaysWhileItsTargetWorks",
            Kind.UNSAFE,
            "trial/ActorReader",
            "pins.keepers()",
            "List.of()"));
  }

  static Stream<Arguments> shortcutsOfLocalGarbage() {
    return Stream.of(
        shortcut(
            "aKeptMemberKeepsAllThatItReaches",
            Kind.UNSAFE,
            "protocol/LocalGarbage",
            "forEachTarget(kept.pop(), spare);",
            "kept.pop();"),
        shortcut(
            "aDeferredMessageOnItsWayKeepsTheCycle",
            Kind.UNSAFE,
            "protocol/KnowledgeSet",
            "return listed + deferred;",
            "return listed;"),
        shortcut(
            "aCountedMessageOnItsWayKeepsTheCycle",
            Kind.UNSAFE,
            "protocol/KnowledgeSet",
            "&& entry.received == owned.sent",
            ""),
        shortcut(
            "aRefobThatItsTargetHasNotHeardOfKeepsTheCycle",
            Kind.UNSAFE,
            "protocol/KnowledgeSet",
            "&& owned.createdUsingCount() == 0",
            ""),
        shortcut(
            "aTickerKeepsTheCycle",
            Kind.UNSAFE,
            "protocol/Party",
            "return idle && !weaklyPinned && !condemned",
            "return idle && !condemned"));
  }

  private static Arguments shortcut(String script, Kind result, String source, String... edits) {
    return Arguments.of(script, result, Mutant.of(source, edits));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("shortcuts")
  void failsItsScript(String script, Kind result, Mutant shortcut, @TempDir Path folder)
      throws Exception {
    assertFails(shortcut.thrownBy(UnsafeShortcutsTest.class, script, folder), result);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("shortcutsOfWeakHolds")
  void failsItsScriptOfWeakHolds(String script, Kind result, Mutant shortcut, @TempDir Path folder)
      throws Exception {
    assertFails(shortcut.thrownBy(WeakHoldScriptsTest.class, script, folder), result);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("shortcutsOfClaims")
  void failsItsScriptOfClaims(String script, Kind result, Mutant shortcut, @TempDir Path folder)
      throws Exception {
    assertFails(shortcut.thrownBy(KeyScriptsTest.class, script, folder), result);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("shortcutsOfLocalGarbage")
  void failsItsScriptOfLocalGarbage(
      String script, Kind result, Mutant shortcut, @TempDir Path folder) throws Exception {
    assertFails(shortcut.thrownBy(LocalGarbageScriptsTest.class, script, folder), result);
  }

  @ParameterizedTest
  @MethodSource("shortcutsOfShards")
  void failsItsScenario(String scenario, Kind result, Mutant shortcut, @TempDir Path folder)
      throws Exception {
    assertThat(shortcut.thrownBy(SimulatorTest.class, scenario, folder))
        .hasMessageContaining(result.name());
  }

  private static void assertFails(Throwable thrown, Kind result) {

    assertThat(thrown).as("what the script throws").isNotNull();
    // A script may see a leak itself, before the oracle's final check.
    if (result != Kind.LEAK || !(thrown instanceof AssertionError)) {
      assertThat(thrown).hasMessageStartingWith(result.name());
    }
  }
}
