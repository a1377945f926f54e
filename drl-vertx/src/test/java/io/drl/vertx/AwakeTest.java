package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Context;
import io.vertx.core.Deployable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.MessageConsumer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What keeps an actor awake, and what an actor may do when it is not. */
class AwakeTest extends OneInstance {

  static Stream<SpawnOptions> threadingModels() {
    return Stream.of(
            ThreadingModel.EVENT_LOOP, ThreadingModel.WORKER, ThreadingModel.VIRTUAL_THREAD)
        .filter(
            model -> model != ThreadingModel.VIRTUAL_THREAD || Runtime.version().feature() >= 21)
        .map(model -> new SpawnOptions().setThreadingModel(model));
  }

  @ParameterizedTest
  @MethodSource("threadingModels")
  void aTimerKeepsAnActorAndItsAcquaintancesUntilItEnds(SpawnOptions options) {
    AtomicBoolean finish = new AtomicBoolean();
    Promise<Void> reached = Promise.promise();
    launch(
        options,
        me -> {
          ActorRef<Object> child = me.spawn(ScriptedActor::new);
          vertx.setPeriodic(
              1,
              id -> {
                if (finish.get()) {
                  vertx.cancelTimer(id);
                  vertx.setTimer(
                      1, last -> child.tell(ScriptedActor.script(it -> reached.complete())));
                }
              });
        });
    untilLive(2);
    assertLiveAfterCollecting(2);

    finish.set(true);

    await(reached.future());
    untilLive(0);
  }

  @ParameterizedTest
  @MethodSource("threadingModels")
  void aConsumerKeepsAnActorUntilItIsUnregistered(SpawnOptions options) {
    Promise<Void> listening = Promise.promise();
    Future<StopCause> stopped =
        launch(
            options,
            me -> {
              MessageConsumer<String> consumer = vertx.eventBus().consumer("in");
              consumer.handler(
                  message -> {
                    consumer.unregister();
                    me.self().tell(ScriptedActor.script(again -> message.reply("bye")));
                  });
              listening.complete();
            });
    await(listening.future());
    assertLiveAfterCollecting(1);

    assertThat(await(vertx.eventBus().request("in", "go")).body()).isEqualTo("bye");

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
  }

  @ParameterizedTest
  @MethodSource("threadingModels")
  void aPendingRequestKeepsAnActorThroughItsCallback(SpawnOptions options) {
    Promise<Runnable> answer = Promise.promise();
    Promise<Void> reached = Promise.promise();
    vertx.eventBus().consumer("in", message -> answer.complete(() -> message.reply("ok")));
    launch(
        options,
        me ->
            vertx
                .eventBus()
                .request("in", "go")
                .onSuccess(
                    reply -> me.self().tell(ScriptedActor.script(again -> reached.complete()))));
    await(answer.future());
    assertLiveAfterCollecting(1);

    answer.future().result().run();

    await(reached.future());
    untilLive(0);
  }

  @Test
  void aServerKeepsAnActorUntilItIsClosed() {
    Promise<HttpServer> server = Promise.promise();
    launch(
        me ->
            me.hold(vertx.createHttpServer().requestHandler(request -> {}).listen(0, "127.0.0.1"))
                .onComplete(server));
    await(server.future());
    assertLiveAfterCollecting(1);

    await(server.future().result().close());

    untilLive(0);
  }

  @ParameterizedTest
  @MethodSource("threadingModels")
  void aChainOfAskHttpAndBlockingCallsIsHeldToItsEnd(SpawnOptions options) {
    Promise<Runnable> respond = Promise.promise();
    CompletableFuture<String> blocking = new CompletableFuture<>();
    HttpServer server =
        await(
            vertx
                .createHttpServer()
                .requestHandler(request -> respond.complete(() -> request.response().end("http")))
                .listen(0, "127.0.0.1"));
    ScriptedActor.Script chain =
        me -> {
          HttpClient client = me.daemon(vertx::createHttpClient);
          me.<Object>spawn(ScriptedActor::new)
              .ask(ScriptedActor.Ping::new)
              .compose(
                  pong ->
                      client
                          .request(HttpMethod.GET, server.actualPort(), "127.0.0.1", "/")
                          .compose(request -> request.send().compose(HttpClientResponse::body))
                          .map(body -> pong + " " + body))
              .compose(text -> vertx.executeBlocking(() -> text + " " + blocking.join()))
              .recover(failure -> Future.succeededFuture(failure.toString()))
              .onSuccess(text -> me.ref(0).tell(text));
        };
    ActorRef<Object> actor = system.spawn(options, ScriptedActor::new);
    Future<StopCause> stopped = actor.stopped();
    Future<String> answer = actor.ask(replyTo -> new ScriptedActor.With(replyTo, chain));
    actor.release();

    await(respond.future());
    assertLiveAfterCollecting(1);
    respond.future().result().run();
    assertLiveAfterCollecting(1);
    blocking.complete("blocking");

    assertThat(await(answer)).isEqualTo("pong http blocking");
    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
  }

  @Test
  void aHeldFutureCompletesOnTheActorsContextAndCanBeReturnedToAPlainOne() {
    Promise<String> work = Promise.promise();
    Promise<Boolean> onContext = Promise.promise();
    launch(
        me -> {
          Context own = Vertx.currentContext();
          me.hold(Future.succeededFuture().compose(ignored -> me.hold(work.future())))
              .map(value -> Vertx.currentContext() == own && Context.isOnEventLoopThread())
              .onComplete(onContext);
        });
    assertLiveAfterCollecting(1);

    work.complete("done");

    assertThat(await(onContext.future())).isTrue();
    untilLive(0);
  }

