package io.drl.vertx;

import io.vertx.codegen.annotations.DataObject;
import org.jspecify.annotations.Nullable;

/** A message that no actor handled. The references inside it are released and cannot be used. */
@DataObject
public interface DeadLetter {

  /**
   * Names where the message was going.
   *
   * @return the address of the target
   */
  String target();

  /**
   * Gives the message.
   *
   * @return the message, or null if it came from another node and could not be decoded
   */
  @Nullable Object message();

  /**
   * Explains the loss.
   *
   * @return why the message was not handled, for people to read
   */
  String reason();
}
