package io.drl.vertx.impl.payload;

import org.jspecify.annotations.Nullable;

/** Says why a payload from another node could not be turned back into a message. */
final class UndecodableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UndecodableException(String message) {
    this(message, null);
  }

  UndecodableException(String message, @Nullable Throwable cause) {
    super(message, cause, false, false);
  }
}
