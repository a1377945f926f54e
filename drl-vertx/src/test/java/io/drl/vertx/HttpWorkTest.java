package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import io.reactivex.rxjava3.core.Single;
import io.vertx.circuitbreaker.CircuitBreaker;
import io.vertx.circuitbreaker.CircuitBreakerOptions;
import io.vertx.circuitbreaker.OpenCircuitException;
import io.vertx.circuitbreaker.RetryPolicy;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientAgent;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.http.PoolOptions;
import io.vertx.ext.web.client.HttpResponse;
import io.vertx.ext.web.client.WebClient;
import io.vertx.rxjava3.core.RxHelper;
import java.lang.ref.Reference;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** An Actor stays for its HTTP requests, and not for the client or its connections. */
class HttpWorkTest extends ActorWork {
  private enum Protocol {
    HTTP_1,
    HTTP_2_BY_UPGRADE,
    HTTP_2_MULTIPLEXED_BY_UPGRADE,
    HTTP_2_DIRECT;

    HttpClientOptions options(int port) {
      return new HttpClientOptions()
          .setDefaultHost("127.0.0.1")
          .setDefaultPort(port)
          .setProtocolVersion(this == HTTP_1 ? HttpVersion.HTTP_1_1 : HttpVersion.HTTP_2)
          .setHttp2MultiplexImplementation(this == HTTP_2_MULTIPLEXED_BY_UPGRADE)
          .setHttp2ClearTextUpgrade(this != HTTP_2_DIRECT);
    }
  }

  private final AtomicInteger failures = new AtomicInteger();
  private final AtomicInteger connectionsClosed = new AtomicInteger();
  private int port;

  /** Vert.x runs an upgraded connection on its opener's thread, which only suits an event loop. */
  static Stream<Arguments> protocols() {
    return allThreadingModels()
        .flatMap(
            model ->
                Stream.of(Protocol.values())
                    .filter(
                        each ->
                            model == ThreadingModel.EVENT_LOOP || !each.name().endsWith("UPGRADE"))
                    .map(each -> Arguments.of(model, each)));
  }

  @BeforeEach
  void listen() {
    port =
        await(
                vertx
                    .createHttpServer()
                    .connectionHandler(
                        each -> each.closeHandler(closed -> connectionsClosed.incrementAndGet()))
                    .requestHandler(this::serve)
                    .listen(0, "127.0.0.1"))
            .actualPort();
  }

  private void serve(HttpServerRequest request) {
    HttpServerResponse response = request.response();
    switch (request.path()) {
      case "/gate" -> atGate().onSuccess(open -> response.end("ok"));
      case "/stream" ->
          response
              .setChunked(true)
              .write("a")
              .compose(sent -> atGate())
              .onSuccess(open -> response.end("b"));
      case "/redirect" -> response.setStatusCode(302).putHeader("location", "/gate").end();
      case "/flaky" -> {
        if (failures.incrementAndGet() < 3) {
          request.connection().close();
        } else {
          atGate().onSuccess(open -> response.end("ok"));
        }
      }
      case "/hang" -> {}
      default -> response.end("ok");
    }
  }

  private static Future<String> get(HttpClient client, String path) {
    return client
        .request(HttpMethod.GET, path)
        .compose(request -> request.send().compose(HttpClientResponse::body))
        .map(Buffer::toString);
  }

  /** Keeps the client reachable, as a field does, or Vert.x would close it. */
  private HttpClient ownClient(Errand me, Protocol protocol) {
    HttpClient client = me.vertx.createHttpClient(protocol.options(port));
    me.kept = client;
    return client;
  }

