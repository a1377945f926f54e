package io.drl.vertx.impl.runtime;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.impl.host.Host;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps each Vert.x instance to one open actor system. Thread-safe. */
public final class OpenSystems {
  private static final Map<Vertx, Node> OPEN = new ConcurrentHashMap<>();

  private OpenSystems() {}

  public static synchronized ActorSystem create(Vertx vertx, DrlOptions options) {
    Objects.requireNonNull(options, "options");
    if (OPEN.containsKey(Objects.requireNonNull(vertx, "vertx"))) {
      throw new IllegalStateException(
          "This Vert.x instance has an actor system already. Get it with ActorSystem.of(vertx), or"
              + " wait for its close() first. To give options, call create() before the first"
              + " ActorSystem.of(vertx) and before deploying an actor.");
    }
    return open(vertx, options).system;
  }

  public static ActorSystem of(Vertx vertx) {
    Node node = OPEN.get(Objects.requireNonNull(vertx, "vertx"));
    return (node != null ? node : openIfAbsent(vertx, new DrlOptions())).system;
  }

  /** The systems that are open now. */
  public static Map<Vertx, ActorSystem> all() {
    return OPEN.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, open -> open.getValue().system));
  }

  /** Starts a root in the system that its deployment's config asks for. */
  public static Future<?> deployRoot(ActorVerticle<?> verticle, Context context) {
    DrlOptions wanted = optionsIn(context.config());
    Node node = openIfAbsent(context.owner(), wanted == null ? new DrlOptions() : wanted);
    if (wanted != null && !wanted.equals(node.options)) {
      throw new IllegalStateException(
          ("Cannot deploy %s: its 'drl' config is %s, but the actor system is open with %s. Give"
                  + " every root the same 'drl' object, or none.")
              .formatted(verticle.getClass().getName(), wanted.toJson(), node.options.toJson()));
    }
    return Spawning.root(node, verticle, context);
  }

  static synchronized void closed(Node node) {
    OPEN.values().remove(node);
  }

  private static synchronized Node openIfAbsent(Vertx vertx, DrlOptions options) {
    Node node = OPEN.get(vertx);
    return node != null ? node : open(vertx, options);
  }

  private static Node open(Vertx vertx, DrlOptions options) {
    Node node = new Node(new Host(vertx), new DrlOptions(options));
    OPEN.put(vertx, node);
    node.open();
    return node;
  }

  private static @Nullable DrlOptions optionsIn(JsonObject config) {
    Object value = config.getValue("drl");
    if (value instanceof JsonObject json) {
      return new DrlOptions(json);
    } else if (value == null || (value instanceof String text && text.isBlank())) {
      return null;
    }
    throw new IllegalArgumentException("The config's 'drl' must be an object, not: " + value);
  }
}
