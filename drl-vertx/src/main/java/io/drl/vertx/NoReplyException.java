package io.drl.vertx;

import io.vertx.core.VertxException;
import org.jspecify.annotations.Nullable;

/** Fails an ask that can no longer be answered. The message says why. */
public final class NoReplyException extends VertxException {
  private static final long serialVersionUID = 1L;

  /** Whether the request was certainly never handled. */
  private final boolean undelivered;

  /**
   * Makes an exception without a stack trace.
   *
   * @param message why no answer can come
   */
  public NoReplyException(String message) {
    this(message, null, false);
  }

  /**
   * Makes an exception without a stack trace.
   *
   * @param message why no answer can come
   * @param cause the failure behind that
   */
  public NoReplyException(String message, @Nullable Throwable cause) {
    this(message, cause, false);
  }

  private NoReplyException(String message, @Nullable Throwable cause, boolean undelivered) {
    super(message, cause, true);
    this.undelivered = undelivered;
  }

  /**
   * Makes an exception for a request that was certainly never handled.
   *
   * @param message why it was not
   * @param cause the failure behind that, or null
   * @return an exception without a stack trace
   */
  public static NoReplyException undelivered(String message, @Nullable Throwable cause) {
    return new NoReplyException(message, cause, true);
  }

  /**
   * Tells whether the request can be sent again with no risk of being handled twice.
   *
   * @return true only if it was certainly never handled; if false, it may or may not have been
   */
  public boolean isUndelivered() {
    return undelivered;
  }
}
