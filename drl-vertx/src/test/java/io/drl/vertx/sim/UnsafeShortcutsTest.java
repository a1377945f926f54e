package io.drl.vertx.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.impl.life.Phase;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Executions in which the rules hold, and one tempting shortcut each would not. */
class UnsafeShortcutsTest {

  @Test
  void aCollectedActorReleasesItsRefobs() {
    Script s = new Script(1);
    Actor first = s.spawn(s.root(0), 0);
    Actor second = s.spawn(s.root(0), 0);
    s.tell(s.root(0), first, second);
    s.drop(s.root(0), first);
    s.collect(0);

    assertThat(first.collected).isTrue();
    assertThat(second.stopped).isFalse();
    s.world.drain();
  }

  @Test
  void aDeadLetterReleasesWhatItCarries() {
    Script s = new Script(1);
    Actor gone = s.spawn(s.root(0), 0);
    Actor carried = s.spawn(s.root(0), 0);
    gone.stop();
    s.tell(s.root(0), gone, carried);

    s.world.drain();
    assertThat(carried.collected).isTrue();
  }

  @Test
  void anActorThatGaveOutItselfIsNotSimpleGarbage() {
    Script s = new Script(1);
    Actor actor = s.spawn(s.root(0), 0);
    s.tell(actor, s.root(0), actor);
    s.drop(s.root(0), actor);
    s.run(0);
    assertThat(actor.stopped).isFalse();
    s.world.drain();
  }

  @Test
  void simpleGarbageWaitsForAReleaseThatTheActorSentToItself() {
    Script s = new Script(1);
    Actor actor = s.spawn(s.root(0), 0);
    s.drop(s.root(0), actor);
    s.node(0).runAll();
    s.tell(actor, actor);
    s.drop(actor, actor);
    s.world.endWork(s.node(0));
    assertThat(actor.stopped).isFalse();
    s.world.drain();
  }

  /** An Info sent after the snapshot would overtake the message, and make the counts agree. */
  @Test
  void anIdleActorSendsNoInfo() {
    Script s = new Script(1);
    Actor root = s.root(0);
    Actor sender = s.spawn(root, 0);
    Actor target = s.spawn(root, 0);
    s.tell(root, sender, target);
    s.tell(root, target, sender);
    s.drop(root, sender, target);
    s.node(0).runAll();
    s.tell(sender, sender, target);
    s.node(0).runAll();
    s.tell(sender, target);
    TaskQueue loop = s.node(0).loops.get(0);
    Runnable slowMessage = loop.take();
    s.world.endWork(s.node(0));
    sender.publish();
    loop.runAll();
    target.publish();
    s.node(0).detector.work();
    loop.runAll();

    assertThat(target.stopped).isFalse();
    loop.post(slowMessage);
    s.world.drain();
  }

  @Test
  void anActorUnderTwoReceptionistsNeedsBothToBeFinalized() {
    Script s = new Script(2);
    Actor root = s.root(1);
    Actor dead = s.spawn(root, 0);
    Actor partner = s.spawn(root, 1);
    Actor used = s.spawn(root, 0);
    Actor user = s.spawn(root, 1);
    Actor shared = s.root(0).spawn(0, List.of()).actor;
    s.tell(root, s.root(0), dead, used);
    s.world.settle();
    s.tell(s.root(0), dead, shared);
    s.tell(s.root(0), used, shared);
    s.drop(s.root(0), dead, used, shared);
    s.tell(root, dead, partner);
    s.tell(root, partner, dead);
    s.tell(root, user, used);
    s.drop(root, dead, partner, used);
    s.world.settle();

    assertThat(dead.collected).isTrue();
    assertThat(shared.stopped).isFalse();
    s.world.drain();
  }

  /** Only node 3 knows that the root of node 1 owns a refob to the result, and node 3 is lost. */
  private static Actor handedOnByALostNode(Script s) {
    Actor target = s.spawn(s.root(3), 0);
    s.tell(s.root(3), s.root(1), target);
    s.world.settle();
    s.lose(3);
    return target;
  }

