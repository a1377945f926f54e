package io.drl.vertx;

import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/**
 * Where {@link DurableActor}s keep their states. All nodes of a cluster must use the same data. Its
 * methods are called on any thread, and must not block.
 *
 * <p>{@code io.drl.vertx.testing.StateStoreContract} tests an implementation.
 */
public interface StateStore {

  /** The most bytes that a state may take as JSON in UTF-8. */
  int MAX_STATE_BYTES = 1 << 20;

  /**
   * What the store has for one key.
   *
   * @param version how often the key has been saved, and so 0 if it never was
   * @param json the state, or null if the key has none. A deletion keeps the version.
   */
  record Stored(long version, @Nullable String json) {}

  /**
   * Reads what was last saved.
   *
   * @param type the keyed type
   * @param key the key, which may hold any character
   * @return version 0 and no state for a key that was never saved
   */
  Future<Stored> load(String type, String key);

  /**
   * Saves a state, if the store still has the version before it. Comparing and writing are one
   * step.
   *
   * @param type the keyed type
   * @param key the key
   * @param next the new version, from 1, and its state
   * @return completes once the state would survive a crash. It fails with a {@link
   *     StaleStateException}, and changes nothing, if the store has another version than {@code
   *     next.version() - 1}. After any other failure, the state may or may not have been saved.
   */
  Future<Void> save(String type, String key, Stored next);

  /**
   * Makes a store for tests, whose data lasts as long as it does.
   *
   * @return a new, empty store, which the nodes in one JVM can share
   */
  static StateStore inMemory() {
    return new MemoryStore();
  }
}
