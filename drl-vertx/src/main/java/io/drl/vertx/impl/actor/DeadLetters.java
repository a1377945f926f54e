package io.drl.vertx.impl.actor;

import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.impl.monitoring.ThrottledLog;
import io.drl.vertx.impl.payload.FailedAnswer;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import java.time.Duration;

/** Reports the envelopes that no actor will handle. Thread-safe. */
public final class DeadLetters {
  private static final ThrottledLog UNDECODABLE = new ThrottledLog(10, Duration.ofSeconds(10));

  private DeadLetters() {}

  /** Such a message shows a mistake in the deployment, which nobody may be listening for. */
  static void undecodable(App message, String why) {
    UNDECODABLE.warn(
        "A message from another node to %s is a dead letter. %s".formatted(message.target(), why),
        null);
  }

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
