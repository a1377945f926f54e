package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.inspector.Inspector;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.Router;
import java.lang.ref.Reference;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the inspector answers over HTTP. The page itself is tested in a browser. */
class InspectorTest extends OneInstance {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private String server;

  @BeforeEach
  void serve() {
    Inspector inspector = Inspector.create(system);
    Router inner = Router.router(vertx);
    inner.route("/actors").handler(inspector);
    Router router = Router.router(vertx);
    router.route("/").handler(inspector);
    router.route("/any/*").handler(inspector);
    router.route("/admin/*").subRouter(inner);
    var listening = vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1");
    server = "http://127.0.0.1:" + await(listening).actualPort();
  }

  @Test
  void thePageFindsItsPartsUnderAnyPathAndNowhereElse() throws Exception {
    for (String path : List.of("/", "/any", "/any/", "/any/deep/er", "/admin/actors")) {
      HttpResponse<String> page = send("GET", path);
      List<String> parts =
          Pattern.compile("(?:href|src)=\"(?!data:)([^\"]*)\"")
              .matcher(page.body())
              .results()
              .map(match -> match.group(1))
              .toList();

      assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
          .startsWith("default-src 'none'")
          .doesNotContain("unsafe", "http");
      assertThat(parts).hasSize(2).allMatch(part -> part.startsWith("?"));
      for (String part : parts) {
        assertThat(send("GET", path + part).statusCode()).isEqualTo(200);
      }
    }
  }

  @Test
  void servesCountsPathsAndGraphs() throws Exception {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    await(actor.ask(ScriptedActor.Ping::new));

    assertThat(json("/?view=counts").getLong("live")).isEqualTo(1);
    assertThat(json("/?view=actors&of=ScriptedActor").getJsonArray("addresses"))
        .containsExactly(actor.address());
    assertThat(new KeepAlive(json("/?view=why&of=ScriptedActor")).keeper())
        .isEqualTo(Keeper.OUTSIDE_REFERENCE);
    assertThat(json("/?view=graph&of=" + actor.address()).getJsonArray("actors")).hasSize(2);
    assertThat(send("GET", "/?view=dot&of=ScriptedActor").body()).startsWith("digraph");
    Reference.reachabilityFence(actor);
  }

  /** Never gets past its first message until the gate opens. */
  static final class Gated extends AsyncActorVerticle<String> {
    private final Future<Void> gate;

    Gated(Future<Void> gate) {
      this.gate = gate;
    }

    @Override
    protected Future<?> handle(String message) {
      return gate;
    }
  }

  @Test
  void listsTheTwelveLongestMailboxes() throws Exception {
    assertThat(json("/?view=mailboxes").getJsonArray("mailboxes")).isEmpty();
    Promise<Void> gate = Promise.promise();
    List<JsonObject> longestFirst = new ArrayList<>();
    for (int waiting = 14; waiting > 0; waiting--) {
      ActorRef<String> actor = system.spawn(SPREAD, () -> new Gated(gate.future()));
      for (int i = 0; i <= waiting; i++) {
        actor.tell("work");
      }
      longestFirst.add(
          JsonObject.of(
              "address", actor.address(), "type", Gated.class.getName(), "waiting", waiting));
      actor.release();
    }
    await(system.collectNow());

    assertThat(json("/?view=mailboxes").getJsonArray("mailboxes"))
        .containsExactlyElementsOf(longestFirst.subList(0, 12));
    gate.complete();
    untilLive(0);
    assertThat(json("/?view=mailboxes").getJsonArray("mailboxes")).isEmpty();
    assertThat(json("/?view=counts").getMap())
        .containsEntry("restarts", 0)
        .containsEntry("keys", 0);
  }

  @Test
  void refusesWhatItCannotAnswerInPlainText() throws Exception {
    HttpResponse<String> unknown = send("GET", "/?view=why&of=%3Cb%3E");

    assertThat(unknown.statusCode()).isEqualTo(404);
    assertThat(unknown.body()).contains("'<b>'");
    assertThat(unknown.headers().firstValue("Content-Type")).hasValue("text/plain; charset=utf-8");
    assertThat(send("POST", "/?view=counts").statusCode()).isEqualTo(405);
    assertThat(send("GET", "/?view=why").statusCode()).isEqualTo(400);
    assertThat(send("GET", "/?view=Inspector.class").statusCode()).isEqualTo(404);
    await(system.close());
    assertThat(send("GET", "/?view=why&of=ScriptedActor").statusCode()).isEqualTo(503);
  }

  private JsonObject json(String path) throws Exception {
    return new JsonObject(send("GET", path).body());
  }

  private HttpResponse<String> send(String method, String path) throws Exception {
    return CLIENT.send(
        HttpRequest.newBuilder(URI.create(server + path))
            .method(method, HttpRequest.BodyPublishers.noBody())
            .timeout(LIMIT)
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
