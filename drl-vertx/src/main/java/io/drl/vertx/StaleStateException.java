package io.drl.vertx;

import io.vertx.core.VertxException;

/** Fails a save over another version than the one that its actor has. Nothing has been written. */
public final class StaleStateException extends VertxException {

  private static final long serialVersionUID = 1L;

  /**
   * Makes an exception without a stack trace.
   *
   * @param type the keyed type
   * @param key the key
   * @param version the one that was to be saved
   */
  public StaleStateException(String type, String key, long version) {
    super(
        "Version %d of the key '%s' of the type '%s' was not saved, since the store does not have version %d. Another actor has saved that key meanwhile."
            .formatted(version, key, type, version - 1),
        true);
  }
}