  private WebClient ownWebClient(Errand me) {
    return WebClient.wrap(ownClient(me, Protocol.HTTP_1));
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void aRequestOnItsOwnClientWhichClosesAfterTheStop(ThreadingModel model, Protocol protocol) {
    assertThat(finishesAfterGate(model, me -> get(ownClient(me, protocol), "/gate")))
        .isEqualTo("ok");
    until(() -> connectionsClosed.get() > 0);
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void aNewAndThenAPooledConnectionOfASharedClient(ThreadingModel model, Protocol protocol) {
    HttpClientAgent shared = vertx.createHttpClient(protocol.options(port));
    assertThat(finishes(model, me -> get(shared, "/"))).isEqualTo("ok");

    assertThat(finishesAfterGate(model, me -> get(shared, "/gate"))).isEqualTo("ok");
    assertThat(connectionsClosed).hasValue(0);
    await(shared.close());
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void aResponseThatIsStillStreaming(ThreadingModel model, Protocol protocol) {
    List<String> seen = new CopyOnWriteArrayList<>();
    Future<StopCause> stopped =
        send(
            model,
            me ->
                ownClient(me, protocol)
                    .request(HttpMethod.GET, "/stream")
                    .onSuccess(
                        request ->
                            request
                                .send()
                                .onSuccess(
                                    response ->
                                        response
                                            .handler(chunk -> seen.add(chunk.toString()))
                                            .endHandler(
                                                end -> {
                                                  me.requireAwake();
                                                  seen.add("end");
                                                }))));
    until(() -> seen.contains("a"));
    assertKeptUntilGate(stopped);
    assertCollected(stopped);
    assertThat(String.join("", seen)).isEqualTo("abend");
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void aRequestWhoseResponseHasNoCallback(ThreadingModel model, Protocol protocol) {
    Future<StopCause> stopped =
        send(
            model,
            me ->
                ownClient(me, protocol)
                    .request(HttpMethod.GET, "/gate")
                    .onSuccess(HttpClientRequest::send));
    assertKeptUntilGate(stopped);
    assertCollected(stopped);
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void aRequestThatIsSentInParts(ThreadingModel model, Protocol protocol) {
    assumeThat(protocol.name()).doesNotEndWith("UPGRADE");
    Future<StopCause> stopped =
        send(
            model,
            me ->
                ownClient(me, protocol)
                    .request(HttpMethod.POST, "/gate")
                    .onSuccess(request -> request.setChunked(true).writeHead()));
    assertKeptUntilGate(stopped);
    assertCollected(stopped);
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void aRequestThatIsNeverSentKeepsNothing(ThreadingModel model, Protocol protocol) {
    HttpClientAgent shared = vertx.createHttpClient(protocol.options(port));
    Object request =
        finishes(model, me -> shared.request(HttpMethod.GET, "/").andThen(made -> me.kept = made));
    assertThat(request).isInstanceOf(HttpClientRequest.class);
    Reference.reachabilityFence(shared);
  }

  /** The pool can lend a connection before a worker has added its callback. */
  @Test
  void norDoesOneWhoseConnectionComesAtOnce() {
    HttpClientAgent shared =
        vertx.createHttpClient(Protocol.HTTP_1.options(port), new PoolOptions().setHttp1MaxSize(1));
    for (int i = 0; i < 1_500; i++) {
      ((HttpClientRequest)
              finishes(ThreadingModel.WORKER, me -> shared.request(HttpMethod.GET, "/")))
          .reset();
    }
    Reference.reachabilityFence(shared);
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void aRequestThatALaterMessageSends(ThreadingModel model, Protocol protocol) {
    ActorRef<Object> errand = system.spawn(on(model), Errand::new);
    Promise<HttpClientRequest> made = Promise.promise();
    errand.tell(
        Errand.script(
            me -> ownClient(me, protocol).request(HttpMethod.GET, "/gate").onComplete(made)));
    HttpClientRequest request = await(made.future());
    Future<StopCause> stopped = errand.stopped();
    errand.tell(Errand.script(me -> request.send()));
    errand.release();
    assertKeptUntilGate(stopped);
    assertCollected(stopped);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void anUnsentRequestWithACallbackWaitsForItsBody(ThreadingModel model) {
    Object status =
        finishesAfterGate(
            model,
            me ->
                ownClient(me, Protocol.HTTP_1)
                    .request(HttpMethod.POST, "/")
                    .compose(
                        request -> {
                          atGate().onSuccess(open -> request.end("from another thread"));
                          return request.response().map(HttpClientResponse::statusCode);
                        }));
    assertThat(status).isEqualTo(200);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void manyRequestsThatWaitForThePool(ThreadingModel model) {
    finishesAfterGate(
        model,
        me -> {
          HttpClient client = ownClient(me, Protocol.HTTP_1);
          return Future.all(IntStream.range(0, 100).mapToObj(i -> get(client, "/gate")).toList());
        });
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aWebClientThatIsRedirected(ThreadingModel model) {
    assertThat(
            finishesAfterGate(
                model,
                me -> ownWebClient(me).get("/redirect").send().map(HttpResponse::bodyAsString)))
        .isEqualTo("ok");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aWebClientThatTimesOut(ThreadingModel model) {
    assertThat(finishes(model, me -> ownWebClient(me).get("/hang").timeout(50).send()))
        .isInstanceOf(TimeoutException.class);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aWebClientThatRetries(ThreadingModel model) {
    assertThat(finishesAfterGate(model, me -> retry(me, ownWebClient(me)))).isEqualTo("ok");
  }

  private static Future<String> retry(Errand me, WebClient client) {
    return client
        .get("/flaky")
        .send()
        .map(HttpResponse::bodyAsString)
        .recover(failure -> me.vertx.timer(20).compose(due -> retry(me, client)));
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aCircuitBreakerThatRetries(ThreadingModel model) {
    Errand.Step work =
        me -> {
          HttpClient client = ownClient(me, Protocol.HTTP_1);
          CircuitBreakerOptions options =
              new CircuitBreakerOptions().setMaxRetries(3).setTimeout(-1);
          return CircuitBreaker.create("flaky", me.vertx, options)
              .retryPolicy(RetryPolicy.constantDelay(20))
              .execute(() -> get(client, "/flaky"));
        };
    assertThat(finishesAfterGate(model, work)).isEqualTo("ok");
  }

  /** It makes a promise that it drops. */
  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aCircuitBreakerThatIsOpen(ThreadingModel model) {
    CircuitBreaker breaker = CircuitBreaker.create("open", vertx).open();
    Promise<Object> outcome = Promise.promise();
    Future<StopCause> stopped =
        send(
            model, me -> report(me, breaker.execute(() -> Future.succeededFuture("ran")), outcome));
    assertThat(await(outcome.future())).isInstanceOf(OpenCircuitException.class);
    await(system.collectNow());
    assertCollected(stopped);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void theRxWrappersOfAClientAndATimer(ThreadingModel model) {
    Promise<Object> outcome = Promise.promise();
    Future<StopCause> stopped =
        send(
            model,
            me -> {
              var rx = io.vertx.rxjava3.core.Vertx.newInstance(me.vertx);
              var client = io.vertx.rxjava3.ext.web.client.WebClient.newInstance(ownWebClient(me));
              var unused =
                  Single.defer(() -> client.get("/flaky").rxSend())
                      .retryWhen(
                          errors -> errors.delay(20, TimeUnit.MILLISECONDS, RxHelper.scheduler(rx)))
                      .doOnSuccess(response -> me.requireAwake())
                      .subscribe(
                          response -> outcome.complete(response.bodyAsString()), outcome::fail);
            });
    assertKeptUntilGate(stopped);
    assertThat(await(outcome.future())).isEqualTo("ok");
    assertCollected(stopped);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void workThatBeginsInTheHandlerOfAServerThatThenCloses(ThreadingModel model) {
    Promise<Integer> listening = Promise.promise();
    Promise<Object> outcome = Promise.promise();
    Promise<Void> closed = Promise.promise();
    Future<StopCause> stopped =
        send(
            model,
            me -> {
              HttpServer server = me.vertx.createHttpServer();
              server
                  .requestHandler(
                      request -> {
                        report(me, get(ownClient(me, Protocol.HTTP_1), "/gate"), outcome);
                        request.response().end("bye").eventually(server::close).onComplete(closed);
                      })
                  .listen(0, "127.0.0.1")
                  .map(HttpServer::actualPort)
                  .onComplete(listening);
            });
    HttpClientAgent client =
        vertx.createHttpClient(Protocol.HTTP_1.options(await(listening.future())));
    assertKept(stopped);
    assertThat(await(get(client, "/"))).isEqualTo("bye");
    await(closed.future());
    assertKeptUntilGate(stopped);
    assertThat(await(outcome.future())).isEqualTo("ok");
    assertCollected(stopped);
    await(client.close());
  }

  @Test
  void whyAliveNamesTheResponseAndWithDebugTheLineThatAskedForIt() {
    reopen(options().setDebug(true));
    Future<StopCause> stopped =
        send(ThreadingModel.EVENT_LOOP, me -> get(ownClient(me, Protocol.HTTP_1), "/gate"));
    await(reached.future());
    KeepAlive why = await(system.whyAlive("Errand"));
    assertThat(why.keeper()).isEqualTo(Keeper.HOLD);
    assertThat(why.detail()).contains("the future of an HTTP response");
    assertThat(why.origin()).startsWith("io.drl.vertx.HttpWorkTest.get(HttpWorkTest.java:");
    gate.complete();
    assertCollected(stopped);
  }
}
