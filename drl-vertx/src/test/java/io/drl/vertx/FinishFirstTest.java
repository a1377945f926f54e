package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code finishFirst} has an Actor's next message wait. */
class FinishFirstTest extends ActorWork {
  private final List<String> order = new CopyOnWriteArrayList<>();

  private ActorRef<Object> spawn(SpawnOptions options, Errand.Script first) {
    ActorRef<Object> errand = system.spawn(options, Errand::new);
    errand.tell(first);
    errand.tell(Errand.script(me -> order.add("next")));
    return errand;
  }

  private void assertNextWaitsForGate(ActorRef<Object> errand) {
    Future<StopCause> stopped = errand.stopped();
    errand.release();
    await(reached.future());
    await(system.whyAlive(errand.address())); // a round trip through its loop
    assertThat(order).doesNotContain("next");
    gate.complete();
    assertCollected(stopped);
    assertThat(order).endsWith("next");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void theNextMessageWaitsForEveryFutureThatWasGiven(ThreadingModel model) {
    assertNextWaitsForGate(
        spawn(
            on(model),
            me -> {
              me.finishFirst(me.vertx.timer(50).compose(due -> atGate()));
              me.finishFirst(Future.succeededFuture());
            }));
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void itWaitsEvenIfReceiveThenThrows(ThreadingModel model) {
    assertNextWaitsForGate(
        spawn(
            on(model),
            me -> {
              me.finishFirst(me.vertx.timer(50).compose(due -> atGate()));
              throw new IOException("planned");
            }));
    assertThat(takeError()).hasMessage("planned");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void answersToItsOwnAsksDoNotWait(ThreadingModel model) {
    spawn(
        on(model),
        me ->
            me.finishFirst(
                me.spawn(ScriptedActor::new).<String>ask(ScriptedActor.Ping::new).map(order::add)));
    until(() -> order.size() == 2);
    assertThat(order).containsExactly("pong", "next");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aFailureFailsTheAskAndMeetsTheFailurePolicy(ThreadingModel model) {
    ActorRef<Object> errand = system.spawn(on(model).setOnFailure(FailurePolicy.STOP), Errand::new);
    Future<Object> answer =
        errand.ask(
            replyTo ->
                new Errand.With(
                    replyTo,
                    me ->
                        me.finishFirst(
                            me.vertx.timer(1).compose(due -> Future.failedFuture("planned")))));
    assertThat(failureOf(answer))
        .isInstanceOf(NoReplyException.class)
        .hasRootCauseMessage("planned");
    assertThat(await(errand.stopped())).isEqualTo(StopCause.FAILED);
    assertThat(takeError()).hasMessage("planned");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aCallOutsideReceiveNamesTheRemedy(ThreadingModel model) {
    assertCollected(send(model, me -> me.vertx.setTimer(1, due -> me.finishFirst(gate.future()))));
    assertThat(takeError()).hasMessageContaining("outside receive(). Call it in receive() itself");

    system.spawn(
        on(model),
        () ->
            Errand.starting(
                me -> {
                  me.finishFirst(gate.future());
                  return gate.future();
                }));
    assertThat(takeError()).hasMessageContaining("In start() or stop(), return the future instead");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void soDoesOneFromAnotherThreadWhileReceiveRuns(ThreadingModel model) {
    Promise<Throwable> thrown = Promise.promise();
    assertCollected(
        send(
            model,
            me ->
                thrown.complete(
                    CompletableFuture.supplyAsync(
                            () -> catchThrowable(() -> me.finishFirst(gate.future())))
                        .join())));
    assertThat(await(thrown.future())).hasMessageContaining("outside receive()");
  }
}
