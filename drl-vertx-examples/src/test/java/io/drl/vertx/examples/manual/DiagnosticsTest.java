package io.drl.vertx.examples.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorGraph;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.KeepAlive;
import io.drl.vertx.Keeper;
import io.drl.vertx.inspector.Inspector;
import io.drl.vertx.micrometer.DrlMetrics;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The snippets of the page on diagnostics. */
class DiagnosticsTest {
  private final Vertx vertx = Vertx.vertx();
  private final ActorSystem system = ActorSystem.of(vertx);

  static final class Session extends Actor<Void> {
    @Override
    protected void receive(Void nothing) {}
  }

  static final class Cache extends Actor<ActorRef<Integer>> {
    private final List<ActorRef<Void>> sessions = new ArrayList<>();

    @Override
    public Future<?> start() {
      return vertx
          .eventBus()
          .consumer(
              "logins",
              login -> {
                sessions.add(spawn(Session::new));
                login.reply("welcome");
              })
          .completion();
    }

    @Override
    protected void receive(ActorRef<Integer> replyTo) {
      replyTo.tell(sessions.size());
    }
  }

  @BeforeEach
  void logIn() {
    ActorRef<ActorRef<Integer>> cache = system.spawn(Cache::new);
    cache.<Integer>ask(replyTo -> replyTo).await();
    cache.release();
    vertx.eventBus().request("logins", "Ada").await();
    system.collectNow().await();
  }

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Test
  void countsAndThePathExplainALeak() {
    // snippet: why-alive
    Map<String, Long> counts = system.statistics().getLiveByType();
    Future<KeepAlive> why = system.whyAlive("Session").onSuccess(System.out::println);
    // end snippet

    assertThat(counts).containsEntry(Session.class.getName(), 1L);
    assertThat(why.await().keeper()).isEqualTo(Keeper.CONSUMER);
    assertThat(why.await().toString())
        .containsSubsequence(
            "CONSUMER: It consumes the event-bus address 'logins'.",
            "Cache at",
            "->",
            "Session at");
  }

  @Test
  void theGraphIsExported() {
    // snippet: graph-export
    Future<String> dot = system.graphAround("Session", 50).map(ActorGraph::toDot);
    Future<JsonObject> json = system.graph(10_000).map(ActorGraph::toJson);
    // end snippet

    assertThat(dot.await()).contains("Cache", "Session", "->");
    assertThat(json.await().getJsonArray("references")).hasSize(1);
  }

  @Test
  void metersArePublished() {
    MeterRegistry registry = new SimpleMeterRegistry();
    // snippet: micrometer
    DrlMetrics metrics = new DrlMetrics(system);
    metrics.bindTo(registry);
    // end snippet

    assertThat(registry.get("drl.actors.spawned").functionCounter().count()).isEqualTo(2);
    metrics.close();
  }

  @Test
  void theInspectorStaysBehindAuthentication() throws Exception {
    Router router = Router.router(vertx);
    Handler<RoutingContext> yourAuthentication =
        request -> {
          if ("admin".equals(request.request().getHeader("Role"))) {
            request.next();
          } else {
            request.response().setStatusCode(401).end();
          }
        };
    // snippet: inspector
    router.route("/admin/*").handler(yourAuthentication);
    router.route("/admin/actors").handler(Inspector.create(system));
    // end snippet
    int port =
        vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1").await().actualPort();

    assertThat(statusFor("admin", port)).isEqualTo(200);
    assertThat(statusFor("guest", port)).isEqualTo(401);
  }

  private static int statusFor(String role, int port) throws Exception {
    URI counts = URI.create("http://127.0.0.1:" + port + "/admin/actors?view=counts");
    HttpRequest request =
        HttpRequest.newBuilder(counts)
            .version(HttpClient.Version.HTTP_1_1)
            .header("Role", role)
            .build();
    return HttpClient.newHttpClient()
        .send(request, HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }
}
