package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A chain that has waited for a future of an Actor's keeps it, though it has no context. */
class ContextlessChainsTest extends ActorWork {
  static Stream<Arguments> beginnings() {
    Map<String, Errand.Step> kinds =
        Map.of(
            "all", me -> Future.all(me.vertx.timer(5), me.vertx.timer(10)),
            "any", me -> Future.any(me.vertx.timer(5).mapEmpty(), Promise.promise().future()),
            "join", me -> Future.join(me.vertx.timer(5).map(1), Future.failedFuture("no")),
            "nested", me -> Future.all(Future.all(me.vertx.timer(5)), Future.succeededFuture()),
            "timeout", me -> Future.all(me.vertx.timer(5)).timeout(1, TimeUnit.HOURS),
            "seed", me -> Future.succeededFuture().compose(seed -> me.vertx.timer(5)),
            "eventually", me -> Future.succeededFuture().eventually(() -> me.vertx.timer(5)));
    return allThreadingModels()
        .flatMap(
            model ->
                kinds.entrySet().stream()
                    .map(kind -> Arguments.of(model, Named.of(kind.getKey(), kind.getValue()))));
  }

  @ParameterizedTest
  @MethodSource("beginnings")
  void aLaterStepWaitsForAnotherThread(ThreadingModel model, Errand.Step beginning) {
    Future<StopCause> stopped =
        send(model, me -> beginning.run(me).mapEmpty().transform(ended -> atGate()));
    assertKeptUntilGate(stopped);
    assertCollected(stopped);
  }

  @Test
  void aCompositeWaitsForAnotherThread() {
    Future<StopCause> stopped =
        send(
            ThreadingModel.EVENT_LOOP,
            me -> Future.all(me.vertx.timer(5).onComplete(reached), gate.future()));
    assertKeptUntilGate(stopped);
    assertCollected(stopped);
  }

  @Test
  void oneThatNothingCanCompleteIsFoundLost() {
    Future<StopCause> stopped =
        send(
            ThreadingModel.EVENT_LOOP,
            me -> Future.all(me.vertx.timer(5).onComplete(reached), Promise.promise().future()));
    await(reached.future());
    until(() -> system.collectNow().map(done -> stopped.isComplete()).await());
  }

  @Test
  void aLongLoopIsHeldToItsEnd() {
    int[] steps = {0};
    Future<StopCause> stopped =
        send(
            ThreadingModel.EVENT_LOOP,
            me -> {
              Future<?> chain = Future.succeededFuture();
              for (int i = 0; i < 20_000; i++) {
                chain = chain.compose(last -> me.vertx.executeBlocking(() -> steps[0]++));
              }
              chain.compose(last -> atGate());
            });
    assertKeptUntilGate(stopped);
    assertCollected(stopped);
    assertThat(steps[0]).isEqualTo(20_000);
  }

  @Test
  void theChainOfOtherCodeKeepsNothing() {
    Promise<Void> done = Promise.promise();
    Promise<Future<Void>> leaked = Promise.promise();
    done.future().compose(result -> Promise.promise().future());
    Future<StopCause> stopped =
        send(
            ThreadingModel.EVENT_LOOP,
            me -> leaked.complete(me.hold(gate.future()).onComplete(done)));
    Future<?> both = Future.all(await(leaked.future()), stopped);
    gate.complete();
    await(both);
  }
}
