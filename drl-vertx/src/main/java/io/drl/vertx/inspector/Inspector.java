package io.drl.vertx.inspector;

import io.drl.vertx.ActorGraph;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.impl.system.Insight;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;

/**
 * A read-only page with an actor system's counts, the graph around an actor, and why it is alive.
 * Thread-safe.
 *
 * <p>It checks no credentials and shows class names, registered names, keys, event-bus addresses,
 * the messages of exceptions and stack frames, so mount it behind your own authentication. It needs
 * one route at any path: the page fetches all else from its own URL with a different query.
 */
public final class Inspector implements Handler<RoutingContext> {
  private static final int LISTED_ACTORS = 12;
  private static final int DRAWN_ACTORS = 60;
  private static final int EXPORTED_ACTORS = 1_000;

  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:;"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  private record Content(String type, Buffer body) {}

  private final ActorSystem system;
  private final Insight insight;
  private final Map<String, Content> fixed =
      Map.of(
          "page", files("text/html", "inspector.html"),
          "style", files("text/css", "inspector.css"),
          "script",
              files(
                  "text/javascript",
                  "elements.js",
                  "server.js",
                  "chart.js",
                  "labels.js",
                  "drawing.js",
                  "exports.js",
                  "overview.js",
                  "actor.js"));

  private Inspector(ActorSystem system) {
    this.system = system;
    insight = Insight.of(system);
  }

  /**
   * Makes the handler.
   *
   * @param system the system to show
   * @return a handler for a route
   */
  public static Inspector create(ActorSystem system) {
    return new Inspector(Objects.requireNonNull(system, "system"));
  }

  @Override
  public void handle(RoutingContext request) {
    HttpMethod method = request.request().method();
    if (!method.equals(HttpMethod.GET) && !method.equals(HttpMethod.HEAD)) {
      request.response().putHeader("Allow", "GET, HEAD");
      send(request, 405, text("The inspector is read-only."));
      return;
    }
    Future.succeededFuture(request)
        .compose(this::answer)
        .onComplete(
            content -> send(request, 200, content),
            failure ->
                send(request, statusOf(failure), text(String.valueOf(failure.getMessage()))));
  }

  private Future<Content> answer(RoutingContext request) {
    String view = request.request().getParam("view", "page");
    Content file = fixed.get(view);
    if (file != null) {
      return Future.succeededFuture(file);
    }
    return switch (view) {
      case "counts" ->
          Future.succeededFuture(json(system.statistics().toJson().put("node", system.nodeName())));
      case "actors" ->
          system
              .liveActors(subject(request), LISTED_ACTORS)
              .map(addresses -> list("addresses", addresses));
      case "mailboxes" ->
          system.longestMailboxes(LISTED_ACTORS).map(longest -> list("mailboxes", longest));
      case "loops" -> insight.loops(LISTED_ACTORS).map(Inspector::json);
      case "find" -> insight.find(subject(request).strip()).map(all -> list("matches", all));
      case "restarts" -> restarts(request).map(all -> list("actors", all));
      case "why" -> system.whyAlive(subject(request)).map(why -> json(why.toJson()));
      case "graph" -> around(request, DRAWN_ACTORS).map(graph -> json(graph.toJson()));
      case "json" -> around(request, EXPORTED_ACTORS).map(graph -> json(graph.toJson()));
      case "dot" -> around(request, EXPORTED_ACTORS).map(graph -> text(graph.toDot()));
      default -> throw new NoSuchElementException("The inspector has no view '" + view + "'.");
    };
  }

  private Future<List<JsonObject>> restarts(RoutingContext request) {
    return request.request().getParam("of") == null
        ? Future.succeededFuture(insight.recentRestarts())
        : insight.restartsOf(subject(request).strip());
  }

  private Future<ActorGraph> around(RoutingContext request, int limit) {
    return system.graphAround(subject(request), limit);
  }

  private static String subject(RoutingContext request) {
    String subject = request.request().getParam("of", "");
    if (subject.isBlank()) {
      throw new IllegalArgumentException("Name an actor in the parameter 'of'.");
    }
    return subject;
  }

  private static int statusOf(Throwable failure) {
    if (failure instanceof NoSuchElementException) {
      return 404;
    }
    return failure instanceof IllegalArgumentException ? 400 : 503;
  }

  private static void send(RoutingContext request, int status, Content content) {
    if (request.response().ended() || request.response().closed()) {
      return;
    }
    request
        .response()
        .setStatusCode(status)
        .putHeader("Content-Type", content.type + "; charset=utf-8")
        .putHeader("Content-Security-Policy", POLICY)
        .putHeader("X-Content-Type-Options", "nosniff")
        .putHeader("Referrer-Policy", "same-origin")
        .putHeader("Cache-Control", "no-store")
        .end(content.body);
  }

  private static Content json(JsonObject json) {
    return new Content("application/json", json.toBuffer());
  }

  private static Content list(String field, List<?> items) {
    return json(JsonObject.of(field, new JsonArray(items)));
  }

  private static Content text(String text) {
    return new Content("text/plain", Buffer.buffer(text));
  }

  /** Joins files, since a script served under a query cannot import another. */
  private static Content files(String type, String... names) {
    Buffer body = Buffer.buffer();
    for (String name : names) {
      body.appendBytes(read(name));
    }
    return new Content(type, body);
  }

  private static byte[] read(String name) {
    try (InputStream in = Inspector.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IllegalStateException(
            "The inspector's "
                + name
                + " is missing. Keep drl-vertx's resources when repackaging.");
      }
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
