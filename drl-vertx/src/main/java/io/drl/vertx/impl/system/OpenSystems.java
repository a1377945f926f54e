package io.drl.vertx.impl.system;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.actor.Spawner;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.host.VertxVersion;
import io.drl.vertx.impl.monitoring.Log;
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

  /**
   * The config with a {@code drl} object of a plain verticle that has made an actor before a system
   * was open. Guarded by the class.
   */
  private static final Map<Vertx, JsonObject> OFFERED = new WeakHashMap<>();

  /** Marks the context of a plain verticle whose config has been looked at. */
  private static final Object CONFIG_SEEN = new Object();

  private OpenSystems() {}

  public static synchronized ActorSystem create(Vertx given, DrlOptions options) {
    Vertx vertx = Host.unwrap(Objects.requireNonNull(given, "vertx"));
    Objects.requireNonNull(options, "options");
    Context caller = Host.plainVerticle();
    if (caller != null) {
      caller.put(CONFIG_SEEN, true); // its code has chosen the options
    }
    ActorSystemImpl system = OPEN.get(vertx);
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

  public static ActorSystem of(Vertx given) {
    Vertx vertx = Host.unwrap(Objects.requireNonNull(given, "vertx"));
    noticeConfig();
    ActorSystemImpl system = OPEN.get(vertx);
    return system != null ? system : openIfAbsent(vertx, null);
  }

  /**
   * Takes note of the {@code drl} options in the config of the calling verticle, if that is a plain
   * one.
   */
  public static void noticeConfig() {
    Context caller = Host.plainVerticle();
    if (caller != null && (caller.get(CONFIG_SEEN) == null || !OPEN.containsKey(caller.owner()))) {
      caller.put(CONFIG_SEEN, true);
      JsonObject config = caller.config();
      if (config != null && config.getValue("drl") != null) {
        offer(caller.owner(), config);
      }
    }
  }

  private static synchronized void offer(Vertx vertx, JsonObject config) {
    ActorSystemImpl system = OPEN.get(vertx);
    if (system == null) {
      OFFERED.put(vertx, config);
    } else if (!isSatisfied(config, system.node.options)) {
      Log.LOG.log(
          System.Logger.Level.WARNING,
          "The 'drl' config of a verticle, %s, is ignored, since the actor system is open with %s. Open the system in that verticle, or give the options to ActorSystem.create()."
              .formatted(config.getValue("drl"), system.node.options.toJson()));
    }
  }

  /** A plain verticle may mean something of its own by the key. */
  private static @Nullable DrlOptions validOptionsIn(JsonObject config) {
    try {
      return optionsIn(config);
    } catch (IllegalArgumentException invalid) {
      Log.LOG.log(
          System.Logger.Level.WARNING,
          "The 'drl' config of a verticle is ignored, and the actor system opens with the defaults. "
              + invalid.getMessage());
      return null;
    }
  }

  private static boolean isSatisfied(JsonObject config, DrlOptions open) {
    try {
      return open.equals(Objects.requireNonNullElse(optionsIn(config), open));
    } catch (IllegalArgumentException invalid) {
      return false;
    }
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
      Vertx vertx, @Nullable DrlOptions wanted) {
    ActorSystemImpl system = OPEN.get(vertx);
    if (system != null) {
      return system;
    }
    JsonObject offered = OFFERED.remove(vertx);
    DrlOptions latest = LATEST.get(vertx);
    DrlOptions options =
        wanted == null && offered != null && latest == null ? validOptionsIn(offered) : wanted;
    if (latest == null || (options != null && !options.equals(latest))) {
      return open(vertx, options == null ? new DrlOptions() : options);
    }
    system = open(vertx, latest);
    REOPENED.add(vertx);
    return system;
  }

  private static ActorSystemImpl open(Vertx vertx, DrlOptions options) {
    VertxVersion.require();
    OFFERED.remove(vertx);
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
