package io.drl.vertx;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.inspector.Inspector;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.Router;
import java.lang.ref.Reference;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** How the inspector finds an actor: by what an operator types, and by its restarts. */
class InspectorSearchTest extends OneInstance {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final SpawnOptions RESTART =
      new SpawnOptions().setOnFailure(FailurePolicy.RESTART);

  private int port;

  static final class Lobby extends Actor<Runnable> {
    @Override
    protected void receive(Runnable task) {
      task.run();
    }
  }

  @BeforeEach
  void serve() {
    serve(system);
  }

  private void serve(ActorSystem shown) {
    Router router = Router.router(vertx);
    router.route().handler(Inspector.create(shown));
    port =
        await(vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1")).actualPort();
  }

  @Test
  void findsAnActorByAllThatThePageShowsOfIt() {
    ActorRef<Runnable> actor = system.spawn(Lobby::new);
    await(system.register("front desk", actor));
    String address = actor.address();
    String serial = address.substring(address.indexOf('-') + 1);

    for (String text :
        List.of(
            address,
            "Lobby at " + address,
            "#" + serial,
            " " + serial,
            "Lobby #" + serial + " · timer",
            "Lobby",
            "lobby",
            Lobby.class.getName(),
            "front desk")) {
      assertThat(found(text)).as(text).containsExactly(address);
    }
  }

  @Test
  void findsKeysOfBothKindsWithOrWithoutTheirTypes() {
    system.registerActorType("cart", (String key) -> new Lobby());
    system.registerKeyedType("device", new KeyOptions(), key -> new Lobby());
    String cart = await(system.getOrSpawn("cart", "20-26/a")).address();
    CompletableFuture<Void> started = new CompletableFuture<>();
    system.<Runnable>keyRef("device", "20-26/a").tell(() -> started.complete(null));
    until(started::isDone);
    String device = await(system.whyAlive("device/20-26/a")).path().get(0).address();

    assertThat(found("cart/20-26/a")).containsExactly(cart);
    assertThat(found("device/20-26/a")).containsExactly(device);
    assertThat(found("20-26/a")).containsExactly(cart, device);
    assertThat(get("find", "cart/other").statusCode()).isEqualTo(404);
    assertThat(get("find", "device/other").statusCode()).isEqualTo(404);
    assertThat(live()).isEqualTo(2);
  }

  @Test
  void searchingForAKeyDoesNotKeepIt() {
    reopen(new DrlOptions().setKeyLinger(1_000));
    serve(system);
    system.registerActorType("cart", (String key) -> new Lobby());
    await(system.getOrSpawn("cart", "ada")).release();

    until(() -> get("find", "ada").statusCode() == 404);
  }

  @Test
  void saysWhatIsMissingInAnOperatorsWords() {
    system.spawn(Lobby::new).release();
    untilLive(0);

    assertThat(get("find", "Lobby").body()).isEqualTo("No actor of the class Lobby is live now.");
    assertThat(get("find", "#99999998").body()).contains("never existed");
    assertThat(get("find", "8000000000000001-2").body()).contains("no node that this one knows");
    assertThat(get("find", "9".repeat(30)).body()).startsWith("No live actor has");
    assertThat(get("find", " ").statusCode()).isEqualTo(400);
    assertThat(get("restarts", "no address").statusCode()).isEqualTo(400);
  }

  @Test
  void showsRestartsAndTheLastFailureAlsoOfAnActorThatGaveUp() {
    vertx.exceptionHandler(expected -> {});
    AtomicInteger made = new AtomicInteger();
    ActorRef<Runnable> actor =
        system.spawn(
            RESTART,
            () -> {
              if (made.incrementAndGet() > 2) {
                throw new IllegalStateException("no database");
              }
              return new Lobby();
            });
    Future<StopCause> stopped = actor.stopped();
    assertThat(restarts(actor.address())).isEmpty();

    fail(actor, "x".repeat(10_000));
    until(() -> made.get() == 2);
    JsonObject once = restarts(actor.address()).get(0);
    assertThat(once.getMap()).containsEntry("restarts", 1).containsEntry("stopped", false);
    assertThat(once.getString("lastFailure")).contains("xxx…\nat ").hasSizeLessThan(1_000);

    fail(actor, "again");
    await(stopped);
    JsonObject last = restarts(null).get(0);
    assertThat(last.getLong("restarts")).isEqualTo(system.statistics().getRestarts());
    assertThat(last.getBoolean("stopped")).isTrue();
    assertThat(last.getString("lastFailure")).contains("no database");
  }

  @Test
  void remembersEveryLiveActorsRestartsAndOnlyTheLatestOfStoppedOnes() {
    vertx.exceptionHandler(expected -> {});
    ActorRef<Runnable> kept = system.spawn(RESTART, Lobby::new);
    ActorRef<Runnable> dropped = system.spawn(RESTART, Lobby::new);
    String droppedAddress = dropped.address();
    fail(kept, "early");
    fail(dropped, "early");
    dropped.release();
    until(() -> system.statistics().getRestarts() == 2);
    for (int i = 0; i < 12; i++) {
      ActorRef<Runnable> other = system.spawn(RESTART, Lobby::new);
      fail(other, "late");
      other.release();
    }
    untilLive(1);

    assertThat(restarts(null))
        .hasSize(12)
        .allMatch(each -> each.getString("lastFailure").contains("late"));
    assertThat(restarts(kept.address())).hasSize(1);
    assertThat(restarts(droppedAddress)).isEmpty();
    Reference.reachabilityFence(kept);
  }

  @Test
  void anActorRestartsAfterAFailureThatCannotBeDescribed() {
    vertx.exceptionHandler(expected -> {});
    ActorRef<Runnable> actor = system.spawn(RESTART, Lobby::new);
    actor.tell(
        () -> {
          throw new IllegalStateException() {
            @Override
            public String getMessage() {
              throw new StackOverflowError();
            }
          };
        });

    until(() -> restarts(actor.address()).stream().anyMatch(each -> each.getLong("restarts") == 1));
  }

  @Test
  void worksWithAProxyOfTheSystem() {
    serve(
        (ActorSystem)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ActorSystem.class},
                (proxy, method, arguments) -> method.invoke(system, arguments)));
    ActorRef<Runnable> actor = system.spawn(Lobby::new);

    assertThat(found("Lobby")).containsExactly(actor.address());
    assertThat(get("loops", null).statusCode()).isEqualTo(200);
    assertThat(restarts(null)).isEmpty();
  }

  private static void fail(ActorRef<Runnable> actor, String why) {
    actor.tell(
        () -> {
          throw new IllegalStateException(why);
        });
  }

  private List<String> found(String text) {
    return list("find", text, "matches").stream().map(each -> each.getString("address")).toList();
  }

  private List<JsonObject> restarts(String address) {
    return list("restarts", address, "actors");
  }

  private List<JsonObject> list(String view, String subject, String field) {
    HttpResponse<String> response = get(view, subject);
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return new JsonObject(response.body())
        .getJsonArray(field).stream().map(JsonObject.class::cast).toList();
  }

  private HttpResponse<String> get(String view, String subject) {
    String of = subject == null ? "" : "&of=" + URLEncoder.encode(subject, UTF_8);
    URI uri = URI.create("http://127.0.0.1:" + port + "/?view=" + view + of);
    return CLIENT
        .sendAsync(
            HttpRequest.newBuilder(uri).timeout(LIMIT).build(),
            HttpResponse.BodyHandlers.ofString())
        .join();
  }
}