  @Test
  void survivorsAdoptWhatALostNodeHandedOn() {
    Script s = new Script(4);
    Actor target = handedOnByALostNode(s);
    s.world.settle();

    assertThat(target.stopped).isFalse();
    s.world.drain();
  }

  @Test
  void thePurgeWaitsForEverySurvivor() {
    Script s = new Script(4);
    Actor target = handedOnByALostNode(s);
    s.declare(0, 3);
    s.deliver(0, 2);
    s.deliver(2, 0);
    s.collect(0);

    assertThat(target.stopped).isFalse();
    s.world.drain();
  }

  /** The barrier is complete, but the aggregator still has the snapshot from before the Adopt. */
  @Test
  void theAggregatorWritesNoNodeOffInAnOldSnapshot() {
    Script s = new Script(4);
    Actor target = handedOnByALostNode(s);
    s.declare(0, 3);
    s.collect(0);
    for (int survivor = 1; survivor <= 2; survivor++) {
      s.deliver(0, survivor);
      s.deliver(survivor, 0);
    }
    s.node(0).detector.work();
    s.run(0);

    assertThat(s.node(0).member.lost().size()).isOne();
    assertThat(target.stopped).isFalse();
    s.world.drain();
  }

  @Test
  void aRefobLostOnTheWayToItsOwnerIsPurged() {
    Script s = new Script(4);
    Actor target = s.spawn(s.root(3), 0);
    s.tell(s.root(3), s.root(1), target);
    s.root(3).facts.sendInfo(s.ref(s.root(3), target).refob());
    s.deliver(3, 0);
    s.lose(3);
    s.world.settle();

    assertThat(target.collected).isTrue();
    s.world.drain();
  }

  /** The refob went from node 3 through node 2 to node 1, and node 2 is lost during the barrier. */
  @Test
  void aSecondLossRestartsTheBarrier() {
    Script s = new Script(4);
    Actor target = s.spawn(s.root(3), 0);
    s.tell(s.root(3), s.root(2), target);
    s.world.settle();
    s.tell(s.root(2), s.root(1), target);
    s.world.settle();
    s.lose(3);
    s.lose(2);
    s.declare(0, 3);
    s.declare(1, 3);
    s.run(0, 1);
    s.declare(0, 2);
    s.deliver(1, 0);
    s.collect(0);

    assertThat(target.stopped).isFalse();
    s.world.drain();
  }

  @Test
  void aMessageThatWasTransmittedToALostNodeKeepsItsRefobs() {
    Script s = new Script(3);
    Actor target = s.spawn(s.root(0), 0);
    s.tell(s.root(0), s.root(2), target);
    s.drop(s.root(0), target);
    s.deliver(0, 2);
    s.tell(s.root(2), s.root(1), target);
    s.deliver(2, 1);
    s.lose(2);
    s.declare(0, 2);
    s.collect(0);

    assertThat(target.stopped).isFalse();
    s.world.drain();
  }

  /**
   * Node 0 has never heard of the joiner, so its barrier does not wait for it. Node 1 hands the
   * joiner a refob to an actor on node 0, and is lost.
   */
  @Test
  void aJoinerTakesNoRefobToANodeThatDoesNotCountIt() {
    Script s = new Script(2);
    Actor target = s.spawn(s.root(1), 0);
    s.world.open(2, 1);
    s.cut(0, 1, true);
    s.cut(0, 2, true);
    s.network.list(2, 1, true);
    s.pass(Script.HEARTBEAT);
    s.tell(s.root(1), s.root(2), target);
    s.pass(Script.HEARTBEAT);
    s.lose(1);
    s.declare(0, 1);
    s.collect(0);

    assertThat(target.collected).isTrue();
    assertThat(s.root(2).refs).isEmpty();
    s.world.drain();
  }

