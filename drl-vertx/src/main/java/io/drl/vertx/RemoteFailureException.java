package io.drl.vertx;

import io.vertx.core.VertxException;
import org.jspecify.annotations.Nullable;

/**
 * Stands for an exception on another node. Only its class name, message and causes have crossed.
 */
public final class RemoteFailureException extends VertxException {
  private static final long serialVersionUID = 1L;

  private final String className;
  private final @Nullable String originalMessage;

  /**
   * Makes an exception without a stack trace.
   *
   * @param className the name of the original's class
   * @param message the original's message
   * @param cause what stands for the original's cause
   */
  public RemoteFailureException(
      String className, @Nullable String message, @Nullable Throwable cause) {
    super(message == null ? className : className + ": " + message, cause, true);
    this.className = className;
    this.originalMessage = message;
  }

  /**
   * Names the original's class, which this node need not have.
   *
   * @return its binary name
   */
  public String className() {
    return className;
  }

  /**
   * Gives the original's message.
   *
   * @return the message without the class name, or null if it had none
   */
  public @Nullable String originalMessage() {
    return originalMessage;
  }
}