  @Test
  void heldBlockingCodeMayUseReferencesAndKeepsTheirOrder() {
    Promise<List<Object>> seen = Promise.promise();
    launch(
        me -> {
          ActorRef<Object> child = me.spawn(ScriptedActor::new);
          Future<Object> work =
              vertx.executeBlocking(
                  () -> {
                    child.tell(1);
                    child.share().release();
                    child.tell(2);
                    return null;
                  });
          me.hold(work)
              .onSuccess(
                  ignored ->
                      child.tell(ScriptedActor.script(it -> seen.complete(List.copyOf(it.kept)))));
        });

    assertThat(await(seen.future())).containsExactly(1, 2);
    untilLive(0);
  }

  @Test
  void whatADaemonOpensDoesNotCountAndIsClosedWithTheActor() {
    Promise<Void> nested = Promise.promise();
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    actor.tell(
        ScriptedActor.script(
            me ->
                me.daemon(
                    () ->
                        vertx.setTimer(
                            1,
                            id -> {
                              vertx.eventBus().consumer("in", message -> message.reply("here"));
                              nested.complete();
                            }))));
    await(nested.future());
    assertThat(await(vertx.eventBus().request("in", "")).body()).isEqualTo("here");
    Future<StopCause> stopped = actor.stopped();

    actor.release();

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(failureOf(vertx.eventBus().request("in", ""))).hasMessageContaining("No handlers");
  }

  @Test
  void aDaemonCallbackCannotUseReferencesEvenWhileTheActorIsAwake() {
    launch(
        me -> {
          ActorRef<Object> self = me.self();
          me.hold(Promise.promise().future());
          me.daemon(() -> vertx.setTimer(1, id -> self.tell("x")));
        });

    assertThat(takeError()).hasMessageContainingAll("daemon callback", "hold(");
  }

  @Test
  void anIdleActorCannotWakeItself() {
    Promise<ScriptedActor> inside = Promise.promise();
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    actor.tell(new ScriptedActor.With(actor, inside::complete));
    ScriptedActor me = await(inside.future());
    List<Runnable> attempts =
        List.of(
            () -> me.ref(0).tell("x"),
            () -> me.ref(0).ask(ScriptedActor.Ping::new),
            () -> me.ref(0).share(),
            () -> me.hold(Future.succeededFuture()),
            () -> me.spawn(ScriptedActor::new),
            () -> system.spawn(ScriptedActor::new),
            () -> system.lookup("name"));

    for (Runnable attempt : attempts) {
      me.context.runOnContext(ignored -> attempt.run());
      assertThat(takeError()).hasMessageContainingAll("idle", "hold(");
    }

    Promise<Long> timer = Promise.promise();
    me.context.runOnContext(ignored -> timer.complete(vertx.setTimer(3_600_000, id -> {})));
    await(timer.future());
    Future<StopCause> stopped = actor.stopped();
    actor.release();
    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(vertx.cancelTimer(timer.future().result())).as("closed with the actor").isFalse();
  }

  @Test
  void aPlainVerticleKeepsNothingAwakeAndGoesWithTheActor() {
    Set<String> before = vertx.deploymentIDs();
    Deployable ticking = context -> Future.succeededFuture(vertx.setPeriodic(1000, id -> {}));

    await(launch(me -> me.hold(vertx.deployVerticle(ticking)).onFailure(errors::add)));

    assertThat(vertx.deploymentIDs()).isEqualTo(before);
  }

  @Test
  void aServerThatBindsUnheldIsReportedAndDoesNotOutliveTheActor() {
    Promise<ScriptedActor> inside = Promise.promise();
    await(launch(inside::complete));
    Promise<HttpServer> server = Promise.promise();

    inside
        .future()
        .result()
        .context
        .runOnContext(
            late ->
                vertx
                    .createHttpServer()
                    .requestHandler(request -> {})
                    .listen(0, "127.0.0.1")
                    .onComplete(server));

    assertThat(takeError()).hasMessageContaining("hold(server.listen())");
    assertThat(failureOf(server.future())).hasMessageContaining("undeployed");
  }

  @Test
  void aHoldCoversTheOtherCallbacksOfItsFuture() {
    Promise<Void> reached = Promise.promise();
    launch(
        me -> {
          ActorRef<Object> child = me.spawn(ScriptedActor::new);
          Future<Void> work = vertx.timer(1);
          me.hold(work);
          work.onSuccess(ignored -> child.tell(ScriptedActor.script(it -> reached.complete())));
        });

    await(reached.future());
  }

  @Test
  void daemonCallbacksOfAWorkerTakeTurnsWithReceive() {
    AtomicBoolean inReceive = new AtomicBoolean();
    Promise<Boolean> overlapped = Promise.promise();
    launch(
        new SpawnOptions().setThreadingModel(ThreadingModel.WORKER),
        me -> {
          inReceive.set(true);
          me.hold(overlapped.future());
          Context daemon = me.daemon(Vertx::currentContext);
          daemon.runOnContext(ignored -> overlapped.complete(inReceive.get()));
          // A round trip through the worker pool, which the callback would win if it could run.
          CountDownLatch pool = new CountDownLatch(1);
          daemon.executeBlocking(
              () -> {
                pool.countDown();
                return null;
              },
              false);
          pool.await();
          inReceive.set(false);
        });

    assertThat(await(overlapped.future())).isFalse();
  }
}