  @Test
  void aMessageHeldForAThirdNodeArrivesOnceThatNodeIsHeard() {
    Script s = new Script(2);
    Actor target = s.spawn(s.root(1), 0);
    s.world.open(2, 1);
    s.cut(0, 2, true);
    s.network.list(2, 1, true);
    s.pass(Script.HEARTBEAT);
    s.tell(s.root(1), s.root(2), target);
    s.drop(s.root(1), target);
    s.pass(3 * Script.HEARTBEAT);
    assertThat(s.root(2).refs).isEmpty();

    s.cut(0, 2, false);
    s.pass(3 * Script.HEARTBEAT);
    assertThat(s.root(2).refs).map(ref -> ref.actor).containsExactly(target);
    s.world.drain();
  }

  @Test
  void aPartitionDelaysOnlyTheGarbageThatSpansIt() {
    Script s = new Script(3);
    Actor root = s.root(0);
    Actor near = s.spawn(root, 0);
    Actor nearPartner = s.spawn(root, 1);
    Actor far = s.spawn(root, 0);
    Actor farPartner = s.spawn(root, 2);
    s.tell(root, near, nearPartner);
    s.tell(root, nearPartner, near);
    s.tell(root, far, farPartner);
    s.tell(root, farPartner, far);
    s.world.settle();
    s.cut(0, 2, true);
    s.cut(1, 2, true);
    s.drop(root, near, nearPartner, far, farPartner);
    s.pass(5 * Script.HEARTBEAT);

    assertThat(List.of(near, nearPartner)).allMatch(actor -> actor.collected);
    assertThat(List.of(far, farPartner)).noneMatch(actor -> actor.stopped);
    s.world.drain();
  }

  @Test
  void aWatcherOutlivesATargetThatStopsAwake() {
    Script s = new Script(1);
    Actor watcher = s.spawn(s.root(0), 0);
    Actor child = watcher.spawn(0, List.of()).actor;
    Watch watch = Watch.begin(watcher, child);
    s.drop(s.root(0), watcher);
    s.node(0).runAll();
    watcher.held = false;
    watcher.settle();
    child.stop();
    s.world.drain();
    assertThat(watch.notices).isOne();
  }

  @Test
  void aRestartKeepsTheReferencesOfWaitingMessages() {
    Script s = new Script(1);
    Actor root = s.root(0);
    Actor failing = s.spawn(root, 0);
    Actor carried = s.spawn(root, 0);
    failing.life.restarts = true;
    s.wake(root, failing);
    failing.life.fail();
    s.tell(root, failing, carried);
    s.drop(root, carried);
    s.world.settle();
    assertThat(s.world.totals.restarts).isOne();
    assertThat(carried.stopped).isFalse();
    s.world.drain();
  }

  @Test
  void aSlowStopKeepsItsAcquaintancesWhileItHoldsAFuture() {
    Script s = new Script(1);
    Actor stopping = s.spawn(s.root(0), 0);
    Actor acquaintance = stopping.spawn(0, List.of()).actor;
    s.node(0).runAll();
    acquaintance.held = false;
    acquaintance.settle();
    s.world.slowPercent = 100;
    stopping.stop();
    s.node(0).runAll();
    s.node(0).slowCalls.remove(0).run();
    s.node(0).runAll();
    assertThat(stopping.life.phase()).isEqualTo(Phase.HELD_IN_STOP);
    assertThat(acquaintance.stopped).isFalse();
    stopping.held = false;
    stopping.settle();
    s.node(0).runAll();
    assertThat(stopping.gone).isFalse();
    assertThat(acquaintance.collected).isTrue();
    s.world.drain();
  }

  @Test
  void aStopDuringARestartEndsWithTheTimeoutOfTheBlockedCall() {
    Script s = new Script(1);
    Actor actor = s.spawn(s.root(0), 0);
    actor.life.restarts = true;
    s.wake(s.root(0), actor);
    s.world.slowPercent = 100;
    actor.life.fail();
    actor.life.finishTurn();
    s.node(0).runAll();
    s.world.slowPercent = 0;
    actor.stop();

    s.world.timers.advance(ActorLife.STOP_TIMEOUT);
    s.node(0).runAll();

    assertThat(actor.gone).isTrue();
    s.world.drain();
  }

