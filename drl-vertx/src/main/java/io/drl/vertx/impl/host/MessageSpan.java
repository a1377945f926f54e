package io.drl.vertx.impl.host;

/** The span of a traced message, which lasts as long as the work that the message began. */
public interface MessageSpan {
  /** Begins one more piece of work, unless the span has ended. */
  boolean extend();

  /** Ends one piece of work, and with the last the span. */
  void end();
}
