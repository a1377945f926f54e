package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ScriptedActor.Ping;
import io.drl.vertx.ScriptedActor.With;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.internal.ContextInternal;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** When receive throws, the asks of that message fail, unless somebody else can answer them. */
class FailedAsksTest extends OneInstance {
  private final IOException thrown = new IOException("disk full");

  /** The actor keeps the reply reference, so only the exception can end the ask. */
  private Future<String> askAndThrowAfter(ActorRef<Object> actor, ScriptedActor.Script first) {
    Future<String> answer = actor.ask(replyTo -> new With(replyTo, throwAfter(first)), 0);
    assertThat(takeError()).isSameAs(thrown);
    return answer;
  }

  private ScriptedActor.Script throwAfter(ScriptedActor.Script first) {
    return me -> {
      first.run(me);
      throw thrown;
    };
  }

  private void assertFailedByTheException(Future<?> answer) {
    assertThat(failureOf(answer)).isInstanceOf(NoReplyException.class).cause().isSameAs(thrown);
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void theAskFailsAndTheActorGoesOn(SpawnOptions options) {
    ActorRef<Object> actor = system.spawn(options, ScriptedActor::new);

    assertFailedByTheException(askAndThrowAfter(actor, me -> {}));
    assertThat(await(actor.<String>ask(Ping::new))).isEqualTo("pong");
    actor.release();
    untilLive(0);
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void anAskingActorGetsTheFailureAndBothAreCollected(SpawnOptions options) {
    Promise<Object> answer = Promise.promise();
    launch(
        options,
        me ->
            me.spawn(SPREAD, ScriptedActor::new)
                .ask(replyTo -> new With(replyTo, throwAfter(it -> {})), 0)
                .onComplete(answer));

    assertFailedByTheException(answer.future());
    assertThat(takeError()).isSameAs(thrown);
    untilLive(0);
  }

  @Test
  void everyAskInTheMessageFailsButNoneOfAnEarlierMessage() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    Future<String> earlier = actor.ask(replyTo -> replyTo, 0);
    Promise<Object> inner = Promise.promise();
    ScriptedActor.Script forward =
        me ->
            actor
                .ask(replyTo -> new With(List.of(me.ref(0), replyTo), throwAfter(it -> {})), 0)
                .onComplete(inner);
    Future<String> outer =
        system.spawn(ScriptedActor::new).ask(replyTo -> new With(replyTo, forward), 0);

    assertFailedByTheException(inner.future());
    assertFailedByTheException(outer);
    assertThat(takeError()).isSameAs(thrown);
    actor.tell(script(me -> me.ref(0).tell("still open")));
    assertThat(await(earlier)).isEqualTo("still open");
  }

  @Test
  void anAnswerBeforeTheExceptionStands() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);

    assertThat(await(askAndThrowAfter(actor, me -> me.ref(0).tell("done")))).isEqualTo("done");
    await(actor.ask(Ping::new));
    assertThat(system.statistics().getDeadLetters()).isZero();
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void aReplyReferenceThatWasPassedOnCanStillBeAnswered(SpawnOptions options) {
    ActorRef<Object> other = system.spawn(ScriptedActor::new);
    Promise<ActorRef<Object>> child = Promise.promise();
    Promise<ActorRef<Object>> shared = Promise.promise();
    List<ScriptedActor.Script> ways =
        List.of(
            me -> other.tell(me.ref(0)),
            me -> child.complete(me.spawn(ScriptedActor::holding, me.ref(0)).share()),
            me -> shared.complete(me.ref(0).share()));
    List<Future<String>> answers =
        ways.stream()
            .map(
                way -> {
                  ActorRef<Object> actor = system.spawn(options, ScriptedActor::new);
                  Future<String> answer = askAndThrowAfter(actor, way);
                  await(actor.ask(Ping::new));
                  return answer;
                })
            .toList();

    other.tell(script(me -> me.ref(0).tell("message")));
    await(child.future()).tell(script(me -> me.ref(0).tell("argument")));
    await(shared.future()).tell("share");
    assertThat(answers).map(OneInstance::await).containsExactly("message", "argument", "share");
  }

  @Test
  void aTellThatWasRefusedPassesNothingOn() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    ScriptedActor.Script refused =
        me -> me.self().tell(List.of(me.ref(0), new UsageErrorsTest.NoRecord(me.self())));
    Future<String> answer = actor.ask(replyTo -> new With(replyTo, refused), 0);

    assertThat(failureOf(answer)).cause().isSameAs(takeError());
  }

  @Test
  void aWorkerHasPassedItOnThoughItsLoopHasYetToSendThat() {
    ActorRef<Object> other = system.spawn(ScriptedActor::new);
    ActorRef<Object> worker =
        system.spawn(on(ThreadingModel.WORKER), ScriptedActor::holding, other);

    Future<String> answer =
        askAndThrowAfter(
            worker,
            me -> {
              Semaphore returned = new Semaphore(0);
              ((ContextInternal) me.context)
                  .nettyEventLoop()
                  .execute(returned::acquireUninterruptibly);
              me.context.runOnContext(afterReceive -> returned.release());
              me.ref(0).tell(new With(me.ref(1), it -> it.ref(0).tell("passed on")));
            });

    assertThat(await(answer)).isEqualTo("passed on");
    await(worker.ask(Ping::new));
    assertThat(system.statistics().getDeadLetters()).isZero();
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void anAskThatWaitsForAFailingStartGetsTheCause(SpawnOptions options) {
    Promise<Void> loaded = Promise.promise();
    ActorRef<Object> actor =
        system.spawn(options, () -> ScriptedActor.starting(me -> loaded.future()));
    Future<String> answer = actor.ask(Ping::new, 0);
    until(() -> !await(system.longestMailboxes(1)).isEmpty());
    await(system.collectNow());

    loaded.fail(thrown);

    assertFailedByTheException(answer);
    assertThat(takeError()).isSameAs(thrown);
    untilLive(0);
  }
}
