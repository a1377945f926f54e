package io.drl.vertx.examples.manual;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.Placement;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs the snippets of the guide and of the configuration page. */
@Timeout(30)
class GuideTest {
  private final Vertx vertx = Vertx.vertx();

  @AfterEach
  void close() {
    vertx.close().await();
  }

  // snippet: guide-actors
  record Add(int amount, ActorRef<Integer> replyTo) {}

  static class Counter extends Actor<Add> {
    private int total;

    @Override
    protected void receive(Add add) {
      total += add.amount();
      add.replyTo().tell(total);
    }
  }

  // end snippet

  // snippet: guide-references
  static class Doubler extends Actor<Add> {
    private final ActorRef<Add> counter;

    Doubler(ActorRef<Add> counter) {
      this.counter = counter; // the doubler's own copy
    }

    @Override
    protected void receive(Add add) {
      counter.tell(new Add(2 * add.amount(), add.replyTo()));
    }
  }

  // end snippet

  @Test
  void referencesTravelAsSpawnArgumentsAndInMessages() {
    assertThat(askTheDoubler().await()).isEqualTo(42);
    await()
        .atMost(25, SECONDS)
        .until(() -> ActorSystem.of(vertx).statistics().getStops(StopCause.COLLECTED) == 2);
  }

  private Future<Integer> askTheDoubler() {
    // snippet: guide-spawn
    ActorSystem system = ActorSystem.of(vertx);
    ActorRef<Add> counter = system.spawn(Counter::new);
    ActorRef<Add> doubler = system.spawn(Doubler::new, counter);
    Future<Integer> total = doubler.ask(replyTo -> new Add(21, replyTo));
    // end snippet
    return total;
  }

  // snippet: guide-futures
  record Fetch(int port, String path, ActorRef<String> replyTo) {}

  static class Fetcher extends Actor<Fetch> {
    private HttpClient client;

    @Override
    public Future<?> start() {
      client = vertx.createHttpClient(); // closes with this actor
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Fetch fetch) {
      client
          .request(HttpMethod.GET, fetch.port(), "127.0.0.1", fetch.path())
          .compose(request -> request.send().compose(HttpClientResponse::body))
          .onSuccess(body -> fetch.replyTo().tell(body.toString()))
          .onFailure(fetch.replyTo()::fail);
    }
  }

  // end snippet

  @Test
  void aRequestKeepsTheActorAndItsClientDoesNot() {
    int port =
        vertx
            .createHttpServer()
            .requestHandler(
                request -> vertx.setTimer(100, id -> request.response().end(request.path())))
            .listen(0, "127.0.0.1")
            .await()
            .actualPort();
    ActorRef<Fetch> fetcher = ActorSystem.of(vertx).spawn(Fetcher::new);
    Future<StopCause> stopped = fetcher.stopped();
    Future<String> body = fetcher.ask(replyTo -> new Fetch(port, "/page", replyTo));
    fetcher.release();

    assertThat(body.await()).isEqualTo("/page");
    assertThat(stopped.await()).isEqualTo(StopCause.COLLECTED);
  }

  private final CompletableFuture<Integer> price = new CompletableFuture<>();

  // snippet: guide-every
  static class Heartbeat extends Actor<String> {
    private final ActorRef<String> peer;

    Heartbeat(ActorRef<String> peer) {
      this.peer = peer;
    }

    @Override
    public Future<?> start() {
      every(1_000, "beat");
      return Future.succeededFuture();
    }

    @Override
    protected void receive(String beat) {
      peer.tell(beat);
    }
  }

  // end snippet

  @Test
  void ticksKeepNothing() {
    ActorSystem system = ActorSystem.of(vertx);
    CompletableFuture<String> heard = new CompletableFuture<>();
    ActorRef<String> peer =
        system.spawn(
            () ->
                new Actor<String>() {
                  @Override
                  protected void receive(String beat) {
                    heard.complete(beat);
                  }
                });
    ActorRef<String> heartbeat = system.spawn(Heartbeat::new, peer);
    Future<StopCause> stopped = heartbeat.stopped();
    assertThat(heard.join()).isEqualTo("beat");
    heartbeat.release();
    assertThat(stopped.await()).isEqualTo(StopCause.COLLECTED);
  }

  private CompletableFuture<Integer> fetchPrice() {
    return price;
  }

  class Pricer extends Actor<ActorRef<Integer>> {
    @Override
    protected void receive(ActorRef<Integer> replyTo) {
      // snippet: guide-stage
      CompletableFuture<Integer> price = fetchPrice();
      hold(price).onSuccess(replyTo::tell).onFailure(replyTo::fail);
      // end snippet
    }
  }

