package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static io.drl.vertx.TracedService.get;
import static io.drl.vertx.TracedService.serve;
import static io.vertx.core.Future.succeededFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ScriptedActor.Ping;
import io.drl.vertx.ScriptedActor.With;
import io.drl.vertx.TracedService.Order;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Traces go through actors with the right parents, and every span ends. */
class TracingTest extends OneInstance {
  private static final String ONE_MESSAGE = "SERVER GET(CLIENT send(SERVER send))";

  private final Spans spans = new Spans();

  @BeforeEach
  @Override
  void open() {
    VertxOptions loops = new VertxOptions().setEventLoopPoolSize(4);
    vertx = Vertx.builder().with(loops).withTracer(spans.tracer()).build();
    vertx.exceptionHandler(errors::add);
    system = ActorSystem.create(vertx, options());
  }

  private String request(Supplier<Future<String>> handler) {
    return await(get(vertx, serve(vertx, handler)));
  }

  private void tellInRequest(ActorRef<Object> actor, Object message) {
    request(
        () -> {
          actor.tell(message);
          return succeededFuture("sent");
        });
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void eachRequestThroughTwoActorsAndAnHttpCallIsOneTrace(SpawnOptions options) {
    int port = serve(vertx, () -> succeededFuture("in stock")).actualPort();
    ActorRef<Order> stock = system.spawn(options, TracedService.Stock::new, port);
    ActorRef<Order> shop = system.spawn(options, TracedService.Shop::new, stock);
    HttpServer front = serve(vertx, () -> shop.ask(Order::new));

    List<String> answers =
        await(Future.all(get(vertx, front), get(vertx, front), get(vertx, front))).list();

    assertThat(answers).containsOnly("in stock");
    spans.assertTraces(TracedService.TRACE, TracedService.TRACE, TracedService.TRACE);
  }

  @Test
  void tellsAreTracedAlongAChain() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    tellInRequest(actor, script(me -> me.spawn(SPREAD, ScriptedActor::new).tell("on")));

    spans.assertTraces("SERVER GET(CLIENT send(SERVER send(CLIENT send(SERVER send))))");
  }

  @Test
  void anAskAfterAnAskIsItsSibling() {
    ActorRef<Object> echo = system.spawn(ScriptedActor::new);
    request(() -> echo.ask(Ping::new).compose(pong -> echo.ask(Ping::new)));

    spans.assertTraces("SERVER GET(CLIENT send(SERVER send), CLIENT send(SERVER send))");
  }

  @Test
  void aMessageOutsideATraceMakesNoSpanAndJoinsNone() {
    ActorRef<Object> echo = system.spawn(ScriptedActor::new);
    request(() -> echo.ask(Ping::new));
    echo.tell(script(me -> me.self().tell("untraced")));
    await(echo.ask(Ping::new));

    spans.assertTraces(ONE_MESSAGE);
  }

  @Test
  void theReceiversSpanLastsUntilItsHoldsAreDone() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    Promise<Void> work = Promise.promise();
    tellInRequest(actor, script(me -> me.hold(work.future())));
    await(actor.ask(Ping::new));

    assertThat(spans.begun()).isEqualTo(3);
    assertThat(spans.ended())
        .noneMatch(span -> span.getKind() == SpanKind.SERVER && span.getName().equals("send"));
    work.complete();
    spans.assertTraces(ONE_MESSAGE);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void anActorsTraceFollowsItsFuturesWithNoHold(ThreadingModel model) {
    int port = serve(vertx, () -> succeededFuture("in stock")).actualPort();
    HttpClient client = vertx.createHttpClient();
    ActorRef<Object> actor = system.spawn(on(model), Errand::new);

    tellInRequest(
        actor,
        Errand.script(
            me ->
                me.vertx
                    .timer(20)
                    .compose(due -> me.vertx.executeBlocking(() -> 1))
                    .compose(one -> client.request(HttpMethod.PUT, port, "127.0.0.1", "/"))
                    .compose(request -> request.send().compose(HttpClientResponse::body))
                    .compose(body -> me.vertx.timer(1))
                    .onSuccess(due -> me.spawn(Errand::new).tell("on"))));

    spans.assertTraces(
        "SERVER GET(CLIENT send(SERVER send(CLIENT PUT(SERVER PUT), CLIENT send(SERVER send))))");
    await(client.close());
  }

  @Test
  void spansEndWhenAKeptReplyReferenceIsAnsweredFromAnotherMessage() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    Promise<Void> kept = Promise.promise();
    HttpServer front =
        serve(vertx, () -> actor.ask(replyTo -> new With(replyTo, me -> kept.complete())));
    Future<String> answer = get(vertx, front);
    await(kept.future());
    await(actor.ask(Ping::new));
    assertThat(spans.ended()).isEmpty();

    actor.tell(script(me -> me.ref(0).tell("late")));
    assertThat(await(answer)).isEqualTo("late");
    spans.assertTraces(ONE_MESSAGE);
  }

  @Test
  void spansEndWhenAReplyReferenceIsReleased() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);

    assertThat(request(() -> actor.ask(replyTo -> new With(replyTo, me -> me.ref(0).release()))))
        .contains("NoReplyException");
    spans.assertTraces(ONE_MESSAGE);
  }

  @Test
  void spansEndWhenAReplyReferenceIsForgotten() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);

    assertThat(request(() -> actor.ask(replyTo -> new With(replyTo, me -> me.kept.clear()))))
        .contains("NoReplyException");
    spans.assertTraces(ONE_MESSAGE);
    actor.release();
  }

  @Test
  void spansEndWhenTheReceiverStopsWithoutAnswering() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);

    assertThat(request(() -> actor.ask(replyTo -> new With(replyTo, ScriptedActor::stopSelf))))
        .contains("NoReplyException");
    spans.assertTraces(ONE_MESSAGE);
  }

  @Test
  void spansEndAsErrorsWhenReceiveThrows() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    ScriptedActor.Script fail =
        me -> {
          throw new IllegalStateException("sold out");
        };
    request(() -> actor.ask(replyTo -> new With(replyTo, fail)));

    assertThat(takeError()).hasMessage("sold out");
    spans.assertTraces(ONE_MESSAGE);
    assertThat(spans.ended())
        .filteredOn(span -> span.getName().equals("send"))
        .allMatch(
            span ->
                span.getStatus().getStatusCode() == StatusCode.ERROR
                    || span.getEvents().stream().anyMatch(e -> e.getName().equals("exception")));
  }

  @Test
  void theSendersSpanEndsWhenTheMessageIsADeadLetter() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    Future<StopCause> stopped = actor.stopped();
    actor.tell(script(ScriptedActor::stopSelf));
    await(stopped);
    List<DeadLetter> letters = new CopyOnWriteArrayList<>();
    system.deadLetters().handler(letters::add);

    assertThat(request(() -> actor.ask(Ping::new))).contains("NoReplyException");
    spans.assertTraces("SERVER GET(CLIENT send)");
    until(() -> !letters.isEmpty());
    assertThat(letters.get(0).toString()).contains("Ping");
  }
}
