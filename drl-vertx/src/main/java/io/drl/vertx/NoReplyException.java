package io.drl.vertx;

import io.vertx.core.VertxException;
import org.jspecify.annotations.Nullable;

/** Fails an ask that can no longer be answered. The message says why. */
public final class NoReplyException extends VertxException {
  private static final long serialVersionUID = 1L;

  /**
   * Makes an exception without a stack trace.
   *
   * @param message why no answer can come
   */
  public NoReplyException(String message) {
    super(message, true);
  }

  /**
   * Makes an exception without a stack trace.
   *
   * @param message why no answer can come
   * @param cause the failure behind that
   */
  public NoReplyException(String message, @Nullable Throwable cause) {
    super(message, cause, true);
  }
}
