package io.drl.vertx.impl.monitoring;

/** The library's one logger. Thread-safe. */
public final class Log {
  public static final System.Logger LOG = System.getLogger("io.drl.vertx");

  private Log() {}
}
