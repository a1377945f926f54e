package io.drl.vertx.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.impl.life.WeakPins;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Scripted executions of weak holds. Most disturb a trial once at each of its steps. */
class WeakHoldScriptsTest {
  /** An execution that has been taken to the start of a trial. */
  private record Trial(Script script, Supplier<Boolean> over, Runnable disturbance) {}

  private static void atEveryStep(Supplier<Trial> setUp) {
    int steps = 0;
    for (boolean over = false; !over; steps++) {
      Trial trial = setUp.get();
      for (int step = 0; step < steps; step++) {
        trial.script.step();
      }
      over = trial.over.get();
      trial.disturbance.run();
      trial.script.world.drain();
      assertThat(steps).as("steps of a trial").isLessThan(1_000);
    }
    assertThat(steps).as("steps of a trial").isGreaterThan(10);
  }

  private static Actor keyed(Script s, int node, int key) {
    Future<Actor> actor = s.node(node).system.getOrSpawn(s.root(node), key);
    s.world.settle();
    assertThat(actor.succeeded()).as("getOrSpawn has succeeded").isTrue();
    return actor.result();
  }

  /** Has a root wake an actor for some calls. */
  private static void in(Script s, Actor root, Actor actor, Consumer<Actor> code) {
    s.tell(root, actor);
    s.world.deliverEverything();
    code.accept(actor);
    s.world.settle();
  }

  private static void introduce(Script s, Actor root, Actor one, Actor other) {
    s.tell(root, one, other);
    s.tell(root, other, one);
    s.world.settle();
  }

  private static void dropAll(Actor root) {
    List.copyOf(root.refs).forEach(root::release);
  }

  private static boolean isAtRest(Script s) {
    return s.world.trialsBegun() > 0 && s.node(0).trials.trials.isAtRest();
  }

  // ---- Confirmation

  @Test
  void aKeyThatIsAskedForDuringItsTrialStaysWithAllThatItReaches() {
    atEveryStep(
        () -> {
          Script s = new Script(1);
          Actor root = s.root(0);
          Actor cart = keyed(s, 0, 0);
          Actor between = s.spawn(root, 0);
          Actor stock = keyed(s, 0, 1);
          introduce(s, root, cart, between);
          s.tell(root, between, stock);
          dropAll(root);
          s.world.settle();
          s.node(0).holder.lingerAll();
          return new Trial(
              s,
              () -> isAtRest(s),
              () -> {
                boolean same = keyed(s, 0, 0) == cart;
                assertThat(keyed(s, 0, 1) == stock || !same).isTrue();
              });
        });
  }

  @Test
  void anActorWhoseTickGivesItAKeeperDuringItsTrialTicksOn() {
    atEveryStep(
        () -> {
          Script s = new Script(1);
          Actor root = s.root(0);
          Actor clock = s.spawn(root, 0);
          introduce(s, root, clock, s.spawn(root, 0));
          in(s, root, clock, Ticker::begin);
          Ticker ticker = clock.tickers.get(0);
          dropAll(root);
          return new Trial(
              s,
              () -> isAtRest(s),
              () -> {
                // Long enough for a pause to end.
                s.world.timers.advance(WeakPins.LONGEST_PAUSE_MILLIS);
                ticker.tick();
                s.node(0).loops.get(0).runAll();
                if (clock.isAwake()) {
                  s.tell(clock, root, clock);
                  s.world.settle();
                  assertThat(clock.tickers).containsExactly(ticker);
                }
              });
        });
  }

  /** The Info that names the root's copy is overtaken by the news that the key has lingered. */
  @Test
  void aKeyIsNotGivenUpBeforeItsInfoHasCome() {
    Script s = new Script(1);
    Actor cart = keyed(s, 0, 0);
    dropAll(s.root(0));
    KeyEntry key = s.node(0).holder.keys.get(0);
    s.run(0);
    s.node(0).holder.handOut(key.key, s.root(0));
    s.node(0).holder.linger(key);
    Runnable info = cart.loop.take();
    s.run(0);
    info.run();

    assertThat(keyed(s, 0, 0)).isSameAs(cart);
    s.world.drain();
  }

