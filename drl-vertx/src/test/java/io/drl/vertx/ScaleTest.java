package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.impl.system.RetainedFacts;
import io.vertx.core.Handler;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAccumulator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The tests that need many actors or messages. */
@Tag("slow")
class ScaleTest extends OneInstance {

  /** Spawns the next and finishes. */
  static final class Relay extends ActorVerticle<Integer> {
    static final LongAccumulator MOST_LIVE = new LongAccumulator(Math::max, 0);

    @Override
    protected void receive(Integer left) {
      if (left % 1000 == 0) {
        MOST_LIVE.accumulate(ActorSystem.of(vertx).statistics().getLive());
      }
      if (left > 1) {
        spawn(Relay::new).tell(left - 1);
      }
    }
  }

  @Test
  void aLongRelayStopsAsItGoes() {
    launch(
        me -> {
          ActorRef<Integer> first = me.spawn(Relay::new);
          first.tell(100_000);
          first.release();
        });

    until(() -> system.statistics().getStops(StopCause.COLLECTED) == 100_001);

    assertThat(Relay.MOST_LIVE.get()).isBetween(1L, 10L);
    assertThat(RetainedFacts.of(system)).isZero();
  }

  @ParameterizedTest
  @EnumSource(Algorithm.class)
  void aHugeRingIsCollected(Algorithm algorithm) {
    reopen(new DrlOptions().setAlgorithm(algorithm));
    int size = 1_000_000 / SCALE;
    ActorRef<Object> first = system.spawn(ScriptedActor::new);
    ActorRef<Object> last = first.share();
    for (int i = 1; i < size; i++) {
      ActorRef<Object> next = system.spawn(ScriptedActor::holding, last);
      last.release();
      last = next;
    }
    first.tell(last);
    last.release();
    assertLiveAfterCollecting(size);
    long workBefore = system.statistics().getDetectionWork();

    first.release();

    untilLive(0);
    assertThat(system.statistics().getDetectionWork() - workBefore).isLessThan(50L * size);
    assertThat(RetainedFacts.of(system)).isZero();
  }

  @Test
  void asksThatTimeOutOrAreAnsweredLateLeaveNothing() {
    ActorRef<Object> service = system.spawn(ScriptedActor::new);
    ActorRef<Object> asker = system.spawn(ScriptedActor::holding, service);
    AtomicInteger timedOut = new AtomicInteger();
    Handler<Throwable> count =
        failure -> timedOut.addAndGet(failure instanceof TimeoutException ? 1 : 0);
    for (int total = 10_000; total <= 1_000_000 / SCALE; total += 10_000) {
      for (int i = 0; i < 5000; i++) {
        service.ask(replyTo -> replyTo, 1).onFailure(count);
        asker.tell(
            ScriptedActor.script(me -> me.ref(0).ask(replyTo -> replyTo, 1).onFailure(count)));
      }
      int expected = total;
      until(() -> timedOut.get() == expected);
      service.tell(
          ScriptedActor.script(
              me -> {
                for (int i = 0; i < me.kept.size(); i += 2) {
                  me.ref(i).tell(me.self());
                }
                me.kept.clear();
              }));
    }
    assertLiveAfterCollecting(2);

    assertThat(system.statistics().getDeadLetters()).isEqualTo(500_000 / SCALE);
    assertThat(RetainedFacts.of(system)).isLessThan(100);
    service.release();
    asker.release();
  }

  @Test
  void aRouterThatHandsOutOneWorkerKeepsBoundedFacts() {
    AtomicInteger used = new AtomicInteger();
    ScriptedActor.Script use =
        me -> {
          me.ref(0).tell(ScriptedActor.script(worker -> used.incrementAndGet()));
          me.ref(0).release();
          me.kept.clear();
        };
    ActorRef<Object> router = system.spawn(ScriptedActor::new);
    router.tell(ScriptedActor.script(me -> me.kept.add(me.spawn(SPREAD, ScriptedActor::new))));
    router.tell(ScriptedActor.script(me -> me.kept.add(me.spawn(SPREAD, ScriptedActor::new))));
    for (int total = 100_000; total <= 10_000_000 / SCALE; total += 100_000) {
      router.tell(
          ScriptedActor.script(
              me -> {
                for (int i = 0; i < 100_000; i++) {
                  me.ref(1).tell(new ScriptedActor.With(me.ref(0), use));
                }
              }));
      int expected = total;
      until(() -> used.get() == expected);
    }
    assertLiveAfterCollecting(3);

    assertThat(RetainedFacts.of(system)).isLessThan(200);
    router.release();
  }

  @Test
  void theCollectorKeepsUpWithCyclesMadeFlatOut() {
    long total = 20_000_000 / SCALE;
    LongAccumulator mostLive = new LongAccumulator(Math::max, 0);
    ScriptedActor.Script churn =
        new ScriptedActor.Script() {
          @Override
          public void run(ScriptedActor me) {
            for (int i = 0; i < 150; i++) {
              ActorRef<Object> first = me.spawn(ScriptedActor::new);
              ActorRef<Object> second = me.spawn(ScriptedActor::holding, first);
              first.tell(second);
              first.release();
              second.release();
            }
            DrlStatistics now = system.statistics();
            mostLive.accumulate(now.getLive());
            if (now.getSpawned() < total) {
              me.self().tell(this);
            }
          }
        };
    launch(SPREAD, churn);
    launch(SPREAD, churn);

    until(() -> system.statistics().getStops(StopCause.COLLECTED) >= total && live() == 0);

    assertThat(mostLive.get()).as("the most actors at any time").isLessThan(500_000);
    assertThat(RetainedFacts.of(system)).isZero();
  }
}
