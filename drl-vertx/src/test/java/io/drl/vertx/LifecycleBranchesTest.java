package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.Deployable;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.VerticleBase;
import io.vertx.core.eventbus.EventBus;
import io.vertx.core.eventbus.Message;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The rarer ways through an actor's life: stops that are late, early, repeated or failing. */
class LifecycleBranchesTest extends OneInstance {
  private static final SpawnOptions WORKER =
      new SpawnOptions().setThreadingModel(ThreadingModel.WORKER);

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void aStopThatReturnsNullIsReportedAndTheActorGoes(SpawnOptions options) {
    Future<StopCause> stopped = launch(options, me -> me.onStop = again -> null);

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(takeError()).hasMessageContainingAll("ScriptedActor", "returned null");
  }

  @Test
  void aWorkerThatStopsItselfHandlesNoFurtherMessage() {
    Queue<Object> dead = new ConcurrentLinkedQueue<>();
    system.deadLetters().handler(letter -> dead.add(letter.message()));
    Promise<Void> start = Promise.promise();
    ScriptedActor scripted = ScriptedActor.starting(me -> start.future());
    ActorRef<Object> actor = system.spawn(WORKER, () -> scripted);
    Future<StopCause> stopped = actor.stopped();
    actor.tell("before");
    actor.tell(
        ScriptedActor.script(
            me -> {
              me.stopSelf();
              me.stopSelf();
            }));
    actor.tell("after");
    until(() -> system.statistics().getMailboxBacklog() == 3);

    start.complete();

    assertThat(await(stopped)).isEqualTo(StopCause.STOPPED);
    until(() -> !dead.isEmpty());
    assertThat(dead).containsExactly("after");
    assertThat(scripted.kept).containsExactly("before");
    actor.release();
  }

  @Test
  void aWorkerThatIsStuckInReceiveIsRemovedAndCallsStopWhenItReturns() {
    reopen(new DrlOptions().setStopTimeout(100));
    CompletableFuture<Void> resume = new CompletableFuture<>();
    Promise<String> id = Promise.promise();
    Promise<StopCause> seenInStop = Promise.promise();
    Future<StopCause> stopped =
        launch(
            WORKER,
            me -> {
              me.kept.add(me.spawn(ScriptedActor::new));
              me.onStop = again -> Future.succeededFuture(seenInStop.tryComplete(me.stopCause()));
              id.complete(me.deploymentID());
              resume.join();
            });

    Future<Void> undeployed = vertx.undeploy(await(id.future()));

    try {
      assertThat(await(stopped)).isEqualTo(StopCause.STOPPED);
      assertThat(takeError()).hasMessageContainingAll("receive()", "stopTimeout of 100 ms");
      untilLive(0);
      assertThat(seenInStop.future().isComplete()).isFalse();
    } finally {
      resume.complete(null);
    }
    assertThat(await(seenInStop.future())).isEqualTo(StopCause.STOPPED);
    assertThat(failureOf(undeployed)).isInstanceOf(TimeoutException.class);
  }

  @Test
  void aStopThatFailsAfterItsTimeoutIsReportedAndCountsOnce() {
    reopen(new DrlOptions().setStopTimeout(100));
    Promise<Void> slow = Promise.promise();
    await(launch(me -> me.onStop = again -> slow.future()));
    assertThat(takeError()).isInstanceOf(TimeoutException.class);

    slow.fail("too late");

    assertThat(takeError()).hasMessage("too late");
    assertLiveAfterCollecting(0);
    assertThat(system.statistics().getStops(StopCause.COLLECTED)).isEqualTo(1);
  }

  @Test
  void aChildVerticleThatHangsInStopDoesNotKeepTheActor() {
    reopen(new DrlOptions().setStopTimeout(100));
    Promise<Void> childStop = Promise.promise();
    Future<StopCause> stopped =
        launch(me -> me.hold(vertx.deployVerticle(stoppingWith(childStop.future()))));

    try {
      assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
      assertThat(takeError()).hasMessageContaining("did not finish stopping");
    } finally {
      childStop.complete();
    }
    until(() -> vertx.deploymentIDs().size() == 1);
    assertLiveAfterCollecting(0);
    assertThat(system.statistics().getStops(StopCause.COLLECTED)).isEqualTo(1);
  }

  private static Deployable stoppingWith(Future<?> result) {
    return new VerticleBase() {
      @Override
      public Future<?> stop() {
        return result;
      }
    };
  }

  @Test
  void aStopReleasesMoreReferencesThanOneSliceHolds() {
    ActorRef<Object> parent = system.spawn(ScriptedActor::new);
    parent.tell(
        ScriptedActor.script(
            me -> {
              for (int i = 0; i < 2000; i++) {
                me.kept.add(me.spawn(ScriptedActor::new));
              }
            }));
    untilLive(2001);

    parent.tell(ScriptedActor.script(ScriptedActor::stopSelf));

    untilLive(0);
    assertThat(system.statistics().getStops(StopCause.COLLECTED)).isEqualTo(2000);
    parent.release();
  }

