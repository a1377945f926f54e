package io.drl.vertx.impl.payload;

import io.drl.vertx.ActorRef;
import io.drl.vertx.codecs.Payload;

/** A message that the runtime handles in place of the actor. It is never a dead letter. */
public sealed interface Signal
    permits FailedAnswer,
        Signal.Flush,
        Signal.Receipt,
        Signal.Question,
        Signal.Finding,
        Signal.Remark {

  /** Follows the messages of a write stream, and is answered once they have been handled. */
  record Flush(ActorRef<Receipt> replyTo, int batch) implements Signal {}

  /**
   * Answers a {@link Flush}.
   *
   * @param refused how many of the messages of its batch were dead letters
   * @param capacity of the target's mailbox, or 0
   */
  record Receipt(int refused, int capacity) implements Signal {}

  /**
   * Asks about a key's actor, and starts none. The answer is empty if there is no such actor.
   *
   * @param awaitsStop whether the answer is the name of its stop's cause, or else its address
   */
  record Question(ActorRef<String> replyTo, boolean awaitsStop) implements Signal {}

  /** Answers a {@link Question}, whose asker gets the text. */
  record Finding(String text) implements Signal {}

  /**
   * Says why one copy of a reply reference gives no answer. The ask fails with it if no other copy
   * answers.
   */
  record Remark(Throwable cause) implements Signal {}

  /** Whether a message, encoded or not, is one of these. */
  static boolean is(Object message) {
    return message instanceof Signal
        || (message instanceof Payload encoded && Payloads.isSignal(encoded));
  }
}
