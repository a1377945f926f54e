package io.drl.vertx.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorRef;
import io.drl.vertx.KeepAlive;
import io.drl.vertx.inspector.Inspector;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.Router;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The released views of the inspector, with their parameters and content types. */
class InspectorRoutesTest extends ReleasedNames {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final ActorRef<Object> actor = system.spawn(Holder::new);
  private int port;

  @BeforeEach
  void serve() {
    Router router = Router.router(vertx);
    router.route("/inspector").handler(Inspector.create(system));
    port =
        vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1").await().actualPort();
    system.collectNow().await();
  }

  @ParameterizedTest(name = "?{0}")
  @CsvSource({
    "'', text/html, <html",
    "view=page, text/html, <html",
    "view=style, text/css, color",
    "view=script, text/javascript, document",
    "view=counts, application/json, liveByType",
    "view=actors&of=Holder, application/json, addresses",
    "view=mailboxes, application/json, mailboxes",
    "view=why&of=Holder, application/json, OUTSIDE_REFERENCE",
    "view=graph&of=Holder, application/json, references",
    "view=json&of=Holder, application/json, references",
    "view=dot&of=Holder, text/plain, digraph"
  })
  void aViewIsServed(String query, String type, String content) throws Exception {
    HttpResponse<String> response = send("GET", query);

    assertThat(response.statusCode()).isEqualTo(200);
    assertThat(response.headers().firstValue("Content-Type")).hasValue(type + "; charset=utf-8");
    assertThat(response.body()).contains(content);
    assertThat(send("HEAD", query).statusCode()).isEqualTo(200);
  }

  @Test
  void theJsonViewsAreAboutTheSystemAndTheSubject() throws Exception {
    assertThat(json("view=counts").getMap()).containsEntry("node", "here").containsEntry("live", 1);
    assertThat(json("view=actors&of=Holder").getJsonArray("addresses"))
        .containsExactly(actor.address());
    assertThat(new KeepAlive(json("view=why&of=" + actor.address())).path())
        .map(KeepAlive.Step::address)
        .endsWith(actor.address());
  }

  @Test
  void theMailboxesViewListsTheLongest() throws Exception {
    try (Stalled stalled = new Stalled(system, 3)) {
      stalled.assertListedAs(json("view=mailboxes").getJsonArray("mailboxes").getJsonObject(0));
    }
  }

  @ParameterizedTest(name = "{0} ?{1}")
  @CsvSource({
    "GET, view=why, 400",
    "GET, view=why&of=Absent, 404",
    "GET, view=absent, 404",
    "POST, view=counts, 405"
  })
  void aBadRequestGetsItsStatus(String method, String query, int status) throws Exception {
    assertThat(send(method, query).statusCode()).isEqualTo(status);
  }

  private JsonObject json(String query) throws Exception {
    return new JsonObject(send("GET", query).body());
  }

  private HttpResponse<String> send(String method, String query) throws Exception {
    URI uri = URI.create("http://127.0.0.1:" + port + "/inspector?" + query);
    return CLIENT.send(
        HttpRequest.newBuilder(uri).method(method, HttpRequest.BodyPublishers.noBody()).build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
