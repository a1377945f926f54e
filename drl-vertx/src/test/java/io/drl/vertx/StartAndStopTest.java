package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.drl.vertx.ScriptedActor.Ping;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What references do in a constructor, after a failed start, and in a collected actor's stop. */
class StartAndStopTest extends OneInstance {
  private static ScriptedActor releasingTheFirst(List<ActorRef<Object>> refs) {
    refs.get(0).release();
    ScriptedActor actor = new ScriptedActor();
    actor.kept.addAll(refs);
    return actor;
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void releaseInAConstructorGivesUpThatCopyOnly(SpawnOptions options) {
    ActorRef<Object> unwanted = system.spawn(ScriptedActor::new);
    ActorRef<Object> wanted = system.spawn(ScriptedActor::new);
    ActorRef<Object> child =
        system.spawn(options, StartAndStopTest::releasingTheFirst, List.of(unwanted, wanted));
    ActorRef<Object> twice =
        system.spawn(options, StartAndStopTest::releasingTheFirst, List.of(wanted, wanted));
    Future<StopCause> stopped = unwanted.stopped();
    unwanted.release();
    wanted.release();

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    child.tell(script(me -> me.ref(0).tell("x")));
    assertThat(takeError()).hasMessageContaining("release()");
    child.release();
    Promise<Object> answer = Promise.promise();
    twice.tell(script(me -> me.ref(1).ask(Ping::new).onComplete(answer)));
    assertThat(await(answer.future())).isEqualTo("pong");
    twice.release();
    untilLive(0);
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void everyHolderLearnsOfAFailedStartHoweverLate(SpawnOptions options) {
    ActorRef<Object> broken =
        system.spawn(options, () -> ScriptedActor.starting(me -> Future.failedFuture("no disk")));
    ActorRef<Object> holder = system.spawn(SPREAD, ScriptedActor::holding, broken);
    assertThat(takeError()).hasStackTraceContaining("no disk");
    untilLive(1);

    assertThat(await(broken.stopped())).isEqualTo(StopCause.FAILED);
    assertThat(await(broken.share().stopped())).isEqualTo(StopCause.FAILED);
    broken.release();
    Promise<StopCause> seen = Promise.promise();
    holder.tell(script(me -> me.hold(me.ref(0).stopped()).onComplete(seen)));
    assertThat(await(seen.future())).isEqualTo(StopCause.FAILED);
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void aCollectedActorSavesThroughANameAndThenLetsGoOfIt(SpawnOptions options) {
    ActorRef<Object> store = system.spawn(SPREAD, ScriptedActor::new);
    await(system.register("store", store));
    store.release();
    Promise<Void> saved = Promise.promise();
    ScriptedActor.Step save =
        me ->
            system
                .lookup("store")
                .onSuccess(
                    found -> {
                      me.kept.add(found);
                      found.tell(script(it -> saved.complete()));
                    });
    ScriptedActor verticle = ScriptedActor.stopping(save);
    system.spawn(options, () -> verticle).release();

    await(saved.future());
    await(system.unregister("store"));
    untilLive(0);
    assertThat(verticle.kept).as("still reachable, so the JVM did not release it").hasSize(1);
  }

  @Test
  void aCollectedActorCanAskWhatItLookedUp() {
    await(system.register("store", system.spawn(ScriptedActor::new)));
    Promise<Object> answer = Promise.promise();
    ScriptedActor.Step save =
        me -> system.lookup("store").compose(found -> found.ask(Ping::new)).onComplete(answer);
    system.spawn(() -> ScriptedActor.stopping(save)).release();

    assertThat(await(answer.future())).isEqualTo("pong");
  }

  @Test
  void aLookupInStopDoesNotReviveTheOldReferences() {
    await(system.register("store", system.spawn(ScriptedActor::new)));
    Promise<Throwable> refusal = Promise.promise();
    launch(
        me -> {
          ActorRef<Object> old = me.spawn(ScriptedActor::holding, me.self());
          me.onStop =
              it ->
                  system
                      .lookup("store")
                      .map(found -> catchThrowable(() -> old.tell("x")))
                      .onComplete(refusal);
        });

    assertThat(await(refusal.future())).isInstanceOf(IllegalStateException.class);
    untilLive(1);
  }
}
