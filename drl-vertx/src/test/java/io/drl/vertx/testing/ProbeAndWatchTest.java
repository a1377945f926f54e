package io.drl.vertx.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.StopCause;
import io.drl.vertx.rxjava3.RxActors;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.junit5.VertxExtension;
import io.vertx.junit5.VertxTestContext;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** Checks that probes and watches pass when they should, and fail when they should. */
@Timeout(60)
@ExtendWith({VertxExtension.class, ActorLeakCheck.class})
class ProbeAndWatchTest {
  record Question(ActorRef<String> replyTo) {}

  private static ActorRef<Object> retainer(Vertx vertx) {
    return ActorSystem.of(vertx).spawn(RetainingActor::new);
  }

  @Test
  void aProbeGivesMessagesInOrderAndReportsWhatIsWrong(Vertx vertx) {
    Probe<String> probe = Probe.spawn(vertx);
    probe.expectNothing();
    assertThatThrownBy(() -> probe.receive(Duration.ofMillis(1)))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("within 1 ms");
    List.of("a", "b", "c").forEach(probe.ref()::tell);
    probe.expect("a");
    assertThatThrownBy(() -> probe.expect("x")).hasMessage("The probe expected <x> but got <b>.");
    assertThatThrownBy(probe::expectNothing).hasMessage("The probe expected nothing but got [c].");
    assertThatThrownBy(() -> probe.receive(Duration.ofMillis(-1)))
        .isInstanceOf(IllegalArgumentException.class);
    probe.close();
    assertThatThrownBy(probe::receive).hasMessageContaining("closed");
  }

  @Test
  void aTestCanAnswerAnAskThatReachedAProbe(Vertx vertx) {
    Probe<Question> probe = Probe.spawn(vertx);
    Future<String> answer = probe.ref().ask(Question::new);
    probe.receive().replyTo().tell("yes");
    assertThat(answer.await()).isEqualTo("yes");
  }

  @Test
  void referencesInAProbeKeepTheirTargetsUntilItCloses(Vertx vertx) {
    ActorRef<Object> actor = retainer(vertx);
    ActorWatch watch = ActorWatch.of(vertx, actor);
    try (Probe<Object> probe = Probe.spawn(vertx)) {
      probe.ref().tell(List.of(actor, RxActors.toRx(actor)));
      actor.release();
      watch.assertAlive();
    }
    watch.assertCollected(Duration.ZERO);
  }

  @Test
  void aForgottenCycleIsCollected(Vertx vertx) {
    ActorWatch watch = ActorWatch.of(vertx, RetainingActor.cycle(vertx));
    watch.assertCollected(Duration.ZERO);
    assertThatThrownBy(watch::assertAlive)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("stopped as COLLECTED");
  }

  @Test
  void anActorThatIsKeptFailsWithItsKeeper(Vertx vertx) {
    ActorRef<Object> actor = retainer(vertx);
    ActorWatch watch = ActorWatch.of(vertx, actor);
    ActorSystem.of(vertx).register("hoard", actor).await();
    actor.release();
    watch.assertAlive();
    assertThatThrownBy(() -> watch.assertCollected(Duration.ZERO))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("NAME", "hoard", "RetainingActor");
    ActorSystem.of(vertx).unregister("hoard").await();
    watch.assertCollected();
  }

  @Test
  void aTimerIsWaitedFor(Vertx vertx) {
    ActorRef<Object> actor = retainer(vertx);
    ActorWatch watch = ActorWatch.of(vertx, actor);
    actor.tell(Duration.ofMillis(300));
    actor.release();
    watch.assertCollected();
  }

  @Test
  void anotherEndIsNotACollection(Vertx vertx) {
    ActorRef<Object> actor = retainer(vertx);
    ActorWatch watch = ActorWatch.of(vertx, actor);
    actor.tell(StopCause.STOPPED);
    assertThatThrownBy(watch::assertCollected).hasMessageContaining("stopped as STOPPED");
    assertThatThrownBy(ActorWatch.of(vertx, actor)::assertCollected)
        .hasMessageContaining("gone before the watch began");
  }

  @Test
  void anEventLoopGetsFuturesAndIsNeverBlocked(Vertx vertx, VertxTestContext test) {
    Context context = vertx.getOrCreateContext();
    context.runOnContext(
        ignored -> {
          Probe<ActorRef<Object>> probe = Probe.spawn(vertx);
          ActorRef<Object> actor = retainer(vertx);
          ActorWatch watch = ActorWatch.of(vertx, actor);
          test.verify(
              () -> assertThatThrownBy(watch::assertAlive).hasMessageContaining("checkAlive()"));
          probe.ref().tell(actor);
          actor.release();
          probe
              .next()
              .expecting(copy -> context.equals(Vertx.currentContext()))
              .compose(copy -> watch.checkAlive().onSuccess(alive -> copy.release()))
              .compose(released -> watch.checkCollected())
              .onComplete(test.succeedingThenComplete());
        });
  }
}
