package io.drl.vertx;

/** The ticks that one call of {@link Actor#every} has begun. Forgetting it does not end them. */
public interface Ticker {
  /**
   * Ends the ticks, including one that waits in the mailbox. For any thread; a second call does
   * nothing.
   */
  void cancel();
}
