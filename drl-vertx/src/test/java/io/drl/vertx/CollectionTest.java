package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is collected, and when. */
class CollectionTest extends OneInstance {

  @Test
  void anActorIsARealDeploymentUntilItsLastReferenceIsReleased() {
    Set<String> before = vertx.deploymentIDs();
    AtomicReference<String> id = new AtomicReference<>();
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    actor.tell(ScriptedActor.script(me -> id.set(me.deploymentID())));
    assertThat(await(actor.ask(ScriptedActor.Ping::new))).isEqualTo("pong");
    assertLiveAfterCollecting(1);
    assertThat(vertx.deploymentIDs()).contains(id.get());

    Future<StopCause> stopped = actor.stopped();
    actor.release();

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(vertx.deploymentIDs()).isEqualTo(before);
    assertThat(await(actor.stopped())).isEqualTo(StopCause.UNKNOWN);
    assertThat(system.statistics().getVerdicts()).as("simple garbage needs no verdict").isZero();
  }

  @ParameterizedTest
  @EnumSource(Algorithm.class)
  void aCycleStaysWhileItIsReferencedAndThenGoes(Algorithm algorithm) {
    reopen(new DrlOptions().setAlgorithm(algorithm));
    ActorRef<Object> first = system.spawn(SPREAD, ScriptedActor::new);
    ActorRef<Object> second = system.spawn(SPREAD, ScriptedActor::holding, first);
    first.tell(second);
    second.release();
    assertLiveAfterCollecting(2);

    first.release();

    untilLive(0);
    assertThat(system.statistics().getStops(StopCause.COLLECTED)).isEqualTo(2);
    assertThat(system.statistics().getVerdicts()).isPositive();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aChildOutlivesItsSpawner(boolean undeployed) {
    Promise<ActorRef<Object>> child = Promise.promise();
    Future<StopCause> spawner =
        launch(
            me -> {
              child.complete(me.<Object>spawn(ScriptedActor::new).share());
              if (undeployed) {
                vertx.undeploy(me.deploymentID());
              }
            });

    assertThat(await(spawner)).isEqualTo(undeployed ? StopCause.STOPPED : StopCause.COLLECTED);
    assertLiveAfterCollecting(1);
    assertThat(await(child.future().result().ask(ScriptedActor.Ping::new))).isEqualTo("pong");
  }

  record Nested(Map<String, List<ActorRef<Object>>> refs) {}

  @Test
  void aDeepReferenceKeepsItsTargetWhileTheReceiverKeepsIt() {
    ActorRef<Object> target = system.spawn(ScriptedActor::new);
    ActorRef<Object> keeper = system.spawn(ScriptedActor::new);
    Future<StopCause> stopped = target.stopped();
    keeper.tell(new Nested(Map.of("a", List.of(target))));
    target.release();
    assertLiveAfterCollecting(2);

    keeper.tell(ScriptedActor.script(me -> me.kept.clear()));

    assertLiveAfterCollecting(1);
    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    keeper.release();
  }

  @Test
  void anIdleActorReleasesWhatTheJvmFindsUnreachable() {
    ActorRef<Object> parent = system.spawn(ScriptedActor::new);
    parent.tell(ScriptedActor.script(me -> me.spawn(ScriptedActor::new)));
    await(parent.ask(ScriptedActor.Ping::new));

    until(
        () -> {
          System.gc();
          return live() == 1;
        });

    assertThat(await(parent.ask(ScriptedActor.Ping::new))).isEqualTo("pong");
  }

  @Test
  void aForgottenOutsideReferenceIsReleasedAndAWatchDoesNotKeepIt() {
    Future<StopCause> stopped = system.spawn(ScriptedActor::new).stopped();
    assertLiveAfterCollecting(0);
    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
  }

  @Test
  void eachCopyIsReleasedSeparately() {
    ActorRef<Object> target = system.spawn(ScriptedActor::new);
    ActorRef<Object> keeper = system.spawn(ScriptedActor::new);
    keeper.tell(target);
    keeper.tell(target);
    target.release();
    keeper.tell(ScriptedActor.script(me -> me.ref(0).release()));
    keeper.tell(ScriptedActor.script(me -> me.ref(0).release()));
    assertLiveAfterCollecting(2);

    keeper.tell(ScriptedActor.script(me -> me.ref(1).release()));

    untilLive(1);
    keeper.release();
  }

  @Test
  void anActorThatMessagesItselfLivesUntilItCeasesAndLetsTimersAndIoRun() {
    AtomicBoolean cease = new AtomicBoolean();
    Promise<Integer> port = Promise.promise();
    Future<StopCause> stopped =
        launch(
            me -> {
              me.daemon(
                  () ->
                      vertx
                          .createHttpServer()
                          .requestHandler(
                              request -> vertx.setTimer(1, id -> request.response().end()))
                          .listen(0, "127.0.0.1")
                          .map(HttpServer::actualPort)
                          .onComplete(port));
              me.self()
                  .tell(
                      new ScriptedActor.Script() {
                        @Override
                        public void run(ScriptedActor again) {
                          if (!cease.get()) {
                            again.self().tell(this);
                          }
                        }
                      });
            });
    HttpClient client = vertx.createHttpClient();
    Future<HttpClientResponse> response =
        client
            .request(HttpMethod.GET, await(port.future()), "127.0.0.1", "/")
            .compose(HttpClientRequest::send);
    assertThat(await(response).statusCode()).isEqualTo(200);
    assertLiveAfterCollecting(1);

    cease.set(true);

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    await(client.close());
  }

  static final class Slow extends ScriptedActor {}

  @Test
  void aTypeWithALongDelayTakesSnapshotsOnlyOnRequest() {
    reopen(new DrlOptions().setSnapshotDelayByType(Map.of("Slow", 3_600_000L)));
    makeCycle(Slow::new);
    makeCycle(ScriptedActor::new);

    untilLive(2);

    assertThat(system.statistics().getLiveByType()).isEqualTo(Map.of(Slow.class.getName(), 2L));
    assertLiveAfterCollecting(0);
  }

  @Test
  void anActorThatKeepsWakingTakesEverFewerSnapshots() {
    reopen(new DrlOptions().setSnapshotDelay(1).setMaxSnapshotDelay(3_600_000));
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    AtomicInteger wakes = new AtomicInteger();
    long timer =
        vertx.setPeriodic(8, id -> actor.tell(ScriptedActor.script(me -> wakes.incrementAndGet())));

    until(() -> wakes.get() >= 60);

    // Each snapshot doubles the delay, so twenty would take longer than the test may.
    assertThat(system.statistics().getSnapshots()).isBetween(1L, 20L);
    vertx.cancelTimer(timer);
  }

  private void makeCycle(Supplier<ActorVerticle<Object>> factory) {
    ActorRef<Object> first = system.spawn(factory);
    ActorRef<Object> second = system.spawn(factory);
    first.tell(second);
    second.tell(first);
    first.release();
    second.release();
  }

  /** Or the aggregator would remember the released references for as long as the actor is idle. */
  @Test
  void anIdleActorThatReleasesAReferenceReplacesItsSnapshot() {
    Promise<ScriptedActor> inside = Promise.promise();
    ActorRef<Object> parent = system.spawn(ScriptedActor::new);
    parent.tell(
        ScriptedActor.script(
            me -> {
              me.kept.add(me.spawn(ScriptedActor::new));
              inside.complete(me);
            }));
    ScriptedActor me = await(inside.future());
    assertLiveAfterCollecting(2);
    long snapshots = system.statistics().getSnapshots();

    me.context.runOnContext(ignored -> me.ref(0).release());

    untilLive(1);
    assertLiveAfterCollecting(1);
    assertThat(system.statistics().getSnapshots()).isEqualTo(snapshots + 1);
    parent.release();
  }

  @Test
  void jobsWhoseSnapshotsABusyOwnerPutsOffAreFoundWithItWhenItRests() {
    reopen(new DrlOptions().setJvmCollectionBudget(0));
    SpawnOptions local = new SpawnOptions().setPlacement(Placement.LOCAL);
    Promise<Void> rest = Promise.promise();
    ActorRef<Object> boss = system.spawn(ScriptedActor::new);
    await(boss.ask(ScriptedActor.Ping::new));
    boss.tell(
        ScriptedActor.script(
            me -> {
              me.hold(rest.future());
              IntStream.range(0, 100)
                  .forEach(i -> me.kept.add(me.spawn(local, ScriptedActor::holding, me.self())));
            }));
    boss.release();
    untilLive(101);

    rest.complete();

    untilLive(0);
  }
}