  // ---- A lost coordinator

  /** Node 0 tries three keyed actors, of which those on nodes 1 and 2 also keep each other. */
  private static Trial acrossThreeNodes(Function<Script, Runnable> loss) {
    Script s = new Script(3);
    Actor root = s.root(0);
    List<Actor> actors = new ArrayList<>();
    for (int node = 0; node < 3; node++) {
      actors.add(keyed(s, node, node));
      keyed(s, 0, node);
    }
    introduce(s, root, actors.get(0), actors.get(1));
    introduce(s, root, actors.get(1), actors.get(2));
    in(s, root, actors.get(2), Ticker::begin);
    dropAll(s.root(1));
    dropAll(s.root(2));
    root.refs.stream().filter(ref -> ref.actor != actors.get(0)).toList().forEach(root::release);
    s.world.running.forEach(node -> node.holder.lingerAll());
    s.world.settle();
    dropAll(root);
    return new Trial(
        s,
        () -> actors.stream().allMatch(actor -> actor.hasGivenUp),
        () -> {
          loss.apply(s).run();
          // Node 2 hears of the loss first, and is asked for its key.
          s.declare(2, 0);
          s.run(2);
          Actor second = keyed(s, 2, 2);
          if (second == actors.get(2)) {
            in(s, s.root(2), second, awake -> s.tell(awake, actors.get(1)));
            assertThat(keyed(s, 1, 1)).isSameAs(actors.get(1));
          } else {
            keyed(s, 1, 1);
          }
        });
  }

  @Test
  void theHoldersAgreeWhenTheCoordinatorCrashes() {
    atEveryStep(() -> acrossThreeNodes(s -> () -> s.lose(0)));
  }

  @Test
  void theyAgreeWhenItsLastFramesReachOnlyOneOfThem() {
    atEveryStep(
        () ->
            acrossThreeNodes(
                s ->
                    () -> {
                      s.cut(0, 2, true);
                      s.node(0).runAll();
                      s.network.deliver(s.node(0), s.node(1));
                      s.lose(0);
                    }));
  }

  @Test
  void theyAgreeWhenItIsOnlyCutOff() {
    atEveryStep(() -> acrossThreeNodes(s -> () -> s.cut(0, 2, true)));
  }

  // ---- Marks

  @Test
  void aKeeperThatLetsGoAtAnyStepIsNoticed() {
    atEveryStep(
        () -> {
          Script s = new Script(2);
          Actor root = s.root(0);
          Actor hub = s.spawn(root, 1);
          Actor cart = keyed(s, 0, 0);
          s.tell(root, hub, cart);
          s.drop(root, cart);
          s.world.settle();
          s.node(0).holder.lingerAll();
          return new Trial(
              s,
              () -> isAtRest(s) && s.node(0).loops.get(0).isEmpty(),
              () -> {
                s.drop(hub, cart);
                s.world.settle();
                s.world.holdOracle.checkNoFreeHolds();
                assertThat(cart.collected).isTrue();
              });
        });
  }

  /** The cart's child has told the hub of the cart, and only that child knows. */
  @Test
  void aRefobThatItsTargetHasNotHeardOfIsMarkedToo() {
    Script s = new Script(1);
    Actor root = s.root(0);
    Actor cart = keyed(s, 0, 0);
    Actor child = s.spawn(root, 0);
    Actor hub = s.spawn(root, 0);
    introduce(s, root, cart, child);
    s.tell(root, child, hub);
    in(s, root, child, awake -> s.tell(awake, hub, cart));
    s.drop(root, cart, child);
    s.node(0).holder.lingerAll();
    s.world.settle();
    assertThat(s.node(0).trials.trials.isAtRest()).isTrue();
    assertThat(cart.stopped).isFalse();

    s.drop(hub, cart);
    s.world.settle();
    assertThat(cart.collected).isTrue();
    s.world.drain();
  }