  @Test
  void aHeldStageKeepsTheActor() {
    ActorSystem system = ActorSystem.of(vertx);
    ActorRef<ActorRef<Integer>> pricer = system.spawn(Pricer::new);
    Future<StopCause> stopped = pricer.stopped();
    CompletionStage<Integer> answer = pricer.<Integer>ask(replyTo -> replyTo).toCompletionStage();
    pricer.release();
    system.collectNow().await();
    assertThat(stopped.isComplete()).isFalse();

    price.complete(390);
    assertThat(answer.toCompletableFuture().join()).isEqualTo(390);
    assertThat(stopped.await()).isEqualTo(StopCause.COLLECTED);
  }

  @Test
  void aNameKeepsAnActor() {
    ActorSystem system = ActorSystem.of(vertx);
    // snippet: guide-names
    ActorRef<Add> counter = system.spawn(Counter::new);
    system.register("visits", counter).await();

    ActorRef<Add> visits = system.<Add>lookup("visits").await();
    // end snippet
    Future<StopCause> stopped = visits.stopped();
    assertThat(visits.<Integer>ask(replyTo -> new Add(1, replyTo)).await()).isEqualTo(1);
    // Locals of a running test may not count as forgotten.
    counter.release();
    visits.release();
    system.collectNow().await();
    assertThat(stopped.isComplete()).isFalse();
    system.unregister("visits").await();
    assertThat(stopped.await()).isEqualTo(StopCause.COLLECTED);
  }

  sealed interface Job {}

  record Count(List<String> lines, ActorRef<Integer> replyTo) implements Job {}

  record Counted(int words) implements Job {}

  record Line(String text, ActorRef<Job> job) {}

  static class LineCounter extends Actor<Line> {
    @Override
    protected void receive(Line line) {
      line.job().tell(new Counted((int) line.text().chars().filter(c -> c == ' ').count() + 1));
    }
  }

  static class WordCount extends Actor<Job> {
    private ActorRef<Integer> replyTo;
    private int words;

    @Override
    protected void receive(Job message) {
      if (message instanceof Count count) {
        replyTo = count.replyTo();
        for (String text : count.lines()) {
          spawn(LineCounter::new).tell(new Line(text, self()));
        }
      } else if (message instanceof Counted counted) {
        words += counted.words();
      }
    }

    // snippet: guide-job
    @Override
    public Future<?> stop() {
      if (stopCause() == StopCause.COLLECTED) {
        replyTo.tell(words); // no message can come any more, so the sum is complete
      }
      return Future.succeededFuture();
    }
    // end snippet
  }

  @Test
  void aJobAnswersFromStop() {
    ActorRef<Job> job = ActorSystem.of(vertx).spawn(WordCount::new);
    Future<Integer> words = job.ask(replyTo -> new Count(List.of("a b c", "d e"), replyTo));
    job.release();
    assertThat(words.await()).isEqualTo(5);
  }

  static class Reporter extends Actor<ActorRef<String>> {
    @Override
    protected void receive(ActorRef<String> replyTo) {
      replyTo.tell(config().getString("table") + " " + Context.isOnWorkerThread());
    }
  }

  @Test
  void spawnOptionsChooseTheThreadAndTheConfig() {
    ActorSystem system = ActorSystem.of(vertx);
    // snippet: guide-spawn-options
    SpawnOptions options =
        new SpawnOptions()
            .setThreadingModel(ThreadingModel.WORKER)
            .setPlacement(Placement.SPREAD)
            .setConfig(JsonObject.of("table", "orders"));
    var reporter = system.spawn(options, Reporter::new);
    // end snippet
    assertThat(reporter.<String>ask(replyTo -> replyTo).await()).isEqualTo("orders true");
  }

  @Test
  void stopsAreReported() {
    ActorSystem system = ActorSystem.of(vertx);
    List<String> log = new CopyOnWriteArrayList<>();
    system.stops().handler(stop -> log.add("Stopped: " + stop));
    system.deadLetters().handler(letter -> log.add("Undelivered: " + letter));
    system.spawn(Counter::new).release();
    await()
        .untilAsserted(
            () -> assertThat(log).singleElement().asString().contains("Counter", "COLLECTED"));
  }

  @Test
  void optionsInCode() {
    // snippet: config-code
    ActorSystem system = ActorSystem.create(vertx, new DrlOptions().setAskTimeout(5_000));
    // end snippet
    assertThat(ActorSystem.of(vertx)).isSameAs(system);
  }
}
