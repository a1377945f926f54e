package io.drl.vertx.impl.system;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.actor.Spawner;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.host.VertxVersion;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps each Vert.x instance to one open actor system. Thread-safe. */
public final class OpenSystems {
  private static final Map<Vertx, ActorSystemImpl> OPEN = new ConcurrentHashMap<>();

  private OpenSystems() {}

  public static synchronized ActorSystem create(Vertx vertx, DrlOptions options) {
    Objects.requireNonNull(options, "options");
    if (OPEN.containsKey(Objects.requireNonNull(vertx, "vertx"))) {
      throw new IllegalStateException(
          "This Vert.x instance has an actor system already. Get it with ActorSystem.of(vertx), or"
              + " wait for its close() first. To give options, call create() before the first"
              + " ActorSystem.of(vertx) and before deploying an actor.");
    }
    return open(vertx, options);
  }

  public static ActorSystem of(Vertx vertx) {
    ActorSystemImpl system = OPEN.get(Objects.requireNonNull(vertx, "vertx"));
    return system != null ? system : openIfAbsent(vertx, new DrlOptions());
  }

  /** The systems that are open now. */
  public static Map<Vertx, ActorSystem> all() {
    return Map.copyOf(OPEN);
  }

  /** Starts a root in the system that its deployment's config asks for. */
  public static Future<?> deployRoot(ActorVerticle<?> verticle, Context context) {
    DrlOptions wanted = optionsIn(context.config());
    Node node = openIfAbsent(context.owner(), wanted == null ? new DrlOptions() : wanted).node;
    if (wanted != null && !wanted.equals(node.options)) {
      throw new IllegalStateException(
          ("Cannot deploy %s: its 'drl' config is %s, but the actor system is open with %s. Give"
                  + " every root the same 'drl' object, or none.")
              .formatted(verticle.getClass().getName(), wanted.toJson(), node.options.toJson()));
    }
    return Spawner.root(node, verticle, context);
  }

  private static synchronized void closed(Vertx vertx) {
    OPEN.remove(vertx);
  }

  private static synchronized ActorSystemImpl openIfAbsent(Vertx vertx, DrlOptions options) {
    ActorSystemImpl system = OPEN.get(vertx);
    return system != null ? system : open(vertx, options);
  }

  private static ActorSystemImpl open(Vertx vertx, DrlOptions options) {
    VertxVersion.require();
    SystemAssembly parts =
        new SystemAssembly(new Host(vertx), new DrlOptions(options), () -> closed(vertx));
    ActorSystemImpl system = new ActorSystemImpl(parts);
    parts.open(); // first, since of() reads the map without the lock
    OPEN.put(vertx, system);
    return system;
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
