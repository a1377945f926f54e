package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.impl.host.Host;
import io.vertx.core.Context;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.internal.VertxInternal;
import io.vertx.core.internal.VertxWrapper;
import io.vertx.core.json.JsonObject;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Starting, stopping, roots and closing. */
class LifecycleTest extends OneInstance {

  @Test
  void aFailedStartMakesDeadLettersFailsAsksAndReleasesReferences() {
    Promise<Void> start = Promise.promise();
    AtomicInteger stops = new AtomicInteger();
    ScriptedActor scripted = ScriptedActor.starting(me -> start.future());
    scripted.onStop = me -> Future.succeededFuture(stops.incrementAndGet());
    ActorRef<Object> actor = system.spawn(() -> scripted);
    ActorRef<Object> carried = system.spawn(ScriptedActor::new);
    Future<StopCause> stopped = actor.stopped();
    Future<String> answer = actor.ask(ScriptedActor.Ping::new, 0);
    actor.tell(carried);
    carried.release();
    assertLiveAfterCollecting(2);

    start.fail("no database");

    assertThat(await(stopped)).isEqualTo(StopCause.FAILED);
    assertThat(failureOf(answer)).isInstanceOf(NoReplyException.class);
    assertThat(takeError()).hasMessage("no database");
    untilLive(0);
    assertThat(system.statistics().getDeadLetters()).isEqualTo(2);
    assertThat(stops).hasValue(0);
  }

  @Test
  void messagesWaitInOrderForASlowStart() {
    Promise<Void> start = Promise.promise();
    Promise<List<Object>> seen = Promise.promise();
    ActorRef<Object> actor = system.spawn(() -> ScriptedActor.starting(me -> start.future()));
    IntStream.range(0, 2000).forEach(actor::tell);
    until(() -> system.statistics().getMailboxBacklog() == 2000);

    start.complete();
    IntStream.range(2000, 4000).forEach(actor::tell);
    actor.tell(ScriptedActor.script(me -> seen.complete(List.copyOf(me.kept))));
    actor.release();

    assertThat(await(seen.future())).isEqualTo(IntStream.range(0, 4000).boxed().toList());
    untilLive(0);
  }

