package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.ScriptedActor.Ping;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AsyncActorTest extends OneInstance {
  private final List<String> log = new CopyOnWriteArrayList<>();

  /** Handles a message by running it. */
  static final class Stepper extends AsyncActorVerticle<Object> {
    interface Step {
      Future<?> run(Stepper me) throws Exception;
    }

    record With(ActorRef<?> ref, Function<ActorRef<Object>, Future<?>> step) {}

    @Override
    @SuppressWarnings("unchecked")
    protected Future<?> handle(Object message) throws Exception {
      return message instanceof With with
          ? with.step.apply((ActorRef<Object>) with.ref)
          : ((Step) message).run(this);
    }
  }

  static Stepper.Step step(Stepper.Step step) {
    return step;
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void theNextMessageWaitsAndTheActorStaysAwake(ThreadingModel model) {
    Promise<Void> first = Promise.promise();
    ActorRef<Object> actor = system.spawn(on(model), Stepper::new);
    actor.tell(
        step(
            me -> {
              log.add("first");
              return first.future();
            }));
    actor.tell(
        step(
            me -> {
              log.add("second");
              return Future.succeededFuture();
            }));
    String address = actor.address();
    actor.release();

    until(() -> !log.isEmpty());
    assertLiveAfterCollecting(1);
    assertThat(log).containsExactly("first");
    assertThat(await(system.whyAlive(address)).toString()).contains("handle()");
    first.complete();
    untilLive(0);
    assertThat(log).containsExactly("first", "second");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void answersPassTheMessagesThatWait(ThreadingModel model) {
    ActorRef<Object> echo = system.spawn(SPREAD, ScriptedActor::new);
    ActorRef<Object> actor = system.spawn(on(model), Stepper::new);
    for (int i = 0; i < 200; i++) {
      String number = "" + i;
      actor.tell(
          new Stepper.With(
              echo,
              ref ->
                  ref.<String>ask(Ping::new)
                      .compose(pong -> ref.<String>ask(Ping::new))
                      .onSuccess(pong -> log.add(number))));
    }
    until(() -> log.size() == 200);
    assertThat(log).isSortedAccordingTo(Comparator.comparing(Integer::valueOf));
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aFailedFutureFailsTheAskAndTheActorGoesOn(ThreadingModel model) {
    RuntimeException cause = new RuntimeException("late");
    ActorRef<Object> actor = system.spawn(on(model), Stepper::new);

    Future<Object> failed =
        actor.ask(
            replyTo ->
                new Stepper.With(
                    replyTo, ref -> vertx.timer(1).compose(fired -> Future.failedFuture(cause))));
    actor.tell(step(me -> null));
    Future<Object> refused =
        actor.ask(
            replyTo ->
                new Stepper.With(
                    replyTo, ref -> vertx.timer(1).onSuccess(fired -> ref.fail(cause))));

    assertThat(failureOf(failed)).hasCause(cause);
    assertThat(failureOf(refused)).isSameAs(cause);
    assertThat(takeError()).isSameAs(cause);
    assertThat(takeError()).hasMessageContaining("returned null from handle()");
  }

  @Test
  void whatWaitsBehindAFutureThatNeverEndsIsADeadLetter() {
    reopen(new DrlOptions().setStopTimeout(100));
    ActorRef<Object> actor = system.spawn(Stepper::new);
    actor.tell(step(me -> Promise.promise().future()));
    actor.tell("second");

    await(system.close());

    assertThat(system.statistics().getDeadLetters()).isOne();
    assertThat(takeError()).hasMessageContaining("stopTimeout");
  }

  @Test
  void failNeedsAReplyReference() {
    assertThatThrownBy(() -> system.spawn(Stepper::new).fail(new Error()))
        .hasMessageContainingAll("no reply reference", "ask()");
  }

  @Test
  void theAnswersThatOneMessageAwaitsDoNotPileUp() {
    ActorRef<Object> service = system.spawn(ScriptedActor::new);
    Promise<Long> backlog = Promise.promise();

    system
        .spawn(Stepper::new)
        .tell(
            new Stepper.With(
                service,
                ref -> {
                  Future<?> asks = Future.succeededFuture();
                  for (int i = 0; i < 200; i++) {
                    asks = asks.compose(previous -> ref.ask(ScriptedActor.Ping::new));
                  }
                  return asks.map(last -> system.statistics().getMailboxBacklog()).andThen(backlog);
                }));

    assertThat(await(backlog.future())).isLessThan(10);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void anActorWhoseHandleNeverCompletesStillGetsItsStop(ThreadingModel model) {
    reopen(new DrlOptions().setStopTimeout(300));
    ActorRef<Object> actor =
        system.spawn(
            on(model),
            () ->
                new AsyncActorVerticle<Object>() {
                  @Override
                  protected Future<?> handle(Object message) {
                    log.add("handle");
                    return Promise.promise().future();
                  }

                  @Override
                  public Future<?> stop() {
                    return Future.succeededFuture(log.add("stop"));
                  }
                });
    actor.tell("stuck");
    until(() -> !log.isEmpty());

    await(system.close());

    assertThat(log).containsExactly("handle", "stop");
    assertThat(takeError()).hasMessageContaining("The future of handle()");
  }
}
