package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

/** Asks: answers, timeouts and early failure. */
class AskTest extends OneInstance {

  @Test
  void anAskTimesOutAndItsLateAnswerReleasesWhatItCarries() {
    ActorRef<Object> slow = system.spawn(ScriptedActor::new);
    Future<Object> answer = slow.ask(replyTo -> replyTo, 20);
    assertThat(failureOf(answer))
        .isInstanceOf(TimeoutException.class)
        .hasMessageContaining("20 ms");

    slow.tell(ScriptedActor.script(me -> me.kept.add(me.spawn(ScriptedActor::new))));
    slow.tell(ScriptedActor.script(me -> me.ref(0).tell(me.ref(1))));
    slow.tell(ScriptedActor.script(me -> me.ref(1).release()));

    until(() -> system.statistics().getStops(StopCause.COLLECTED) == 1);
    assertThat(system.statistics().getDeadLetters()).isEqualTo(1);
    slow.release();
  }

  @Test
  void anAskFailsOnlyWhenEveryCopyOfItsReplyReferenceIsReleased() {
    ActorRef<Object> second = system.spawn(SPREAD, ScriptedActor::new);
    ActorRef<Object> first = system.spawn(SPREAD, ScriptedActor::holding, second);
    ScriptedActor.Script passOn =
        me -> {
          me.ref(0).tell(me.ref(1));
          me.ref(1).release();
        };
    Future<Object> answer = first.ask(replyTo -> new ScriptedActor.With(replyTo, passOn), 0);
    assertLiveAfterCollecting(2);
    assertThat(answer.isComplete()).isFalse();

    second.tell(ScriptedActor.script(me -> me.ref(0).release()));

    assertThat(failureOf(answer)).isInstanceOf(NoReplyException.class);
    first.release();
  }

  @Test
  void anAskToAStoppedActorFailsAtOnce() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    Future<StopCause> stopped = actor.stopped();
    actor.tell(ScriptedActor.script(me -> me.stopSelf()));
    assertThat(await(stopped)).isEqualTo(StopCause.STOPPED);

    assertThat(failureOf(actor.ask(ScriptedActor.Ping::new, 0)))
        .isInstanceOf(NoReplyException.class);
  }

  @Test
  void replyReferencesDifferByAskAndASecondAnswerIsADeadLetter() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    Future<Object> one = actor.ask(replyTo -> replyTo);
    Future<Object> two = actor.ask(replyTo -> replyTo);

    actor.tell(
        ScriptedActor.script(
            me -> {
              me.ref(1).tell(me.ref(0).equals(me.ref(1)));
              me.ref(0).tell("first");
              me.ref(0).tell("second");
              me.self()
                  .tell(new ScriptedActor.With(me.ref(0), again -> again.ref(2).tell("third")));
            }));

    assertThat(await(one)).isEqualTo("first");
    assertThat(await(two)).isEqualTo(false);
    until(() -> system.statistics().getDeadLetters() == 2);
  }

  @Test
  void anAnsweredAskerIsNotKeptByTheReplyReference() {
    ActorRef<Object> service = system.spawn(ScriptedActor::new);
    ScriptedActor.Script answer = me -> me.ref(0).tell("ok");

    Future<StopCause> asker =
        launch(me -> service.ask(replyTo -> new ScriptedActor.With(replyTo, answer)));

    assertThat(await(asker)).isEqualTo(StopCause.COLLECTED);
    service.release();
  }

  @Test
  void anAnswerGivesTheAskerItsOwnReferences() {
    ActorRef<Object> factory = system.spawn(ScriptedActor::new);
    ScriptedActor.Script make = me -> me.ref(0).tell(me.spawn(ScriptedActor::new));
    ActorRef<Object> made = await(factory.ask(replyTo -> new ScriptedActor.With(replyTo, make)));
    factory.release();

    assertLiveAfterCollecting(1);
    assertThat(await(made.ask(ScriptedActor.Ping::new))).isEqualTo("pong");
  }

  @Test
  void startMayAskWhileMessagesWait() {
    ActorRef<Object> service = system.spawn(ScriptedActor::new);
    ActorRef<Object> actor =
        system.spawn(
            () ->
                ScriptedActor.starting(
                    me -> service.ask(ScriptedActor.Ping::new).onSuccess(me.kept::add)));

    Future<Object> first =
        actor.ask(replyTo -> new ScriptedActor.With(replyTo, me -> me.ref(1).tell(me.kept.get(0))));

    assertThat(await(first)).isEqualTo("pong");
  }

  @Test
  void aVirtualThreadMayAwaitAnAskInsideReceive() {
    SpawnOptions virtual = new SpawnOptions().setThreadingModel(ThreadingModel.VIRTUAL_THREAD);
    if (Runtime.version().feature() < 21) {
      assertThatThrownBy(() -> system.spawn(virtual, ScriptedActor::new))
          .hasMessageContaining("Java 21");
      return;
    }
    Promise<String> answer = Promise.promise();

    launch(
        virtual,
        me ->
            answer.complete(
                me.<Object>spawn(ScriptedActor::new).ask(ScriptedActor.Ping::new).await()));

    assertThat(await(answer.future())).isEqualTo("pong");
    untilLive(0);
  }

  @Test
  void aRequestThatThrowsLeavesNothingPending() {
    Throwable thrown =
        thrownIn(
            me ->
                me.self()
                    .ask(
                        replyTo -> {
                          throw new ArithmeticException();
                        },
                        0));

    assertThat(thrown).isInstanceOf(ArithmeticException.class);
  }
}
