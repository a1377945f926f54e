package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ScriptedActor.Ping;
import io.vertx.core.Future;
import io.vertx.core.ThreadingModel;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WatchTest extends OneInstance {
  private final List<Object> log = new CopyOnWriteArrayList<>();

  /** Spawns an actor that watches another, and waits until it does. */
  private ActorRef<Object> watcher(SpawnOptions options, ActorRef<Object> target) {
    ActorRef<Object> watcher = system.spawn(options, ScriptedActor::new);
    watcher.tell(
        new ScriptedActor.With(
            target,
            me -> {
              me.watch(me.ref(0), cause -> script(same -> log.add(cause)));
              me.ref(0).release();
            }));
    await(watcher.<String>ask(Ping::new));
    return watcher;
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aWatcherLivesWhileItsTargetCanActAndIsWokenByItsStop(ThreadingModel model) {
    ActorRef<Object> child = system.spawn(on(model), ScriptedActor::new);
    watcher(on(model), child).release();
    assertLiveAfterCollecting(2);

    child.tell(script(ScriptedActor::stopSelf));

    untilLive(0);
    assertThat(log).containsExactly(StopCause.STOPPED);
  }

  @Test
  void bothAreCollectedTogetherWithNoNotice() {
    ActorRef<Object> child = system.spawn(SPREAD, ScriptedActor::new);
    ActorRef<Object> watcher = watcher(SPREAD, child);
    watcher.tell(new ScriptedActor.With(child, me -> {}));
    watcher.release();
    child.release();

    untilLive(0);
    assertThat(log).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void theNoticeOfACollectedTargetComesBeforeTheNextMessage(ThreadingModel model) {
    ActorRef<Object> child = system.spawn(ScriptedActor::new);
    ActorRef<Object> watcher = watcher(on(model), child);
    assertLiveAfterCollecting(2);
    child.release();
    assertLiveAfterCollecting(1);
    assertThat(log).isEmpty();

    watcher.tell(script(me -> log.add("next")));

    until(() -> log.size() == 2);
    assertThat(log).containsExactly(StopCause.COLLECTED, "next");
  }

  @Test
  void aRootHearsOfACollectedTargetAtOnce() {
    await(
        vertx.deployVerticle(
            ScriptedActor.starting(
                me -> {
                  ActorRef<Object> child = me.spawn(ScriptedActor::new);
                  me.watch(child, cause -> script(same -> log.add(cause)));
                  child.release();
                  return Future.succeededFuture();
                })));

    until(() -> log.equals(List.of(StopCause.COLLECTED)));
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aSupervisorThatNobodyRefersToReplacesAChildThatFails(ThreadingModel model) {
    launch(
        on(model),
        new ScriptedActor.Script() {
          @Override
          public void run(ScriptedActor me) {
            if (log.size() < 20) {
              ActorRef<Object> child =
                  me.spawn(SPREAD, () -> ScriptedActor.starting(its -> Future.failedFuture("no")));
              me.watch(
                  child,
                  cause -> {
                    log.add(cause);
                    return this;
                  });
            }
          }
        });

    untilLive(0);
    assertThat(log).hasSize(20).containsOnly(StopCause.FAILED);
    errors.clear();
  }

  @Test
  void aTargetThatIsGoneAlreadyGivesANotice() {
    ActorRef<Object> child = system.spawn(ScriptedActor::new);
    Future<StopCause> stopped = child.stopped();
    child.tell(script(ScriptedActor::stopSelf));
    await(stopped);

    watcher(SPREAD, child).release();

    untilLive(0);
    assertThat(log).containsExactly(StopCause.UNKNOWN);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void unwatchLetsTheWatcherGo(ThreadingModel model) {
    ActorRef<Object> child = system.spawn(ScriptedActor::new);
    ActorRef<Object> watcher = watcher(on(model), child);
    watcher.tell(script(me -> me.unwatch(me.ref(0))));
    watcher.release();

    untilLive(1);
    assertThat(log).isEmpty();
    child.release();
  }

  @Test
  void aWatchOutlastsTheTargetsRestart() {
    ActorRef<Object> child =
        system.spawn(new SpawnOptions().setOnFailure(FailurePolicy.RESTART), ScriptedActor::new);
    watcher(SPREAD, child).release();
    child.tell(
        script(
            me -> {
              throw new IOException();
            }));
    await(child.<String>ask(Ping::new));
    assertLiveAfterCollecting(2);

    child.tell(script(ScriptedActor::stopSelf));

    untilLive(0);
    assertThat(log).containsExactly(StopCause.STOPPED);
    assertThat(takeError()).isInstanceOf(IOException.class);
  }
}
