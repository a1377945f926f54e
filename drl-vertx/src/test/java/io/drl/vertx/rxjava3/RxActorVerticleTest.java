package io.drl.vertx.rxjava3;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.DrlOptions;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.reactivex.rxjava3.core.Completable;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.core.Maybe;
import io.reactivex.rxjava3.core.Single;
import io.reactivex.rxjava3.processors.PublishProcessor;
import io.reactivex.rxjava3.schedulers.Schedulers;
import io.reactivex.rxjava3.subjects.CompletableSubject;
import io.reactivex.rxjava3.subjects.SingleSubject;
import io.reactivex.rxjava3.subscribers.TestSubscriber;
import io.vertx.core.Context;
import io.vertx.core.ThreadingModel;
import io.vertx.rxjava3.RxHelper;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Checks that subscriptions keep an Rx actor awake for exactly as long as they run. */
class RxActorVerticleTest extends RxInstance {
  private final PublishProcessor<Integer> source = PublishProcessor.create();
  private final TestSubscriber<Object> seen = new TestSubscriber<>();

  enum Kind {
    SINGLE,
    MAYBE,
    COMPLETABLE,
    FLOWABLE;

    Flowable<?> hold(Scripted me, Flowable<Integer> source) {
      return switch (this) {
        case SINGLE -> me.hold(source.firstOrError()).toFlowable();
        case MAYBE -> me.hold(source.firstElement()).toFlowable();
        case COMPLETABLE -> me.hold(source.ignoreElements()).andThen(Flowable.just(7));
        case FLOWABLE -> me.hold(source);
      };
    }
  }

  /** Spawns an actor that runs one script and that nothing refers to. */
  private Single<StopCause> launch(ThreadingModel model, Script script) {
    ActorRef<Object> actor =
        system.spawn(new SpawnOptions().setThreadingModel(model), Scripted::new);
    Single<StopCause> stopped = actor.stopped();
    actor.tell(script);
    actor.release();
    return stopped;
  }

  private Single<StopCause> launch(Script script) {
    return launch(ThreadingModel.EVENT_LOOP, script);
  }

  /** Throws unless the caller is the actor, awake. */
  private static void useReferences(Scripted me) {
    me.rxSelf().tell("note");
  }

