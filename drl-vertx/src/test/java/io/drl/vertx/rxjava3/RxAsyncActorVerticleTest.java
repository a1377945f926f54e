package io.drl.vertx.rxjava3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.DrlOptions;
import io.drl.vertx.FailurePolicy;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.reactivex.rxjava3.core.Completable;
import io.reactivex.rxjava3.core.Single;
import io.reactivex.rxjava3.subjects.CompletableSubject;
import io.reactivex.rxjava3.subjects.SingleSubject;
import io.vertx.core.ThreadingModel;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Checks that the next message waits for the Completable of rxHandle(). */
class RxAsyncActorVerticleTest extends RxInstance {
  private final CompletableSubject gate = CompletableSubject.create();

  interface Step {
    Completable run(Stepper me) throws Exception;
  }

  static final class Stepper extends RxAsyncActorVerticle<Step> {
    void quit() {
      stopSelf();
    }

    @Override
    protected Completable rxHandle(Step step) throws Exception {
      return step.run(this);
    }
  }

  record Answer(Single<String> source, ActorRef<String> replyTo) {}

  static final class Answerer extends RxAsyncActorVerticle<Answer> {
    @Override
    protected Completable rxHandle(Answer answer) {
      return hold(answer.source()).doOnSuccess(answer.replyTo()::tell).ignoreElement();
    }
  }

  private static Single<String> ask(ActorRef<Answer> actor, Single<String> source) {
    return actor.ask(replyTo -> new Answer(source, replyTo));
  }

  @ParameterizedTest
  @EnumSource(names = {"EVENT_LOOP", "WORKER"})
  void theNextMessageWaits(ThreadingModel model) {
    ActorRef<Answer> actor =
        system.spawn(new SpawnOptions().setThreadingModel(model), Answerer::new);
    SingleSubject<String> slow = SingleSubject.create();
    SingleSubject<String> next = SingleSubject.create();
    Single<String> first = ask(actor, slow);
    Single<String> second = ask(actor, next);
    until(slow::hasObservers);
    assertThat(liveAfterCollecting()).isEqualTo(1);
    assertThat(next.hasObservers()).isFalse();

    slow.onSuccess("first");
    next.onSuccess("second");
    assertThat(Single.concat(first, second).blockingIterable()).containsExactly("first", "second");
  }

  @Test
  void theResultKeepsTheActorAwakeUntilItEnds() {
    ActorRef<Step> actor = system.spawn(Stepper::new);
    Single<StopCause> stopped = RxActors.stopped(actor);
    actor.tell(me -> gate);
    actor.release();
    until(gate::hasObservers);
    assertThat(liveAfterCollecting()).isEqualTo(1);
    gate.onComplete();
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.COLLECTED);
  }

  @Test
  void answersToItsOwnAsksGetIn() {
    ActorRef<Step> actor = system.spawn(Stepper::new);
    SingleSubject<String> answer = SingleSubject.create();
    actor.tell(
        me ->
            me.rxSpawn(Scripted::new)
                .<String>rxAsk(Ping::new)
                .doOnSuccess(answer::onSuccess)
                .ignoreElement());
    assertThat(answer.blockingGet()).isEqualTo("pong");
    actor.release();
  }

  @Test
  void anErrorFailsTheAskAndTheActorGoesOn() {
    ActorRef<Answer> actor = system.spawn(Answerer::new);
    Throwable failure = new ArithmeticException("no");
    assertThatThrownBy(ask(actor, Single.error(failure))::blockingGet)
        .isInstanceOf(NoReplyException.class)
        .cause()
        .isSameAs(failure);
    assertThat(errors.remove()).isSameAs(failure);
    assertThat(ask(actor, Single.just("again")).blockingGet()).isEqualTo("again");
  }

  @Test
  void aNullResultIsAFailureThatSaysWhatToReturn() {
    ActorRef<Step> actor =
        system.spawn(new SpawnOptions().setOnFailure(FailurePolicy.STOP), Stepper::new);
    Single<StopCause> stopped = actor.stopped();
    actor.tell(me -> null);
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.FAILED);
    assertThat(errors.remove()).hasMessageContainingAll("rxHandle()", "Completable.complete()");
  }

  @Test
  void aStopWaitsForTheResultAndItsHeldSources() {
    ActorRef<Step> actor = system.spawn(Stepper::new);
    Single<StopCause> stopped = actor.stopped();
    SingleSubject<String> source = SingleSubject.create();
    SingleSubject<String> seen = SingleSubject.create();
    actor.tell(
        me ->
            me.hold(source)
                .doOnSuccess(seen::onSuccess)
                .ignoreElement()
                .mergeWith(Completable.fromAction(me::quit)));
    until(source::hasObservers);
    assertThat(liveAfterCollecting()).isEqualTo(1);
    source.onSuccess("saved");
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.STOPPED);
    assertThat(seen.getValue()).isEqualTo("saved");
  }

  @Test
  void aResultThatOutlastsTheStopTimeoutIsDisposed() {
    system.close().blockingAwait();
    system = ActorSystem.create(vertx, new DrlOptions().setStopTimeout(100));
    ActorRef<Step> actor = system.spawn(Stepper::new);
    Single<StopCause> stopped = actor.stopped();
    actor.tell(me -> gate.mergeWith(Completable.fromAction(me::quit)));
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.STOPPED);
    until(() -> !gate.hasObservers() && !errors.isEmpty());
    assertThat(errors.remove()).isInstanceOf(TimeoutException.class);
  }

  @Test
  void anErrorRestartsTheActorAndWaitingMessagesReachTheNewInstance() {
    ActorRef<Step> actor =
        system.spawn(new SpawnOptions().setOnFailure(FailurePolicy.RESTART), Stepper::new);
    SingleSubject<Stepper> before = SingleSubject.create();
    SingleSubject<Stepper> after = SingleSubject.create();
    actor.tell(me -> gate.doOnSubscribe(subscription -> before.onSuccess(me)));
    actor.tell(me -> Completable.fromAction(() -> after.onSuccess(me)));
    until(gate::hasObservers);
    gate.onError(new ArithmeticException());
    assertThat(after.blockingGet()).isNotSameAs(before.blockingGet());
    assertThat(errors.remove()).isInstanceOf(ArithmeticException.class);
    actor.release();
  }
}