  @Test
  void aCollectedActorHandsInItsResultFromStop() {
    Promise<Void> written = Promise.promise();
    ActorRef<Object> job =
        system.spawn(
            () ->
                ScriptedActor.stopping(
                    me -> {
                      assertThatThrownBy(() -> me.ref(1).tell("x"))
                          .hasMessageContaining("was idle");
                      assertThatThrownBy(() -> me.ref(0).tell(me.ref(1)))
                          .hasMessageContaining("was idle");
                      Context own = me.context;
                      return Future.fromCompletionStage(written.future().toCompletionStage(), own)
                          .onSuccess(ignored -> me.ref(0).tell(me.stopCause()));
                    }));
    Future<StopCause> result = job.ask(replyTo -> replyTo, 0);
    job.tell(ScriptedActor.script(me -> me.kept.add(me.spawn(ScriptedActor::holding, me.self()))));
    job.release();
    until(() -> system.statistics().getStops(StopCause.COLLECTED) == 1);

    written.complete();

    assertThat(await(result)).isEqualTo(StopCause.COLLECTED);
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void anActorThatStopsItselfMayStillAskFromStop(SpawnOptions options) {
    Promise<String> last = Promise.promise();
    Future<StopCause> stopped =
        launch(
            options,
            me -> {
              ActorRef<Object> child = me.spawn(ScriptedActor::new);
              me.onStop =
                  again ->
                      child
                          .ask(ScriptedActor.Ping::new)
                          .compose(pong -> child.ask(ScriptedActor.Ping::new))
                          .onComplete(last);
              me.stopSelf();
            });

    assertThat(await(last.future())).isEqualTo("pong");
    assertThat(await(stopped)).isEqualTo(StopCause.STOPPED);
    untilLive(0);
  }

  @Test
  void aStopThatThrowsAndOneThatHangsAreReportedAndKeepNothing() {
    reopen(new DrlOptions().setStopTimeout(3_600_000));
    Promise<Void> hanging = Promise.promise();
    launchWithChild(
        me -> {
          throw new ArithmeticException();
        });
    launchWithChild(me -> hanging.future());

    assertThat(takeError()).isInstanceOf(ArithmeticException.class);
    until(() -> system.statistics().getStops(StopCause.COLLECTED) == 3);
    hanging.complete();

    reopen(new DrlOptions().setStopTimeout(200));
    Set<String> before = vertx.deploymentIDs();
    ActorRef<Object> stuck =
        system.spawn(() -> ScriptedActor.stopping(me -> Promise.promise().future()));
    await(stuck.ask(ScriptedActor.Ping::new));
    await(system.close());
    assertThat(takeError()).hasMessageContainingAll("ScriptedActor", "stopTimeout of 200 ms");
    assertThat(vertx.deploymentIDs()).hasSize(before.size() - 1);
    stuck.release();
  }

  private void launchWithChild(ScriptedActor.Step onStop) {
    launch(
        me -> {
          me.onStop = onStop;
          me.kept.add(me.spawn(ScriptedActor::new));
        });
  }

  @Test
  void closeEndsThoughAStartNeverCompletes() {
    reopen(new DrlOptions().setStopTimeout(100));
    Promise<Void> began = Promise.promise();
    Future<String> root =
        vertx.deployVerticle(
            ScriptedActor.starting(
                me -> {
                  began.complete();
                  return Promise.promise().future();
                }));
    await(began.future());

    await(system.close());

    assertThat(takeError()).hasMessageContaining("start()");
    assertThat(failureOf(root)).isNotNull();
  }

  @RepeatedTest(20)
  void stopRunsOnceWhenAVerdictStopSelfUndeployAndCloseRace() {
    reopen(new DrlOptions().setSnapshotDelay(1));
    List<AtomicInteger> stops = new ArrayList<>();
    List<Future<?>> futures = new ArrayList<>();
    List<ActorRef<Object>> actors = new ArrayList<>();
    Queue<String> ids = new ConcurrentLinkedQueue<>();
    for (int i = 0; i < 100; i++) {
      AtomicInteger count = new AtomicInteger();
      ScriptedActor scripted =
          ScriptedActor.starting(me -> Future.succeededFuture(ids.add(me.deploymentID())));
      scripted.onStop = me -> Future.succeededFuture(count.incrementAndGet());
      ThreadingModel model = i % 5 == 0 ? ThreadingModel.WORKER : ThreadingModel.EVENT_LOOP;
      actors.add(system.spawn(new SpawnOptions(SPREAD).setThreadingModel(model), () -> scripted));
      stops.add(count);
    }
    until(() -> ids.size() == 100);
    for (int i = 0; i < 100; i++) {
      actors.get(i).tell(actors.get(i ^ 1));
      futures.add(actors.get(i).stopped());
      futures.add(actors.get(i).ask(replyTo -> replyTo, 0));
    }

    for (int i = 0; i < 100; i++) {
      if (i % 3 == 0) {
        actors.get(i).tell(ScriptedActor.script(me -> me.stopSelf()));
      }
      actors.get(i).release();
      if (i % 4 == 0) {
        futures.add(vertx.undeploy(ids.remove()));
      }
    }
    futures.add(system.collectNow());
    await(vertx.close());

    assertThat(stops).allMatch(count -> count.get() == 1);
    assertThat(futures).allMatch(Future::isComplete);
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void aRootStaysUntilItIsUndeployed(SpawnOptions options) {
    ScriptedActor root =
        ScriptedActor.starting(
            me -> Future.succeededFuture(me.kept.add(me.spawn(ScriptedActor::new))));
    Promise<StopCause> cause = Promise.promise();
    root.onStop = me -> Future.succeededFuture(cause.tryComplete(me.stopCause()));
    DeploymentOptions deployment =
        new DeploymentOptions().setThreadingModel(options.getThreadingModel());
    String id = await(vertx.deployVerticle(root, deployment));
    assertLiveAfterCollecting(2);

    await(vertx.undeploy(id));

    assertThat(cause.future().result()).isEqualTo(StopCause.STOPPED);
    untilLive(0);
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void aRootThatStopsItselfOrFailsToStartLeavesNoDeployment(SpawnOptions options) {
    Set<String> before = vertx.deploymentIDs();
    DeploymentOptions deployment =
        new DeploymentOptions().setThreadingModel(options.getThreadingModel());
    ScriptedActor.Step quit =
        me -> {
          me.stopSelf();
          return Future.succeededFuture();
        };

    await(vertx.deployVerticle(ScriptedActor.starting(quit), deployment));
    Future<String> failed =
        vertx.deployVerticle(ScriptedActor.starting(me -> Future.failedFuture("no")), deployment);

    assertThat(failureOf(failed)).hasMessage("no");
    untilLive(0);
    assertThat(vertx.deploymentIDs()).isEqualTo(before);
  }

  @Test
  void aRootOpensASystemFromItsConfigAndRefusesOneWithOtherOptions() {
    await(system.close());
    DeploymentOptions heuristic = drl(new JsonObject().put("algorithm", " Heuristic "));
    await(vertx.deployVerticle(new ScriptedActor(), heuristic));
    await(vertx.deployVerticle(new ScriptedActor(), heuristic));
    await(vertx.deployVerticle(new ScriptedActor()));
    system = ActorSystem.of(vertx);

    assertThat(live()).isEqualTo(3);
    assertThat(failureOf(vertx.deployVerticle(new ScriptedActor(), drl(new JsonObject()))))
        .hasMessageContainingAll("heuristic", "chain");
    assertThat(failureOf(vertx.deployVerticle(new ScriptedActor(), drl("text"))))
        .hasMessageContaining("must be an object");
    assertThatThrownBy(() -> ActorSystem.create(vertx, new DrlOptions()))
        .hasMessageContaining("ActorSystem.of");
  }

  private static DeploymentOptions drl(Object options) {
    return new DeploymentOptions().setConfig(new JsonObject().put("drl", options));
  }

  @Test
  void closingStopsEverythingAndLaterCallsDoNotHang() {
    Queue<StopCause> causes = new ConcurrentLinkedQueue<>();
    Promise<Void> ended = Promise.promise();
    system.stops().endHandler(ended::complete).handler(stop -> causes.add(stop.cause()));
    await(vertx.deployVerticle(new ScriptedActor()));
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    Future<Object> pending = actor.ask(replyTo -> replyTo, 0);

    await(system.close());

    await(ended.future());
    assertThat(causes).containsExactly(StopCause.SHUTDOWN, StopCause.SHUTDOWN);
    assertThat(vertx.deploymentIDs()).isEmpty();
    assertThat(failureOf(pending)).isInstanceOf(NoReplyException.class);
    await(vertx.close());
    actor.tell("a dead letter");
    assertThat(failureOf(actor.ask(ScriptedActor.Ping::new))).isInstanceOf(NoReplyException.class);
    assertThat(await(actor.stopped())).isEqualTo(StopCause.UNKNOWN);
    actor.release();
    await(system.close());
    assertThatThrownBy(() -> system.spawn(ScriptedActor::new)).hasMessageContaining("close");
    assertThatThrownBy(() -> ActorSystem.of(vertx)).hasMessageContaining("closed");
  }

  @Test
  void undeployingTheAggregatorClosesTheSystem() {
    String aggregator = vertx.deploymentIDs().iterator().next();
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    Future<StopCause> stopped = actor.stopped();

    await(vertx.undeploy(aggregator));

    assertThat(await(stopped)).isEqualTo(StopCause.SHUTDOWN);
    assertThat(vertx.deploymentIDs()).isEmpty();
    actor.release();
  }

  @Test
  void aCollectedActorCanNameItselfInStop() {
    Promise<String> address = Promise.promise();
    ActorRef<Object> actor =
        system.spawn(
            () ->
                ScriptedActor.stopping(
                    me -> Future.succeededFuture(address.tryComplete(me.self().address()))));

    actor.release();

    assertThat(await(address.future())).isEqualTo(actor.address());
  }

  @Test
  void aSystemRefusesToOpenWhereTimersAddNoCloseHook() {
    await(system.close());
    Vertx hookless =
        new VertxWrapper((VertxInternal) vertx) {
          @Override
          public long setTimer(long delay, Handler<Long> handler) {
            return getOrCreateContext().setTimer(delay, handler);
          }
        };

    assertThatThrownBy(() -> new Host(hookless))
        .hasMessageContainingAll("version of Vert.x", "a timer adds no close hook");
    assertThat(vertx.deploymentIDs()).isEmpty();
  }

  @Test
  void rootsThatStopBeforeVertxHasListedThemAreUndeployed() {
    Set<String> before = vertx.deploymentIDs();
    Promise<Void> stopped = Promise.promise();
    Promise<Void> siblingStart = Promise.promise();
    ScriptedActor quitter =
        ScriptedActor.starting(
            me -> {
              me.stopSelf();
              return Future.succeededFuture();
            });
    quitter.onStop = me -> Future.succeededFuture(stopped.tryComplete());
    Queue<ScriptedActor> instances =
        new ArrayDeque<>(List.of(quitter, ScriptedActor.starting(me -> siblingStart.future())));
    Future<String> deployed =
        vertx.deployVerticle(() -> instances.remove(), new DeploymentOptions().setInstances(2));
    await(stopped.future());

    siblingStart.complete();

    await(deployed);
    untilLive(0);
    until(() -> vertx.deploymentIDs().equals(before));
  }

  @Test
  void aWatchThatIsStillOnTheBusLearnsTheCause() {
    Promise<Void> inStop = Promise.promise();
    CompletableFuture<Void> watching = new CompletableFuture<>();
    ScriptedActor.Step holdTheLoop =
        me -> {
          inStop.complete();
          return Future.succeededFuture(watching.join());
        };
    ActorRef<Object> actor = system.spawn(() -> ScriptedActor.stopping(holdTheLoop));
    actor.release();
    await(inStop.future());

    Future<StopCause> stopped = actor.stopped();
    watching.complete(null);

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
  }
}