  @ParameterizedTest
  @EnumSource(Kind.class)
  void aSubscriptionHoldsUntilItsLastSignalHasBeenHandled(Kind kind) {
    Single<StopCause> stopped =
        launch(me -> kind.hold(me, source).doOnEach(signal -> useReferences(me)).subscribe(seen));
    assertThat(liveAfterCollecting()).isEqualTo(1);
    source.onNext(7);
    source.onComplete();
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.COLLECTED);
    seen.assertResult(7);
  }

  @ParameterizedTest
  @EnumSource(Kind.class)
  void anErrorArrivesOnAWorkersContextAndEndsTheHold(Kind kind) {
    Single<StopCause> stopped =
        launch(
            ThreadingModel.WORKER,
            me -> kind.hold(me, source).doOnError(failure -> useReferences(me)).subscribe(seen));
    until(source::hasSubscribers);
    Throwable failure = new ArithmeticException();
    source.onError(failure);
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.COLLECTED);
    seen.assertError(failure);
  }

  @ParameterizedTest
  @EnumSource(Kind.class)
  void disposingFromAnyThreadEndsTheHold(Kind kind) {
    Single<StopCause> stopped = launch(me -> kind.hold(me, source).subscribe(seen));
    until(source::hasSubscribers);
    seen.cancel();
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.COLLECTED);
    assertThat(source.hasSubscribers()).isFalse();
  }

  @Test
  void anOperatorThatCancelsFirstStillFindsTheActorAwake() {
    Single<StopCause> stopped =
        launch(
            me ->
                me.hold(source)
                    .firstOrError()
                    .doOnSuccess(item -> useReferences(me))
                    .toFlowable()
                    .subscribe(seen));
    until(source::hasSubscribers);
    source.onNext(1);
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.COLLECTED);
    seen.assertResult(1);
  }

  @Test
  void itemsFromAnotherThreadKeepTheirOrderAndComeBeforeTheError() {
    Flowable<Integer> numbers =
        Flowable.range(0, 10_000)
            .concatWith(Maybe.error(new ArithmeticException()))
            .subscribeOn(Schedulers.computation());
    Single<StopCause> stopped =
        launch(me -> me.hold(numbers).doOnNext(item -> useReferences(me)).subscribe(seen));
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.COLLECTED);
    seen.assertValueSequence(IntStream.range(0, 10_000).boxed().toList())
        .assertError(ArithmeticException.class);
  }

  @Test
  void backPressureReachesTheSource() {
    AtomicLong requested = new AtomicLong();
    TestSubscriber<Integer> slow = new TestSubscriber<>(1);
    launch(
        me ->
            me.hold(Flowable.range(0, 10_000).doOnRequest(requested::addAndGet).hide())
                .subscribe(slow));
    assertThat(liveAfterCollecting()).isEqualTo(1);
    slow.assertValuesOnly(0);
    assertThat(requested).hasValue(Flowable.bufferSize());
  }

  @Test
  void resubscribingFromACallbackHoldsAgain() {
    Single<Long> tick = Single.timer(1, TimeUnit.MILLISECONDS);
    Single<StopCause> stopped = launch(me -> me.hold(tick).repeat(3).subscribe(seen));
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.COLLECTED);
    seen.assertResult(0L, 0L, 0L);
  }

  @Test
  void aChainOfAsksAndDelaysLivesToItsEnd() {
    Single<StopCause> stopped =
        launch(
            me -> {
              ActorRef<Object> child = me.rxSpawn(Scripted::new);
              me.hold(
                      child
                          .rxAsk(Ping::new)
                          .delay(1, TimeUnit.MILLISECONDS)
                          .observeOn(RxHelper.scheduler(io.vertx.core.Vertx.currentContext()))
                          .flatMap(first -> child.rxAsk(Ping::new).map(second -> first + second)))
                  .toFlowable()
                  .subscribe(seen);
            });
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.COLLECTED);
    seen.assertResult("pongpong");
  }

  @Test
  void aSourceThatNobodySubscribesToHoldsNothing() {
    assertThat(launch(me -> me.kept.add(me.hold(source))).blockingGet())
        .isEqualTo(StopCause.COLLECTED);
  }

  @Test
  void neitherOutsideCodeNorAnUnheldCallbackCanWakeAnIdleActor() throws InterruptedException {
    SingleSubject<Flowable<Integer>> held = SingleSubject.create();
    SingleSubject<Context> context = SingleSubject.create();
    ActorRef<Object> actor = system.spawn(Scripted::new);
    actor.tell(
        (Script)
            me -> {
              held.onSuccess(me.hold(source));
              context.onSuccess(io.vertx.core.Vertx.currentContext());
            });
    held.blockingGet().test().assertError(IllegalStateException.class);
    context.blockingGet().runOnContext(ignored -> held.getValue().subscribe(seen));
    seen.await().assertError(e -> e.getMessage().contains("was idle"));
    assertThat(source.hasSubscribers()).isFalse();
    actor.release();
    until(() -> live() == 0);
  }

  @Test
  void stoppingDisposesEvenASourceThatNeverPauses() {
    Single<StopCause> stopped =
        launch(
            me -> {
              me.hold(source).subscribe(seen);
              me.hold(Flowable.just(1).repeat())
                  .doOnNext(item -> me.quit())
                  .subscribe(new TestSubscriber<>());
            });
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.STOPPED);
    assertThat(source.hasSubscribers()).isFalse();
    seen.assertEmpty();
  }

  @Test
  void messagesWaitForRxStartAndUndeploymentForRxStop() {
    CompletableSubject starting = CompletableSubject.create();
    CompletableSubject stopping = CompletableSubject.create();
    ActorRef<Object> actor =
        system.spawn(
            () ->
                new Scripted() {
                  @Override
                  protected Completable rxStart() {
                    return vertx.rxExecuteBlocking(() -> 1).ignoreElement().andThen(starting);
                  }

                  @Override
                  protected Completable rxStop() {
                    return stopping;
                  }
                });
    Single<String> answer = actor.ask(Ping::new);
    Single<StopCause> stopped = actor.stopped();
    actor.release();
    until(starting::hasObservers);
    assertThat(liveAfterCollecting()).isEqualTo(1);
    answer.test().assertEmpty();
    starting.onComplete();
    assertThat(answer.blockingGet()).isEqualTo("pong");
    until(stopping::hasObservers);
    assertThat(live()).isEqualTo(1);
    stopping.onComplete();
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.COLLECTED);
  }

  @Test
  void aFailedStartOfARootDisposesWhatItHeld() throws InterruptedException {
    Scripted root =
        new Scripted() {
          @Override
          protected Completable rxStart() {
            hold(source).subscribe(seen);
            return Completable.error(new ArithmeticException());
          }
        };
    vertx.rxDeployVerticle(root).test().await().assertError(ArithmeticException.class);
    until(() -> live() == 0);
    assertThat(seen.hasSubscription()).isTrue();
    assertThat(source.hasSubscribers()).isFalse();
  }

  @Test
  void anRxStopThatNeverEndsIsDisposedAtTheTimeout() {
    system.close().blockingAwait();
    system = ActorSystem.create(vertx, new DrlOptions().setStopTimeout(50));
    system
        .spawn(
            () ->
                new Scripted() {
                  @Override
                  protected Completable rxStop() {
                    return source.ignoreElements().doOnDispose(seen::cancel);
                  }
                })
        .release();
    until(seen::isCancelled);
    assertThat(errors.remove()).isInstanceOf(TimeoutException.class);
  }
}
