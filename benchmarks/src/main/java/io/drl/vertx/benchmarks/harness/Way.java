package io.drl.vertx.benchmarks.harness;

import java.util.Locale;

/** The libraries that are compared. */
public enum Way {
  DRL,
  PLAIN,
  PEKKO;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
