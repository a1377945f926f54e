package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ScriptedActor.Ping;
import io.drl.vertx.ScriptedActor.Step;
import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.VerticleBase;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetServer;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The order in which a system closes, and the work that it finishes on the way. */
class ClosingTest extends OneInstance {
  private static final String MODELS = "io.drl.vertx.AwakeTest#threadingModels";
  private static final String HOST = "127.0.0.1";

  private final List<Object> events = new CopyOnWriteArrayList<>();

  /** A close that sat out this timeout would outlast the test's own limit. */
  @Override
  DrlOptions options() {
    return new DrlOptions().setStopTimeout(LIMIT.multipliedBy(2).toMillis());
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void vertxClosesPlainVerticlesThenRootsThenActorsThenNamedActors(SpawnOptions options) {
    await(system.register("store", spawnStarted(options, slowly("named"))));
    ActorRef<Object> unnamed = spawnStarted(options, slowly("unnamed"));
    deploy(options, ScriptedActor.stopping(slowly("root")));
    await(
        vertx.deployVerticle(
            new VerticleBase() {
              @Override
              public Future<?> stop() {
                return unnamed.<String>ask(Ping::new).onSuccess(events::add);
              }
            }));

    await(vertx.close());

    assertThat(events)
        .containsExactly(
            "pong",
            "root SHUTDOWN",
            "root ends",
            "unnamed SHUTDOWN",
            "unnamed ends",
            "named SHUTDOWN",
            "named ends");
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void aRootsStopFindsTheSystemWorkingAndKeepsItsReferences(SpawnOptions options) {
    await(system.register("service", system.spawn(ScriptedActor::new)));
    ScriptedActor root =
        ScriptedActor.starting(
            me -> Future.succeededFuture(me.kept.add(me.spawn(ScriptedActor::new))));
    root.onStop =
        me ->
            vertx
                .timer(20)
                .compose(later -> me.ref(0).ask(Ping::new).onSuccess(events::add))
                .compose(
                    pong ->
                        me.<Object>spawn(ScriptedActor::new).ask(Ping::new).onSuccess(events::add))
                .compose(pong -> system.lookup("service"))
                .compose(service -> service.ask(Ping::new).onSuccess(events::add));
    deploy(options, root);

    await(system.close());

    assertThat(events).containsExactly("pong", "pong", "pong");
  }

  @Test
  void aWorkerRootHandlesItsMailboxBeforeItsStop() {
    CompletableFuture<Void> closing = new CompletableFuture<>();
    Promise<ActorRef<Object>> shared = Promise.promise();
    ScriptedActor root = ScriptedActor.stopping(me -> note(me.kept.size()));
    root.onStart =
        me -> {
          shared.complete(me.self().share());
          return Future.succeededFuture();
        };
    deploy(new SpawnOptions().setThreadingModel(ThreadingModel.WORKER), root);
    ActorRef<Object> ref = await(shared.future());
    ref.tell(script(me -> closing.join()));
    IntStream.range(0, 50).forEach(ref::tell);
    until(() -> system.statistics().getMailboxBacklog() == 51);
    // Its stop() shows that the roots have been told to stop.
    deploy(
        new SpawnOptions(),
        ScriptedActor.stopping(me -> Future.succeededFuture(closing.complete(null))));

    await(system.close());

    assertThat(events).containsExactly(50);
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void acceptedMessagesAndThoseTheyCauseAreHandledBeforeAnyActorStops(SpawnOptions options) {
    SpawnOptions spread = new SpawnOptions(options).setPlacement(Placement.SPREAD);
    ActorRef<Object> next = spawnStarted(spread, me -> note(List.copyOf(me.kept)));
    for (int i = 0; i < 20; i++) {
      ActorRef<Object> previous = next;
      next = system.spawn(spread, ScriptedActor::holding, previous);
      previous.release();
    }

    next.tell(script(ClosingTest::passOn));
    await(system.close());

    assertThat(events).containsExactly(List.of("arrived"));
  }

  private static void passOn(ScriptedActor me) {
    if (me.kept.isEmpty()) {
      me.kept.add("arrived");
    } else {
      me.ref(0).tell(script(ClosingTest::passOn));
    }
  }

  @Test
  void endlessTrafficIsCutOff() {
    List<Future<StopCause>> stopped =
        AwakeTest.threadingModels().map(options -> launch(options, ClosingTest::again)).toList();

    await(system.close());

    stopped.forEach(each -> assertThat(await(each)).isEqualTo(StopCause.SHUTDOWN));
  }

  private static void again(ScriptedActor me) {
    me.self().tell(script(ClosingTest::again));
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void actorsCanSaveToANamedStoreFromStop(SpawnOptions options) {
    SpawnOptions spread = new SpawnOptions(options).setPlacement(Placement.SPREAD);
    await(system.register("store", spawnStarted(spread, me -> note(me.kept.size()))));
    List<ActorRef<Object>> savers =
        Stream.generate(
                () ->
                    spawnStarted(
                        spread,
                        me -> system.lookup("store").onSuccess(store -> store.tell("state"))))
            .limit(10)
            .toList();

    await(system.close());

    assertThat(events).containsExactly(savers.size());
    Reference.reachabilityFence(savers);
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void aRootsConsumerClosesWithItButItsClientAndExecutorOutliveTheActors(SpawnOptions options) {
    Promise<Void> disconnected = Promise.promise();
    NetServer server =
        await(
            vertx
                .createNetServer()
                .connectHandler(socket -> socket.closeHandler(disconnected::complete))
                .listen(0, HOST));
    Promise<Step> save = Promise.promise();
    deploy(
        options,
        ScriptedActor.starting(
            root -> {
              NetClient client = vertx.createNetClient();
              WorkerExecutor executor = vertx.createSharedWorkerExecutor("saving", 1);
              vertx.eventBus().consumer("front", request -> request.reply("open"));
              save.complete(
                  me ->
                      vertx
                          .eventBus()
                          .request("front", "")
                          .transform(reply -> note(reply.failed()))
                          .compose(noted -> executor.executeBlocking(() -> events.add("executor")))
                          .compose(ran -> client.connect(server.actualPort(), HOST))
                          .compose(socket -> note("client")));
              return Future.succeededFuture();
            }));
    await(system.register("store", spawnStarted(options, save.future().result())));

    await(system.close());

    assertThat(events).containsExactly(true, "executor", "client");
    await(disconnected.future());
    assertThat(vertx.deploymentIDs()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void anUndeployedRootAnswersThroughItsActorsWhileItDrainsItsServer(SpawnOptions options) {
    Promise<HttpServer> listening = Promise.promise();
    Promise<Runnable> inFlight = Promise.promise();
    Promise<Void> draining = Promise.promise();
    ScriptedActor root =
        ScriptedActor.starting(
            me -> {
              ActorRef<Object> child = me.spawn(ScriptedActor::new);
              return vertx
                  .createHttpServer()
                  .requestHandler(
                      request ->
                          inFlight.complete(
                              () ->
                                  me.context.runOnContext(
                                      later ->
                                          child
                                              .<String>ask(Ping::new)
                                              .onSuccess(request.response()::end))))
                  .listen(0, HOST)
                  .onComplete(listening);
            });
    root.onStop =
        me -> {
          Future<Void> drained = listening.future().result().shutdown(Duration.ofHours(1));
          draining.complete();
          return drained;
        };
    String id = deploy(options, root);
    HttpClient client = vertx.createHttpClient();
    Future<String> body =
        client
            .request(HttpMethod.GET, await(listening.future()).actualPort(), HOST, "/")
            .compose(request -> request.send().compose(HttpClientResponse::body))
            .map(Object::toString);
    await(inFlight.future());
    Future<Void> undeployed = vertx.undeploy(id);
    await(draining.future());
    assertLiveAfterCollecting(2);

    inFlight.future().result().run();

    assertThat(await(body)).isEqualTo("pong");
    await(undeployed);
    untilLive(0);
    await(client.close());
  }

  @Test
  void aRootCannotBeDeployedOnceTheRootsAreStopping() {
    Promise<Void> stopping = Promise.promise();
    Promise<Void> finish = Promise.promise();
    deploy(
        new SpawnOptions(),
        ScriptedActor.stopping(
            me -> {
              stopping.complete();
              return finish.future();
            }));
    Future<Void> closed = system.close();
    await(stopping.future());

    Throwable refusal =
        failureOf(vertx.deployVerticle(ScriptedActor.starting(me -> note("started"))));
    finish.complete();

    await(closed);
    assertThat(refusal).hasMessageContaining("clos");
    assertThat(events).isEmpty();
    assertThat(vertx.deploymentIDs()).isEmpty();
  }

  @Test
  void actorsThatOnlyWaitDoNotHoldUpTheClose() {
    AtomicInteger waiting = new AtomicInteger();
    Step forever =
        me -> {
          waiting.incrementAndGet();
          return Promise.promise().future();
        };
    List<SpawnOptions> models = AwakeTest.threadingModels().toList();
    models.forEach(
        options ->
            system.spawn(options, () -> ScriptedActor.starting(forever)).tell("never handled"));
    Future<String> root = vertx.deployVerticle(ScriptedActor.starting(forever));
    until(() -> waiting.get() == models.size() + 1);

    await(system.close());

    assertThat(failureOf(root)).hasMessageContaining("start()");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @EnabledForJreRange(min = JRE.JAVA_21)
  void aParkedVirtualThreadActorStillGetsItsStop(boolean undeploy) {
    Promise<String> parked = Promise.promise();
    ActorRef<Object> actor =
        spawnStarted(
            new SpawnOptions().setThreadingModel(ThreadingModel.VIRTUAL_THREAD),
            me -> note(me.stopCause()));
    actor.tell(
        script(
            me -> {
              me.context.runOnContext(onceParked -> parked.complete(me.deploymentID()));
              Promise.promise().future().await();
            }));
    String id = await(parked.future());

    await(undeploy ? vertx.undeploy(id) : system.close());

    assertThat(events).containsExactly(undeploy ? StopCause.STOPPED : StopCause.SHUTDOWN);
  }

  @Test
  void aStopThatNeverEndsDelaysTheLaterStepsOnlyByTheTimeout() {
    reopen(new DrlOptions().setStopTimeout(300));
    Step never = me -> Promise.promise().future();
    deploy(new SpawnOptions(), ScriptedActor.stopping(never));
    ActorRef<Object> unnamed = spawnStarted(new SpawnOptions(), never);
    await(system.register("store", spawnStarted(new SpawnOptions(), me -> note("named"))));

    await(system.close());

    assertThat(events).containsExactly("named");
    assertThat(List.of(takeError(), takeError())).hasOnlyElementsOfType(TimeoutException.class);
    Reference.reachabilityFence(unnamed);
  }

  @Test
  void aPlainVerticleWhoseStopFailsDoesNotKeepTheActorsFromStopping() {
    await(system.register("store", spawnStarted(new SpawnOptions(), me -> note(me.stopCause()))));
    await(
        vertx.deployVerticle(
            new VerticleBase() {
              @Override
              public Future<?> stop() {
                return note("plain").compose(noted -> Future.failedFuture("cannot stop"));
              }
            }));

    await(vertx.close());

    assertThat(events).containsExactly("plain", StopCause.SHUTDOWN);
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void anActorCanCloseVertx(SpawnOptions options) {
    Promise<Void> closed = Promise.promise();
    ActorRef<Object> actor = spawnStarted(options, me -> note(me.stopCause()));

    actor.tell(script(me -> vertx.close().onComplete(closed)));

    await(closed.future());
    assertThat(events).containsExactly(StopCause.SHUTDOWN);
    Reference.reachabilityFence(actor);
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void aRootUnderAPlainVerticleLeavesItsPooledConnectionToTheActors(SpawnOptions options) {
    Vertx remote = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
    try {
      int port =
          await(
                  remote
                      .createHttpServer()
                      .requestHandler(request -> request.response().end(request.path()))
                      .listen(0, HOST))
              .actualPort();
      ScriptedActor root = ScriptedActor.stopping(me -> note(me.stopCause()));
      root.onStart =
          me -> {
            HttpClient client = vertx.createHttpClient(new PoolOptions().setHttp1MaxSize(1));
            Function<String, Future<?>> get =
                path ->
                    client
                        .request(HttpMethod.GET, port, HOST, path)
                        .compose(request -> request.send().compose(HttpClientResponse::body))
                        .compose(body -> note(body.toString()));
            ActorRef<Object> child =
                me.spawn(options, () -> ScriptedActor.stopping(it -> get.apply("/save")));
            me.kept.add(child);
            return child.ask(Ping::new).compose(pong -> get.apply("/load"));
          };
      DeploymentOptions asRoot =
          new DeploymentOptions().setThreadingModel(options.getThreadingModel());
      if (options.getThreadingModel() == ThreadingModel.WORKER) {
        asRoot.setWorkerPoolName("closes-with-the-root");
      }
      Deployable main = context -> vertx.deployVerticle(root, asRoot);
      await(vertx.deployVerticle(main));

      await(vertx.close());

      assertThat(events).containsExactly("/load", StopCause.SHUTDOWN, "/save");
    } finally {
      await(remote.close());
    }
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void aStopMayWaitForTheAnswerOfANamedStore(SpawnOptions options) {
    await(system.register("store", system.spawn(options, ScriptedActor::new)));
    ActorRef<Object> saver =
        spawnStarted(
            options,
            me ->
                system.lookup("store").compose(store -> store.ask(Ping::new)).compose(this::note));

    await(system.close());

    assertThat(events).containsExactly("pong");
    Reference.reachabilityFence(saver);
  }

  private Future<?> note(Object event) {
    return Future.succeededFuture(events.add(event));
  }

  /** A stop() that takes long enough for a step that did not wait for it to show. */
  private Step slowly(String who) {
    return me ->
        note(who + " " + me.stopCause())
            .compose(noted -> vertx.timer(30))
            .compose(later -> note(who + " ends"));
  }

  private ActorRef<Object> spawnStarted(SpawnOptions options, Step onStop) {
    ActorRef<Object> actor = system.spawn(options, () -> ScriptedActor.stopping(onStop));
    await(actor.ask(Ping::new));
    return actor;
  }

  private String deploy(SpawnOptions options, ScriptedActor root) {
    return await(
        vertx.deployVerticle(
            root, new DeploymentOptions().setThreadingModel(options.getThreadingModel())));
  }
}
