package io.drl.vertx.benchmarks.harness;

import java.util.Locale;

/** A part of the forgetting row that can be run by itself. */
public enum Measure {
  QUIET,
  HELD,
  REST,
  MESSAGES,
  SPAWN,
  STATE,
  HTTP;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
