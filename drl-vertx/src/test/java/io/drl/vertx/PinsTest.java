package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.drl.vertx.ScriptedActor.With;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.eventbus.DeliveryOptions;
import io.vertx.core.eventbus.MessageConsumer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetServer;
import io.vertx.core.net.NetSocket;
import io.vertx.core.shareddata.AsyncMap;
import io.vertx.ext.web.sstore.LocalSessionStore;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** When each thing that an actor can open in Vert.x begins to keep it awake, and when it ends. */
class PinsTest extends OneInstance {
  private static final String MODELS = "io.drl.vertx.AwakeTest#threadingModels";
  private static final String HOST = "127.0.0.1";
  private static final long HOUR = 3_600_000;

  /** Opens something as the actor, and returns what ends it. */
  interface Opener {
    Future<Runnable> open(Vertx vertx);
  }

  /** Opens something whose last callback is the given one. */
  interface LastCallback {
    void arrange(ScriptedActor me, Runnable callback);
  }

  static Stream<Arguments> sources() {
    return inEveryModel(
        source(
            "a timer",
            Keeper.TIMER,
            vertx -> {
              long id = vertx.setTimer(HOUR, fired -> {});
              return endedBy(() -> vertx.cancelTimer(id));
            }),
        source(
            "a periodic timer",
            Keeper.TIMER,
            vertx -> {
              long id = vertx.setPeriodic(HOUR, tick -> {});
              return endedBy(() -> vertx.cancelTimer(id));
            }),
        source(
            "a consumer",
            Keeper.CONSUMER,
            vertx -> endedBy(vertx.eventBus().consumer("in", message -> {})::unregister)),
        source(
            "a local consumer",
            Keeper.CONSUMER,
            vertx -> endedBy(vertx.eventBus().localConsumer("in", message -> {})::unregister)),
        source(
            "an HTTP server",
            Keeper.RESOURCE,
            vertx ->
                vertx
                    .createHttpServer()
                    .requestHandler(request -> {})
                    .listen(0, HOST)
                    .map(server -> server::close)),
        source(
            "a TCP server",
            Keeper.RESOURCE,
            vertx ->
                vertx
                    .createNetServer()
                    .connectHandler(socket -> {})
                    .listen(0, HOST)
                    .map(server -> server::close)),
        source(
            "a datagram socket",
            Keeper.RESOURCE,
            vertx -> vertx.createDatagramSocket().listen(0, HOST).map(socket -> socket::close)),
        source(
            "an HTTP client", Keeper.RESOURCE, vertx -> endedBy(vertx.createHttpClient()::close)),
        source(
            "a WebSocket client",
            Keeper.RESOURCE,
            vertx -> endedBy(vertx.createWebSocketClient()::close)),
        source("a TCP client", Keeper.RESOURCE, vertx -> endedBy(vertx.createNetClient()::close)),
        source(
            "a worker executor",
            Keeper.RESOURCE,
            vertx -> endedBy(vertx.createSharedWorkerExecutor("jobs", 1)::close)));
  }

  @ParameterizedTest
  @MethodSource("sources")
  void whatIsOpenKeepsAnActorUntilOtherCodeEndsIt(
      SpawnOptions options, Opener opener, Keeper keeper) {
    Promise<Runnable> end = Promise.promise();
    Future<StopCause> stopped = launch(options, me -> me.hold(opener.open(vertx)).onComplete(end));
    await(end.future());
    until(() -> stopped.isComplete() || keeper() == keeper);
    assertLiveAfterCollecting(1);

    end.future().result().run();

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
  }

  static Stream<Arguments> lastCallbacks() {
    return inEveryModel(
        last("a timer", (me, callback) -> me.vertx.setTimer(1, id -> callback.run())),
        last(
            "a periodic timer that cancels itself",
            (me, callback) ->
                me.vertx.setPeriodic(
                    1,
                    id -> {
                      if (me.vertx.cancelTimer(id)) {
                        callback.run();
                      }
                    })),
        last(
            "a consumer that unregisters itself",
            (me, callback) -> {
              MessageConsumer<String> consumer = me.vertx.eventBus().consumer("in");
              consumer.handler(
                  message -> {
                    consumer.unregister();
                    callback.run();
                  });
              me.vertx.eventBus().send("in", "");
            }),
        last(
            "an answered request",
            (me, callback) ->
                me.vertx.eventBus().request("answers", "").onSuccess(reply -> callback.run())),
        last(
            "a refused request",
            (me, callback) ->
                me.vertx.eventBus().request("refuses", "").onFailure(cause -> callback.run())),
        last(
            "a request to nobody",
            (me, callback) ->
                me.vertx.eventBus().request("nobody", "").onFailure(cause -> callback.run())),
        last(
            "a request that times out",
            (me, callback) ->
                me.vertx
                    .eventBus()
                    .request("ignores", "", new DeliveryOptions().setSendTimeout(20))
                    .onFailure(cause -> callback.run())),
        last(
            "a held future",
            (me, callback) ->
                me.hold(me.vertx.executeBlocking(() -> "")).onSuccess(done -> callback.run())),
        last(
            "the close of a server",
            (me, callback) ->
                me.hold(me.vertx.createNetServer().connectHandler(socket -> {}).listen(0, HOST))
                    .onSuccess(server -> server.close().onSuccess(closed -> callback.run()))),
        last(
            "the close of a client",
            (me, callback) ->
                me.vertx.createHttpClient().close().onSuccess(closed -> callback.run())));
  }