  @Test
  void anAwakeKeeperIsTriedAgainOnlyWhenItGoesIdle() {
    for (boolean lasting : List.of(false, true)) {
      Script s = new Script(1);
      Actor root = s.root(0);
      Actor cart = keyed(s, 0, 0);
      Actor job = s.spawn(root, 0);
      introduce(s, root, cart, job);
      s.wake(root, job);
      job.held = true;
      job.holdsForLong = lasting;
      job.life.finishTurn();
      dropAll(root);
      s.node(0).holder.lingerAll();
      do {
        s.node(0).runAll();
      } while (s.world.timers.skipAhead() && s.world.trialsBegun() < 5);
      assertThat(s.world.trialsBegun()).isOne();
      assertThat(cart.stopped).isFalse();

      s.world.settle();
      s.world.holdOracle.checkNoFreeHolds();
      assertThat(cart.collected).isTrue();
    }
  }

  // ---- Weak pins

  @Test
  void anActorWithATickerPublishesNoSnapshot() {
    Script s = new Script(1);
    Actor root = s.root(0);
    Actor clock = s.spawn(root, 0);
    introduce(s, root, clock, s.spawn(root, 0));
    in(s, root, clock, Ticker::begin);
    dropAll(root);
    s.collect(0);

    assertThat(clock.stopped).isFalse();
    s.world.drain();
  }

  @Test
  void aWatcherOfAReleasedClassStaysWhileItsTargetWorks() {
    Script s = new Script(2);
    Actor root = s.root(0);
    Actor parent = s.spawn(root, 0);
    Actor child = s.spawn(root, 1);
    parent.ofReleasedClass = true;
    s.tell(root, parent, child);
    in(s, root, parent, awake -> Watch.begin(awake, child));
    s.tell(root, child);
    dropAll(root);
    for (int round = 0; round < 100; round++) {
      s.world.deliverEverything();
      s.world.timers.advance(50);
    }
    assertThat(s.node(0).openWatches).hasSize(1);

    s.world.settle();
    assertThat(List.of(parent, child)).allMatch(actor -> actor.collected);
    assertThat(s.world.totals.watchesGivenUp).isOne();
    s.world.drain();
  }

  @Test
  void aTickIsLateByUnderASecondAndAtMostOnceInTenSeconds() {
    List<long[]> late = lateTicks(false);
    assertThat(late).hasSizeGreaterThan(2).allMatch(span -> span[1] - span[0] < 1_000);
    for (int i = 1; i < late.size(); i++) {
      assertThat(late.get(i)[0] - late.get(i - 1)[1]).isGreaterThanOrEqualTo(9_990);
    }
  }

  @Test
  void andNeverIfARootKeepsItsActor() {
    assertThat(lateTicks(true)).isEmpty();
  }

  /**
   * When each wait began and ended, in a minute of 10 ms ticks beside an actor that never goes
   * idle.
   */
  private static List<long[]> lateTicks(boolean kept) {
    Script s = new Script(1);
    Actor root = s.root(0);
    Actor clock = s.spawn(root, 0);
    Actor busy = s.spawn(root, 0);
    introduce(s, root, clock, busy);
    in(s, root, clock, Ticker::begin);
    s.wake(root, busy);
    s.drop(root, busy);
    if (!kept) {
      s.drop(root, clock);
    }
    List<long[]> late = new ArrayList<>();
    boolean waits = false;
    for (long now = 0; now < 60_000; now += 10) {
      long before = s.world.totals.ticks;
      s.world.timers.advance(10);
      clock.tickers.get(0).tick();
      s.node(0).runAll();
      clock.life.finishTurn();
      if (s.world.totals.ticks == before && !waits) {
        late.add(new long[] {now, now});
      }
      if (waits) {
        late.get(late.size() - 1)[1] = now;
      }
      waits = s.world.totals.ticks == before;
    }
    return late;
  }
}