  /** The two are garbage together, so a message from one could reach the other after its end. */
  @Test
  void theStopOfACollectedActorTellsNoAcquaintance() {
    Script s = new Script(1);
    s.world.lastWordsPercent = 100;
    Actor one = s.spawn(s.root(0), 0);
    Actor other = s.spawn(s.root(0), 0);
    s.tell(s.root(0), one, other);
    s.tell(s.root(0), other, one);
    s.drop(s.root(0), one, other);
    s.collect(0);
    assertThat(List.of(one, other)).allMatch(actor -> actor.collected);
    s.world.drain();
  }

  /** The two are garbage together, and the child is undeployed before the verdicts come. */
  @Test
  void theNoticeOfAnIdleTargetWakesNoWatcher() {
    Script s = new Script(1);
    Actor supervisor = s.spawn(s.root(0), 0);
    Actor child = supervisor.spawn(0, List.of()).actor;
    Watch watch = Watch.begin(supervisor, child);
    s.drop(s.root(0), supervisor);
    s.run(0);
    supervisor.publish();
    child.publish();
    s.node(0).detector.tasks.runAll();
    child.stop();
    s.node(0).detector.detect();
    s.node(0).runAll();

    assertThat(supervisor.collected).isTrue();
    assertThat(watch.notices).isZero();
    s.world.drain();
  }

  /** The target's snapshot is older than the deferred refob, and its creator's is newer. */
  @Test
  void aDeferredRefobSpoilsTheOldSnapshotOfItsTarget() {
    Script s = Script.deferring();
    Actor root = s.root(0);
    Actor creator = s.spawn(root, 0);
    Actor target = creator.spawn(0, List.of()).actor;
    s.tell(creator, target, creator);
    s.run(0);
    creator.listAll();
    target.listAll();
    target.publish();
    s.tell(root, creator);
    s.drop(root, creator);
    s.node(0).runAll();
    s.tell(creator, root, target);
    s.run(0);
    assertThat(s.ref(root, target).isDeferred()).isTrue();
    creator.publish();
    s.node(0).detector.work();
    s.run(0);
    assertThat(List.of(creator, target)).noneMatch(actor -> actor.stopped);
    s.world.drain();
  }

  @Test
  void anActorWithDeferredRefobsTakesNoSnapshot() {
    Script s = Script.deferring();
    Actor child = s.spawn(s.root(0), 0);
    s.collect(0);

    assertThat(child.stopped).isFalse();
    s.world.drain();
  }

  /** First a deferred refob keeps the child, and then only a message along it. */
  @Test
  void anActorWithDeferredRefobsIsNotSimpleGarbage() {
    Script s = Script.deferring();
    Actor child = s.spawn(s.root(0), 0);
    s.run(0);
    assertThat(child.stopped).isFalse();
    s.tell(s.root(0), child);
    s.drop(s.root(0), child);
    assertThat(child.stopped).isFalse();
    s.run(0);
    assertThat(child.collected).isTrue();
    s.world.drain();
  }

  @Test
  void aFailureIsRememberedWhileADeferredRefobExists() {
    Script s = Script.deferring();
    Actor failed = s.spawn(s.root(0), 0);
    Actor carried = s.spawn(s.root(0), 0);
    s.wake(s.root(0), failed);
    failed.life.fail();
    s.tell(s.root(0), failed, carried);
    s.run(0);
    assertThat(failed.loop.failed.contains(failed.address())).isTrue();
    s.drop(s.root(0), failed, carried);

    assertThat(failed.loop.failed.contains(failed.address())).isFalse();
    assertThat(carried.collected).isTrue();
    s.world.drain();
  }
}
