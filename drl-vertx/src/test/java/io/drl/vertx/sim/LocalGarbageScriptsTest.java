package io.drl.vertx.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** What a loop's own search must find, and the ways to an actor that it must not overlook. */
class LocalGarbageScriptsTest {
  private final Script s = Script.deferring();
  private final Actor root = s.root(0);
  private final Actor one = s.spawn(root, 0);
  private final Actor other = s.spawn(root, 0);

  private void makeCycle() {
    s.tell(root, one, other);
    s.tell(root, other, one);
    s.run(0);
  }

  private void search(long mostWork) {
    root.loop.search(List.of(one, other), actor -> true, mostWork);
  }

  private void assertKept() {
    search(1_000);
    assertThat(List.of(one, other)).noneMatch(Actor::isCondemned);
    s.world.drain();
  }

  @Test
  void aCycleOfDeferredAndListedRefobsGoesWithNoSnapshot() {
    makeCycle();
    one.listAll();
    s.drop(root, one, other);
    s.run(0);
    search(1_000);
    s.run(0);

    assertThat(List.of(one, other)).allMatch(actor -> actor.collected);
    assertThat(s.world.totals.verdicts).isZero();
    s.world.drain();
  }

  @Test
  void aKeptMemberKeepsAllThatItReaches() {
    makeCycle();
    s.drop(root, other);
    s.run(0);

    assertKept();
  }

  @Test
  void aDeferredMessageOnItsWayKeepsTheCycle() {
    makeCycle();
    one.listAll();
    other.listAll();
    s.tell(root, one);
    s.drop(root, one, other);

    assertKept();
  }

  @Test
  void aCountedMessageOnItsWayKeepsTheCycle() {
    makeCycle();
    one.listAll();
    other.bounded = true;
    s.wake(root, one);
    s.drop(root, one, other);
    s.tell(one, other);
    one.held = false;
    one.life.finishTurn();

    assertKept();
  }

  @Test
  void aRefobThatItsTargetHasNotHeardOfKeepsTheCycle() {
    makeCycle();
    s.wake(root, one);
    s.drop(root, one, other);
    one.share(s.ref(one, other));
    s.run(0);

    assertKept();
  }

  @Test
  void aTickerKeepsTheCycle() {
    makeCycle();
    s.wake(root, one);
    Ticker.begin(one);
    s.drop(root, one, other);
    s.run(0);

    assertKept();
  }

  @Test
  void anActorThatTheBoundLeavesUnreadIsNotTakenForGarbage() {
    makeCycle();
    s.drop(root, one);
    s.run(0);
    search(2);

    assertThat(List.of(one, other)).noneMatch(Actor::isCondemned);
    s.world.drain();
  }
}