  /** A worker blocks in the callback and a virtual thread parks, while the collector looks. */
  @ParameterizedTest
  @MethodSource("lastCallbacks")
  void anActorIsAwakeToTheEndOfItsLastCallback(SpawnOptions options, LastCallback last) {
    vertx.eventBus().consumer("answers", request -> request.reply(""));
    vertx.eventBus().consumer("refuses", request -> request.fail(1, "no"));
    vertx.eventBus().consumer("ignores", request -> {});
    Promise<Void> entered = Promise.promise();
    Promise<Void> resume = Promise.promise();
    Promise<Void> reached = Promise.promise();
    ThreadingModel model = options.getThreadingModel();
    Future<StopCause> stopped =
        launch(
            options,
            me ->
                vertx.setTimer(
                    1,
                    afterReceive ->
                        last.arrange(
                            me,
                            () -> {
                              entered.complete();
                              if (model == ThreadingModel.VIRTUAL_THREAD) {
                                resume.future().await();
                              } else if (model == ThreadingModel.WORKER) {
                                resume.future().toCompletionStage().toCompletableFuture().join();
                              }
                              me.self().tell(script(again -> reached.complete()));
                            })));
    await(entered.future());
    await(system.collectNow());

    resume.complete();

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(reached.future().succeeded()).isTrue();
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void anActorIsAwakeUntilTheLastOfItsParkedCallbacksHasReturned() {
    List<Promise<Void>> gates = List.of(Promise.promise(), Promise.promise(), Promise.promise());
    AtomicInteger parked = new AtomicInteger();
    AtomicInteger returned = new AtomicInteger();
    Future<StopCause> stopped =
        launch(
            new SpawnOptions().setThreadingModel(ThreadingModel.VIRTUAL_THREAD),
            me ->
                gates.forEach(
                    gate ->
                        vertx.setTimer(
                            1,
                            id -> {
                              parked.incrementAndGet();
                              gate.future().await();
                              me.self().tell(script(again -> returned.incrementAndGet()));
                            })));
    until(() -> parked.get() == gates.size());

    for (Promise<Void> gate : gates) {
      assertLiveAfterCollecting(1);
      int before = returned.get();
      gate.complete();
      until(() -> returned.get() > before);
    }

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void aServerKeepsAnActorWhileItShutsDown(SpawnOptions options) {
    Promise<NetServer> listening = Promise.promise();
    Promise<Void> draining = Promise.promise();
    Promise<Void> reached = Promise.promise();
    Future<StopCause> stopped =
        launch(
            options,
            me ->
                me.hold(
                        vertx
                            .createNetServer()
                            .connectHandler(
                                socket -> {
                                  socket.shutdownHandler(begun -> draining.complete());
                                  socket.handler(
                                      bytes -> {
                                        me.self().tell(script(again -> reached.complete()));
                                        socket.close();
                                      });
                                  listening.future().result().shutdown(Duration.ofHours(1));
                                })
                            .listen(0, HOST))
                    .onComplete(listening));
    NetClient client = vertx.createNetClient();
    NetSocket socket = await(client.connect(await(listening.future()).actualPort(), HOST));
    await(draining.future());
    assertLiveAfterCollecting(1);

    socket.write("last words");

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(reached.future().succeeded()).isTrue();
    await(client.close());
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void aClientKeepsAnActorWhileItShutsDown(SpawnOptions options) {
    Promise<HttpServerRequest> arrived = Promise.promise();
    int port = serve(arrived);
    Promise<HttpClient> opened = Promise.promise();
    Promise<Integer> status = Promise.promise();
    Future<StopCause> stopped =
        launch(
            options,
            me -> {
              HttpClient client = vertx.createHttpClient();
              client
                  .request(HttpMethod.GET, port, HOST, "/")
                  .compose(request -> request.send())
                  .onSuccess(
                      response ->
                          me.self().tell(script(again -> status.complete(response.statusCode()))));
              opened.complete(client);
            });
    await(arrived.future());
    await(opened.future()).shutdown(Duration.ofHours(1));
    assertLiveAfterCollecting(1);

    arrived.future().result().response().end();

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(status.future().result()).isEqualTo(200);
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void aSharedClientThatOthersStillUseDoesNotKeepTheActorThatOpenedIt(SpawnOptions options) {
    Promise<HttpServerRequest> arrived = Promise.promise();
    int port = serve(arrived);
    Supplier<HttpClient> shared =
        () ->
            vertx.createHttpClient(
                new HttpClientOptions().setShared(true), new PoolOptions().setCleanerPeriod(10));
    Promise<HttpClient> first = Promise.promise();
    Future<StopCause> stopped =
        launch(
            options,
            me -> {
              HttpClient client = shared.get();
              client
                  .request(HttpMethod.GET, port, HOST, "/")
                  .compose(request -> request.send())
                  .onSuccess(response -> first.complete(client));
            });
    await(arrived.future()).response().end();
    HttpClient second = shared.get();

    await(first.future()).close();

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    await(second.close());
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void entriesWithATimeToLiveKeepNoActorAndExpireWithoutIt(SpawnOptions options) {
    AsyncMap<String, String> map = await(vertx.sharedData().getLocalAsyncMap("entries"));

    Future<StopCause> stopped =
        launch(
            options,
            me -> {
              map.put("put", "", HOUR);
              map.putIfAbsent("absent", "", HOUR);
              map.put("brief", "", 300);
            });

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    // Unlike get(), size() counts an expired entry until its timer has removed it.
    until(() -> await(map.size()) == 2);
  }

  @Test
  void aSessionStoreKeepsNoActorAndReapsWithoutIt() {
    Promise<LocalSessionStore> made = Promise.promise();
    await(launch(me -> made.complete(LocalSessionStore.create(vertx, "sessions", 20))));
    LocalSessionStore store = made.future().result();

    await(store.put(store.createSession(1)));

    until(() -> await(store.size()) == 0);
    store.close();
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void callsToAnotherInstanceHoldTheCaller(SpawnOptions options) {
    Vertx other = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
    try {
      ActorSystem far = ActorSystem.of(other);
      Promise<ActorRef<Object>> asked = Promise.promise();
      Promise<Object> answer = Promise.promise();
      ActorRef<Object> service = far.spawn(ScriptedActor::new);
      Future<StopCause> stopped =
          launch(
              options,
              me ->
                  far.register("service", service)
                      .compose(registered -> far.lookup("service"))
                      .compose(
                          found ->
                              found.ask(
                                  replyTo ->
                                      new With(replyTo, it -> asked.complete(it.ref(0).share()))))
                      .onComplete(
                          value -> me.self().tell(script(again -> answer.complete(value))),
                          errors::add));
      ActorRef<Object> replyTo = await(asked.future());
      assertLiveAfterCollecting(1);

      replyTo.tell("answer");

      assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
      assertThat(answer.future().result()).isEqualTo("answer");
    } finally {
      await(other.close());
    }
  }

  @Test
  void anActorThatAsksAnotherInstanceIsLetGoWhenThatOneCloses() {
    Vertx other = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
    ActorRef<Object> silent = ActorSystem.of(other).spawn(ScriptedActor::new);
    Promise<Void> asked = Promise.promise();
    Promise<Object> answer = Promise.promise();
    Future<StopCause> stopped =
        launch(
            me ->
                silent
                    .ask(replyTo -> new With(replyTo, it -> asked.complete()), 0)
                    .onComplete(answer));
    await(asked.future());

    await(other.close());

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(answer.future().cause()).isInstanceOf(NoReplyException.class);
  }

  private Keeper keeper() {
    return await(system.whyAlive(ScriptedActor.class.getName())).keeper();
  }

  private int serve(Promise<HttpServerRequest> arrived) {
    return await(vertx.createHttpServer().requestHandler(arrived::complete).listen(0, HOST))
        .actualPort();
  }

  private static Future<Runnable> endedBy(Runnable end) {
    return Future.succeededFuture(end);
  }

  private static List<Object> source(String name, Keeper keeper, Opener opener) {
    return List.of(named(name, opener), keeper);
  }

  private static List<Object> last(String name, LastCallback callback) {
    return List.of(named(name, callback));
  }

  private static Stream<Arguments> inEveryModel(List<?>... rows) {
    return AwakeTest.threadingModels()
        .flatMap(
            options ->
                Stream.of(rows)
                    .map(
                        row ->
                            Arguments.of(
                                Stream.concat(Stream.of(options), row.stream()).toArray())));
  }
}
