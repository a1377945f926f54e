package io.drl.vertx.impl.services;

import io.drl.vertx.ActorVerticle;
import io.drl.vertx.Placement;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.impl.config.Names;
import io.drl.vertx.impl.host.LoopExecutor;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** The actor types that any node may spawn on this one, by name. Thread-safe. */
public final class ActorFactories {
  /** Other nodes can see this one before the code that opened it has registered its types. */
  private static final long START_UP_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final Map<String, Factory> factories = new ConcurrentHashMap<>();
  private final Map<String, Promise<Void>> awaited = new ConcurrentHashMap<>();
  private final long openedAt = System.nanoTime();

  /** How the actors of one type are made. */
  record Factory(SpawnOptions options, Function<Object, ActorVerticle<Object>> make) {}

  @SuppressWarnings("unchecked") // a wrong argument fails the factory, and so the spawn
  public void register(String type, SpawnOptions options, Function<?, ?> factory) {
    SpawnOptions own = new SpawnOptions(Objects.requireNonNull(options, "options"));
    // They all have the system actor for their spawner, and would crowd its loop.
    own.setPlacement(own.getPlacement() == Placement.AUTO ? Placement.SPREAD : own.getPlacement());
    factories.put(
        checked(type),
        new Factory(
            own,
            (Function<Object, ActorVerticle<Object>>) Objects.requireNonNull(factory, "factory")));
    wake(type);
  }

  public boolean has(String type) {
    return factories.containsKey(type);
  }

  Set<String> types() {
    return new TreeSet<>(factories.keySet());
  }

  public static String checked(String type) {
    if (Objects.requireNonNull(type, "type").isBlank()) {
      throw new IllegalArgumentException("The name of an actor type cannot be blank.");
    }
    return Names.checked("The name of an actor type", type, Integer.MAX_VALUE);
  }

  /** Completes when the type is registered, or this node is no longer starting up. */
  Future<Void> await(String type, LoopExecutor executor) {
    long left = START_UP_NANOS - (System.nanoTime() - openedAt);
    Promise<Void> registered = awaited.computeIfAbsent(type, key -> Promise.promise());
    if (left <= 0 || factories.containsKey(type)) {
      wake(type);
    } else {
      executor.schedule(TimeUnit.NANOSECONDS.toMillis(left), () -> wake(type));
    }
    return registered.future();
  }

  Factory get(String type, String nodeName) {
    Factory factory = factories.get(type);
    if (factory == null) {
      throw new IllegalStateException(
          "Node '%s' has no actor type '%s', only %s. Call registerActorType there. A keyed type is reached with keyRef()."
              .formatted(nodeName, type, types()));
    }
    return factory;
  }

  private void wake(String type) {
    Promise<Void> waiting = awaited.remove(type);
    if (waiting != null) {
      waiting.complete();
    }
  }
}
