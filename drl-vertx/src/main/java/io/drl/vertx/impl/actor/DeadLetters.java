package io.drl.vertx.impl.actor;

import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.impl.payload.FailedAnswer;
import io.drl.vertx.impl.protocol.KnowledgeSet;

/** Reports the envelopes that no actor will handle. Stateless. */
public final class DeadLetters {
  private DeadLetters() {}

  /**
   * Reports a message as a dead letter.
   *
   * @param release whether to release the refobs that it carries, which is right only if no other
   *     node can have seen them
   */
  public static void report(Node node, App message, String reason, boolean release) {
    if (release) {
      KnowledgeSet.discard(message, node.loops.get(0).outside.context);
    }
    if (FailedAnswer.is(message.payload())) {
      return; // the asker has given up, and the failure was reported where it happened
    }
    Object content = node.monitor.deadLetters.isObserved() ? RefTransfer.peek(node, message) : null;
    node.monitor.deadLetter(message.target(), content, reason);
  }
}
