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
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps each Vert.x instance to one open actor system. Thread-safe. */
public final class OpenSystems {
  private static final Map<Vertx, ActorSystemImpl> OPEN = new ConcurrentHashMap<>();

  /** The options of each clustered instance's latest system. Guarded by the class. */
  private static final Map<Vertx, DrlOptions> LATEST = new WeakHashMap<>();

  /** Instances whose system was opened again without a call of create(). Guarded by the class. */
  private static final Set<Vertx> REOPENED = new HashSet<>();

  private OpenSystems() {}

  public static synchronized ActorSystem create(Vertx vertx, DrlOptions options) {
    Objects.requireNonNull(options, "options");
    ActorSystemImpl system = OPEN.get(Objects.requireNonNull(vertx, "vertx"));
    if (system != null && options.equals(system.node.options) && REOPENED.remove(vertx)) {
      return system;
    } else if (system != null) {
      throw new IllegalStateException(
          "This Vert.x instance has an actor system already. Get it with ActorSystem.of(vertx), or"
              + " wait for its close() first. To give options, call create() before the first"
              + " ActorSystem.of(vertx) and before deploying an actor.");
    }
    return open(vertx, options);
  }

  public static ActorSystem of(Vertx vertx) {
    ActorSystemImpl system = OPEN.get(Objects.requireNonNull(vertx, "vertx"));
    return system != null ? system : openIfAbsent(vertx, null);
  }

  /** The systems that are open now. */
  public static Map<Vertx, ActorSystem> all() {
    return Map.copyOf(OPEN);
  }

  /** Starts a root in the system that its deployment's config asks for. */
  public static Future<?> deployRoot(ActorVerticle<?> verticle, Context context) {
    DrlOptions wanted = optionsIn(context.config());
    Node node = openIfAbsent(context.owner(), wanted).node;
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
    REOPENED.remove(vertx);
  }

  /** A node that rejoins keeps its name and options, whichever call is first to open its system. */
  private static synchronized ActorSystemImpl openIfAbsent(
      Vertx vertx, @Nullable DrlOptions options) {
    ActorSystemImpl system = OPEN.get(vertx);
    if (system != null) {
      return system;
    }
    DrlOptions latest = LATEST.get(vertx);
    if (latest == null || (options != null && !options.equals(latest))) {
      return open(vertx, options == null ? new DrlOptions() : options);
    }
    system = open(vertx, latest);
    REOPENED.add(vertx);
    return system;
  }

  private static ActorSystemImpl open(Vertx vertx, DrlOptions options) {
    VertxVersion.require();
    SystemAssembly parts =
        new SystemAssembly(new Host(vertx), new DrlOptions(options), () -> closed(vertx));
    ActorSystemImpl system = new ActorSystemImpl(parts);
    parts.node.sharding.whenClosedUse(() -> OPEN.getOrDefault(vertx, system).node);
    parts.open(); // first, since of() reads the map without the lock
    OPEN.put(vertx, system);
    if (vertx.isClustered()) {
      LATEST.put(vertx, parts.node.options);
    }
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
