package io.drl.vertx;

import io.vertx.core.Future;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The store behind {@link StateStore#inMemory}. Thread-safe. */
final class MemoryStore implements StateStore {

  private static final Stored NEVER_SAVED = new Stored(0, null);

  private final Map<List<String>, Stored> states = new HashMap<>();

  @Override
  public synchronized Future<Stored> load(String type, String key) {
    return Future.succeededFuture(states.getOrDefault(List.of(type, key), NEVER_SAVED));
  }

  @Override
  public synchronized Future<Void> save(String type, String key, Stored next) {
    if (states.getOrDefault(List.of(type, key), NEVER_SAVED).version() != next.version() - 1) {
      return Future.failedFuture(new StaleStateException(type, key, next.version()));
    }
    states.put(List.of(type, key), next);
    return Future.succeededFuture();
  }
}
