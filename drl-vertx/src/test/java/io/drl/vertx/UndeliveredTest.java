package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.ScriptedActor.Ping;
import io.drl.vertx.ScriptedActor.With;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A failed ask says whether its request is safe to send again, and why it failed. */
class UndeliveredTest extends OneInstance {
  private final IOException thrown = new IOException("disk full");

  private static boolean isUndelivered(Future<?> ask) {
    return ((NoReplyException) failureOf(ask)).isUndelivered();
  }

  private ActorRef<Object> stoppedActor(SpawnOptions options) {
    ActorRef<Object> actor = system.spawn(options, ScriptedActor::new);
    actor.tell(script(ScriptedActor::stopSelf));
    await(actor.stopped());
    return actor;
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void onlyTheRequestThatWaitedIsUndelivered(ThreadingModel model) {
    Promise<Void> sent = Promise.promise();
    ActorRef<Object> actor =
        system.spawn(on(model), () -> ScriptedActor.starting(me -> sent.future()));
    Future<String> handled = actor.ask(replyTo -> new With(replyTo, ScriptedActor::stopSelf), 0);
    Future<String> behind = actor.ask(Ping::new, 0);
    sent.complete();

    assertThat(isUndelivered(handled)).isFalse();
    assertThat(isUndelivered(behind)).isTrue();
    assertThat(isUndelivered(actor.ask(Ping::new, 0))).isTrue();
  }

  @Test
  void aRequestWithinOneLoopForAStoppingActorIsUndelivered() {
    Promise<Object> answer = Promise.promise();
    launch(
        me -> {
          ActorRef<Object> child =
              me.spawn(new SpawnOptions().setPlacement(Placement.LOCAL), ScriptedActor::new);
          child
              .<String>ask(Ping::new)
              .onSuccess(
                  started -> {
                    child.tell(script(ScriptedActor::stopSelf));
                    child.<Object>ask(replyTo -> replyTo, 0).onComplete(answer);
                  });
        });
    assertThat(isUndelivered(answer.future())).isTrue();
    untilLive(0);
  }

  @Test
  void aRequestThatWasPassedOnIsNeverUndelivered() {
    ActorRef<Object> full =
        system.spawn(
            new SpawnOptions().setMailboxCapacity(1),
            () -> ScriptedActor.starting(me -> Promise.promise().future()));
    full.tell("fills it");
    for (ActorRef<Object> next :
        List.of(stoppedActor(SPREAD), full, system.keyRef("unknown", "k"))) {
      assertThat(isUndelivered(next.ask(Ping::new, 0))).isTrue();
      ActorRef<Object> front = system.spawn(ScriptedActor::holding, next);
      Future<String> passedOn =
          front.ask(
              replyTo ->
                  new With(
                      replyTo,
                      me -> {
                        me.ref(0).tell(me.ref(1));
                        me.ref(1).release();
                      }),
              0);
      assertThat(isUndelivered(passedOn)).isFalse();
      assertThat(passedOn.cause()).hasMessageContaining("may have been handled");
    }
  }

  @Test
  void aRequestThatItsActorPassesToItselfIsNotUndelivered() {
    Future<String> answer =
        system
            .spawn(ScriptedActor::new)
            .ask(
                replyTo ->
                    new With(
                        replyTo,
                        me -> {
                          me.self().tell(me.ref(0));
                          me.stopSelf();
                        }),
                0);
    assertThat(isUndelivered(answer)).isFalse();
  }

  @Test
  void theFailureOfAnInnerAskDoesNotPassForTheOuterOnes() {
    ActorRef<Object> front = system.spawn(ScriptedActor::holding, stoppedActor(SPREAD));
    Future<String> outer =
        front.ask(
            replyTo -> new With(replyTo, me -> me.ref(0).ask(Ping::new).onFailure(me.ref(1)::fail)),
            0);
    assertThat(isUndelivered(outer)).isFalse();
    assertThat(((NoReplyException) outer.cause().getCause()).isUndelivered()).isTrue();
  }

  @Test
  void aLateAskLearnsWhatStoppedItsActor() {
    ActorRef<Object> unstarted =
        system.spawn(() -> ScriptedActor.starting(me -> Future.failedFuture(thrown)));
    ActorRef<Object> failed =
        system.spawn(new SpawnOptions().setOnFailure(FailurePolicy.STOP), ScriptedActor::new);
    failed.tell(
        script(
            me -> {
              throw thrown;
            }));
    for (ActorRef<Object> actor : List.of(unstarted, failed)) {
      await(actor.stopped());
      Future<String> late = actor.ask(Ping::new, 0);
      assertThat(isUndelivered(late)).isTrue();
      assertThat(late.cause()).hasCause(thrown);
      assertThat(takeError()).isSameAs(thrown);
    }
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void anAnswerThatACallbackCannotSendFailsTheAsk(ThreadingModel model) {
    ActorRef<Object> actor = system.spawn(on(model), ScriptedActor::new);
    Future<String> answer =
        actor.ask(
            replyTo ->
                new With(
                    replyTo,
                    me ->
                        me.hold(vertx.timer(1))
                            .map(
                                fired -> {
                                  me.ref(0).tell(null);
                                  return true;
                                })),
            0);
    assertThat(failureOf(answer))
        .hasCauseInstanceOf(NullPointerException.class)
        .hasMessageContaining("Future<Void>");
    assertThat(isUndelivered(answer)).isFalse();
  }

  @Test
  void anotherAnswerMayTakeThePlaceOfOneThatWasRefused() {
    Future<String> answer =
        system
            .spawn(ScriptedActor::new)
            .ask(
                replyTo ->
                    new With(
                        replyTo,
                        me -> {
                          assertThatThrownBy(() -> me.ref(0).tell(null))
                              .isInstanceOf(NullPointerException.class);
                          me.ref(0).tell("instead");
                        }));
    assertThat(await(answer)).isEqualTo("instead");
  }

  @Test
  void aStoppedRecipientDoesNotFailAnAskThatAnotherAnswers() {
    ActorRef<Object> gone = stoppedActor(SPREAD);
    ActorRef<Object> live = system.spawn(ScriptedActor::new);
    Future<String> fannedOut =
        system
            .spawn(ScriptedActor::holding, List.of(gone, live))
            .ask(
                replyTo ->
                    new With(
                        replyTo,
                        me -> ((List<?>) me.kept.get(0)).forEach(each -> tell(each, me.ref(1)))),
                0);
    Future<String> hedged =
        gone.ask(
            replyTo -> {
              live.tell(replyTo);
              return replyTo;
            },
            0);
    until(() -> system.statistics().getDeadLetters() == 2);
    await(system.collectNow());

    live.tell(script(me -> me.kept.forEach(replyTo -> tell(replyTo, "late"))));

    assertThat(List.of(await(fannedOut), await(hedged))).containsOnly("late");
  }

  @SuppressWarnings("unchecked")
  private static void tell(Object ref, Object message) {
    ((ActorRef<Object>) ref).tell(message);
  }
}
