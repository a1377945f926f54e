package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A callback that nothing kept its actor for is counted, and logged once for each class. */
class LateCallbacksTest extends OneInstance {
  private Warnings warnings;

  @BeforeEach
  void record() {
    warnings = new Warnings();
  }

  @AfterEach
  void stopRecording() {
    warnings.close();
  }

  private long late() {
    return system.statistics().getLateCallbacks();
  }

  private void untilIdle(ActorRef<?> actor) {
    until(() -> await(system.whyAlive(actor.address())).keeper() == Keeper.OUTSIDE_REFERENCE);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aTaskForAnIdleActorAndOneForACollectedOne(ThreadingModel model) {
    ActorRef<Object> errand = system.spawn(on(model), Errand::new);
    Promise<Context> context = Promise.promise();
    errand.tell(Errand.script(me -> context.complete(Vertx.currentContext())));
    await(context.future());
    untilIdle(errand);

    context.future().result().runOnContext(task -> {});
    until(() -> late() == 1);
    Future<StopCause> stopped = errand.stopped();
    errand.release();
    await(stopped);
    context.future().result().runOnContext(task -> {});
    until(() -> late() == 2);
    assertThat(warnings.containing("A callback reached"))
        .singleElement()
        .asString()
        .contains(Errand.class.getName(), "idle", "CompletionStage in hold(");
  }

  static Stream<Arguments> unheldWork() {
    Map<String, ScriptedActor.Step> kinds =
        Map.of(
            "timer", me -> me.vertx.timer(100),
            "stage",
                me ->
                    Future.fromCompletionStage(
                        CompletableFuture.runAsync(
                            () -> {},
                            CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS)),
                        me.context));
    return allThreadingModels()
        .flatMap(
            model ->
                kinds.entrySet().stream()
                    .map(kind -> Arguments.of(model, Named.of(kind.getKey(), kind.getValue()))));
  }

  /** Each round gives the actor the future's time to go idle, until it has once been in time. */
  @ParameterizedTest
  @MethodSource("unheldWork")
  void anUnheldFutureOfAnActorVerticle(ThreadingModel model, ScriptedActor.Step work) {
    ActorRef<Object> actor = system.spawn(on(model), ScriptedActor::new);
    Promise<Void> ran = Promise.promise();
    actor.tell(ScriptedActor.script(me -> work.run(me).onComplete(done -> ran.complete())));
    await(ran.future());
    assertThat(late()).isOne();
    assertThat(warnings.containing("A callback reached"))
        .singleElement()
        .asString()
        .contains(ScriptedActor.class.getName(), "Extend Actor");
    actor.release();
  }

  @Test
  void aTaskThatAnActorVerticleQueuesJustBeforeItGoesIdle() {
    launch(me -> me.context.runOnContext(task -> {}));
    until(() -> late() == 1);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void heldWorkDaemonsAndWatchesAreNotLate(ThreadingModel model) {
    ActorRef<Object> actor = system.spawn(on(model), ScriptedActor::new);
    ActorRef<Object> other = system.spawn(ScriptedActor::new);
    AtomicInteger ticks = new AtomicInteger();
    Promise<StopCause> heard = Promise.promise();
    actor.tell(
        ScriptedActor.script(
            me -> {
              me.hold(me.vertx.timer(5).compose(due -> me.vertx.executeBlocking(() -> 1)));
              me.daemon(
                  () ->
                      me.vertx.setPeriodic(
                          1, tick -> me.vertx.timer(1).onSuccess(due -> ticks.incrementAndGet())));
              me.hold(
                  me.vertx
                      .sharedData()
                      .getLocalAsyncMap("map")
                      .compose(map -> map.put("key", "value", 50)));
              other.stopped().onComplete(heard);
            }));
    until(() -> ticks.get() > 0);
    untilIdle(actor);
    until(() -> await(await(vertx.sharedData().getLocalAsyncMap("map")).size()) == 0);
    other.release();
    await(heard.future());
    int before = ticks.get();
    until(() -> ticks.get() > before);
    actor.release();
    untilLive(0);
    assertThat(late()).isZero();
  }
}
