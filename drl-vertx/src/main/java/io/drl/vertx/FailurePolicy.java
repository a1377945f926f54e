package io.drl.vertx;

import io.vertx.codegen.annotations.VertxGen;

/** What becomes of an actor whose {@code receive} throws, or whose {@code handle} fails. */
@VertxGen
public enum FailurePolicy {
  /** It goes on with the next message. */
  RESUME,
  /** It stops, with the cause {@link StopCause#FAILED}. */
  STOP,
  /**
   * Its {@code stop()} runs, what it opened is closed, and its references are released. A new
   * instance from the same factory and argument then takes the waiting messages, at the same
   * address. Restarts wait from 10 ms to a second, and the eleventh within a minute is a {@link
   * #STOP}.
   */
  RESTART
}
