package io.drl.vertx.impl.monitoring;

import java.time.Duration;

/** Logs usage errors, since Vert.x swallows what many callbacks throw. Thread-safe. */
public final class UsageLog {
  private static final ThrottledLog LOG = new ThrottledLog(100, Duration.ofSeconds(1));

  private UsageLog() {}

  /** Logs an error that is about to be thrown. */
  public static <E extends RuntimeException> E logged(E error) {
    LOG.warn(String.valueOf(error.getMessage()), error);
    return error;
  }
}
