package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Ticks come as messages, and keep nothing alive. */
class EveryTest extends ActorWork {
  private final AtomicInteger ticks = new AtomicInteger();

  private Errand ticking(Errand.Script onTick) {
    return Errand.starting(
        me -> {
          me.every(
              1,
              Errand.script(
                  same -> {
                    ticks.incrementAndGet();
                    onTick.run(same);
                  }));
          return Future.succeededFuture();
        });
  }

  private void untilMoreTicks(int count) {
    int before = ticks.get();
    until(() -> ticks.get() >= before + count);
  }

  private void assertTicksUntilReleased(ActorRef<Object> keeper) {
    Future<StopCause> stopped = keeper.stopped();
    untilMoreTicks(20);
    assertKept(stopped);
    untilMoreTicks(20);
    keeper.release();
    assertCollected(stopped);
    untilLive(0);
    assertThat(system.statistics().getDeadLetters()).isZero();
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aLoneActorTicksUntilItsLastReferenceGoes(ThreadingModel model) {
    assertTicksUntilReleased(system.spawn(on(model), () -> ticking(Errand::requireAwake)));
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void soDoesOneWhoseTicksBeginWorkThatOverlaps(ThreadingModel model) {
    ActorRef<Object> actor =
        system.spawn(
            on(model),
            () ->
                ticking(
                    me -> me.vertx.timer(30).onSuccess(due -> me.vertx.setTimer(30, id -> {}))));
    untilMoreTicks(50);
    actor.release();
    untilLive(0);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void andOneThatIsSlowerThanItsTicks(ThreadingModel model) {
    ActorRef<Object> actor =
        system.spawn(on(model), () -> ticking(me -> me.finishFirst(me.vertx.timer(20))));
    untilMoreTicks(5);
    actor.release();
    untilLive(0);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  @SuppressWarnings("unchecked")
  void aRingWhoseTicksMessageTheNextMember(ThreadingModel model) {
    Errand.Script poke =
        me -> {
          if (me.kept != null) {
            ((ActorRef<Object>) me.kept).tell(Errand.script(next -> {}));
          }
        };
    ActorRef<Object> first = system.spawn(on(model), () -> ticking(poke));
    ActorRef<Object> last = first.share();
    for (int i = 0; i < 5; i++) {
      ActorRef<Object> next = system.spawn(on(model), () -> ticking(poke));
      last.tell(new Errand.With(next, me -> {}));
      last.release();
      last = next;
    }
    last.tell(new Errand.With(first, me -> {}));
    last.release();
    assertTicksUntilReleased(first);
  }

  @Test
  void aTickThatIsSlowerThanItsPeriodLetsTheLoopsOtherWorkThrough() {
    ActorRef<Object> slow = system.spawn(() -> ticking(me -> LockSupport.parkNanos(5_000_000)));
    untilMoreTicks(5);
    await(slow.<String>ask(replyTo -> new Errand.With(replyTo, EveryTest::answer)));
    slow.release();
    untilLive(0);
  }

  @Test
  void morePairsThanOneTrialPauses() {
    List<ActorRef<Object>> pairs = new ArrayList<>();
    for (int i = 0; i < 5_000; i++) {
      pairs.add(
          system.spawn(
              SPREAD,
              () ->
                  Errand.starting(
                      me -> {
                        me.every(1_000, "tick");
                        me.kept = me.spawn(ScriptedActor::holding, (Object) me.self());
                        return Future.succeededFuture();
                      })));
    }
    untilLive(10_000);
    pairs.forEach(ActorRef::release);
    untilLive(0);
  }

  @Test
  void aChildThatPointsBackToABusySpawner() {
    ActorRef<Object> parent =
        system.spawn(
            () ->
                ticking(
                    me -> {
                      if (me.kept == null) {
                        me.kept =
                            me.spawn(
                                own -> {
                                  Errand child = ticking(same -> {});
                                  child.kept = own;
                                  return child;
                                },
                                (Object) me.self());
                      }
                    }));
    assertTicksUntilReleased(parent);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void ticksDoNotPileUpAndNoneComesAfterCancel(ThreadingModel model) {
    List<String> seen = new CopyOnWriteArrayList<>();
    ActorRef<Object> pace = system.spawn(() -> ticking(me -> {}));
    ActorRef<Object> slow = system.spawn(on(model), Errand::new);
    slow.tell(
        Errand.script(
            me -> {
              Ticker cancelled = me.every(1, Errand.script(same -> seen.add("cancelled")));
              me.kept =
                  me.every(
                      1,
                      Errand.script(
                          same -> {
                            seen.add("tick");
                            ((Ticker) same.kept).cancel();
                            same.every(1, Errand.script(again -> seen.add("next")));
                          }));
              me.finishFirst(me.hold(atGate()).onSuccess(open -> cancelled.cancel()));
            }));
    await(reached.future());
    untilMoreTicks(100);
    assertThat(await(system.longestMailboxes(1))).isEmpty();
    gate.complete();

    until(() -> seen.size() > 10);
    assertThat(seen)
        .startsWith("tick", "next")
        .containsOnlyOnce("tick")
        .doesNotContain("cancelled");
    List.of(pace, slow).forEach(ActorRef::release);
    untilLive(0);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aRestartEndsTheOldInstancesTicks(ThreadingModel model) {
    AtomicInteger instances = new AtomicInteger();
    List<Integer> seen = new CopyOnWriteArrayList<>();
    ActorRef<Object> actor =
        system.spawn(
            on(model).setOnFailure(FailurePolicy.RESTART),
            () -> {
              int number = instances.incrementAndGet();
              return ticking(
                  me -> {
                    seen.add(number);
                    if (number == 1) {
                      throw new IllegalStateException("the first tick fails");
                    }
                  });
            });
    assertThat(takeError()).hasMessage("the first tick fails");
    assertTicksUntilReleased(actor);
    assertThat(seen).containsOnlyOnce(1);
  }

  @Test
  void aRootTicksUntilItIsUndeployed() {
    String root = await(vertx.deployVerticle(ticking(me -> {})));
    await(system.collectNow());
    untilMoreTicks(20);
    await(vertx.undeploy(root));
  }

  @Test
  void anOpenResourceKeepsATickingActorAndWhyAliveNamesThat() {
    Promise<Long> timer = Promise.promise();
    ActorRef<Object> actor = system.spawn(() -> ticking(me -> {}));
    actor.tell(Errand.script(me -> timer.complete(me.vertx.setTimer(3_600_000, id -> {}))));
    Future<StopCause> stopped = actor.stopped();
    actor.release();
    long id = await(timer.future());
    assertKept(stopped);
    until(() -> await(system.whyAlive("Errand")).keeper() == Keeper.TIMER);
    vertx.cancelTimer(id);
    assertCollected(stopped);
  }

  @Test
  void whyAliveLooksPastALingeredKeyAndATickerToTheTimerThatKeepsThem() {
    reopen(options().setKeyLinger(0));
    system.registerActorType("device", (String key) -> ticking(me -> {}));
    ActorRef<Object> device = await(system.getOrSpawn("device", "d"));
    ActorRef<Object> building = system.spawn(Errand::new);
    Promise<Long> timer = Promise.promise();
    building.tell(
        new Errand.With(device, me -> timer.complete(me.vertx.setPeriodic(3_600_000, id -> {}))));
    String address = device.address();
    List.of(device, building).forEach(ActorRef::release);
    long id = await(timer.future());
    await(system.collectNow());

    until(() -> await(system.whyAlive(address)).keeper() == Keeper.TIMER);
    vertx.cancelTimer(id);
    untilLive(0);
  }

  @Test
  void ticksTakeNoRoomInABoundedMailbox() {
    ActorRef<Object> actor =
        system.spawn(new SpawnOptions().setMailboxCapacity(1), () -> ticking(me -> {}));
    for (int i = 0; i < 200; i++) {
      await(actor.<String>ask(replyTo -> new Errand.With(replyTo, EveryTest::answer)));
    }
    assertTicksUntilReleased(actor);
  }

  @SuppressWarnings("unchecked")
  private static void answer(Errand me) {
    ((ActorRef<String>) me.kept).tell("done");
  }

  @Test
  void badArgumentsAreRefused() {
    send(ThreadingModel.EVENT_LOOP, me -> me.every(0, "tick"));
    assertThat(takeError()).hasMessageContaining("at least 1 ms");
    send(ThreadingModel.EVENT_LOOP, me -> me.every(1, null));
    assertThat(takeError()).hasMessageContaining("needs a message");
    assertCollected(send(ThreadingModel.EVENT_LOOP, me -> me.every(Long.MAX_VALUE, "never")));
  }
}