  @Test
  void aSlowStopLetsItsChildGoAndMayStillTellARoot() {
    Promise<ActorRef<Object>> shared = Promise.promise();
    await(
        vertx.deployVerticle(
            ScriptedActor.starting(
                me -> Future.succeededFuture(shared.tryComplete(me.self().share())))));
    Promise<Void> written = Promise.promise();
    Promise<Void> told = Promise.promise();
    ActorRef<Object> job = system.spawn(ScriptedActor::holding, await(shared.future()));
    job.tell(
        ScriptedActor.script(
            me -> {
              me.kept.add(me.spawn(ScriptedActor::new));
              me.onStop =
                  again ->
                      Future.fromCompletionStage(written.future().toCompletionStage(), me.context)
                          .onSuccess(
                              done ->
                                  me.ref(0).tell(ScriptedActor.script(root -> told.complete())));
            }));
    job.release();
    until(() -> system.statistics().getStops(StopCause.COLLECTED) == 1);

    written.complete();

    await(told.future());
    untilLive(1);
  }

  @Test
  void undeployingAStoppingActorWaitsForItsStopAndLearnsOfItsFailure() {
    Promise<String> id = Promise.promise();
    Promise<Void> slow = Promise.promise();
    AtomicInteger stops = new AtomicInteger();
    ScriptedActor.Step onStop =
        me -> {
          stops.incrementAndGet();
          id.complete(me.deploymentID());
          return slow.future();
        };
    Future<StopCause> stopped = launch(me -> me.onStop = onStop);
    Future<Void> undeployed = vertx.undeploy(await(id.future()));
    await(launch(me -> {})); // gives an undeploy that does not wait the time to end
    assertThat(undeployed.isComplete()).isFalse();

    slow.fail("disk full");

    assertThat(failureOf(undeployed)).hasMessage("disk full");
    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(takeError()).hasMessage("disk full");
    assertThat(stops).hasValue(1);
  }

  @Test
  void anExceptionHandlerThatThrowsDoesNotKeepAnActorFromStopping() {
    vertx.exceptionHandler(
        failure -> {
          errors.add(failure);
          throw new IllegalStateException("The handler is broken too");
        });

    Future<StopCause> stopped = launch(me -> me.onStop = again -> Future.failedFuture("no"));

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(takeError()).hasMessage("no");
  }

  @Test
  void selfGivesANewReferenceOnceTheLastIsReleased() {
    Promise<Void> reached = Promise.promise();

    Future<StopCause> stopped =
        launch(
            me -> {
              me.self().release();
              me.self().tell(ScriptedActor.script(again -> reached.complete()));
            });

    await(reached.future());
    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
  }

  @Test
  void aStoppedActorOpensNoDaemonAndOutsideCodeGetsNoSelf() {
    ScriptedActor scripted = new ScriptedActor();
    ActorRef<Object> actor = system.spawn(() -> scripted);
    await(actor.ask(ScriptedActor.Ping::new));
    assertThatThrownBy(scripted::self)
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("self()");
    Future<StopCause> stopped = actor.stopped();

    actor.release();

    await(stopped);
    assertThatThrownBy(() -> scripted.daemon(vertx::createHttpClient))
        .hasMessageContaining("after the actor had stopped");
  }

  @Test
  void aDaemonAndOneThatItsCallbackOpensAreBothClosedWithTheActor() {
    EventBus bus = vertx.eventBus();
    Promise<Void> opened = Promise.promise();
    ScriptedActor scripted = new ScriptedActor();
    Handler<Message<Object>> openSecond =
        request -> {
          scripted.daemon(() -> bus.consumer("second", message -> message.reply("open")));
          request.reply("open");
        };
    scripted.onStart =
        me -> me.daemon(() -> bus.consumer("first", openSecond)).completion().onComplete(opened);
    ActorRef<Object> actor = system.spawn(() -> scripted);
    Future<StopCause> stopped = actor.stopped();
    await(opened.future());
    await(bus.request("first", "x"));
    await(bus.request("second", "x"));

    actor.release();

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(failureOf(bus.request("first", "x"))).hasMessageContaining("No handlers");
    assertThat(failureOf(bus.request("second", "x"))).hasMessageContaining("No handlers");
  }

  @Test
  void anActorThatStoppedItselfCanSpawnNothingFromALateCallback() {
    Promise<ScriptedActor> inside = Promise.promise();
    await(
        launch(
            me -> {
              inside.complete(me);
              me.stopSelf();
            }));
    ScriptedActor me = await(inside.future());

    me.context.runOnContext(ignored -> me.spawn(ScriptedActor::new));

    assertThat(takeError())
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("spawn()");
    assertThat(system.statistics().getSpawned()).isEqualTo(1);
  }

  @Test
  void aMessageThatArrivesDuringStopIsADeadLetter() {
    Promise<Void> inStop = Promise.promise();
    Promise<Void> slow = Promise.promise();
    ScriptedActor scripted =
        ScriptedActor.stopping(
            me -> {
              inStop.complete();
              return slow.future();
            });
    ActorRef<Object> actor = system.spawn(() -> scripted);
    actor.tell(ScriptedActor.script(ScriptedActor::stopSelf));
    await(inStop.future());

    Throwable failure = failureOf(actor.ask(ScriptedActor.Ping::new, 0));

    assertThat(failure).isInstanceOf(NoReplyException.class);
    until(() -> system.statistics().getDeadLetters() == 1);
    slow.complete();
    untilLive(0);
    actor.release();
  }
}
