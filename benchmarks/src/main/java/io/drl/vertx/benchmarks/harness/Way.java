package io.drl.vertx.benchmarks.harness;

import java.util.Locale;

/** The ways in which a program is run. */
public enum Way {
  DRL("drl-vertx"),
  PLAIN("plain Vert.x"),
  PEKKO("Pekko"),

  /** The programs of {@link #DRL}, with no {@code release()} and the default placement. */
  FORGETTING("drl-vertx, forgetting");

  private final String title;

  Way(String title) {
    this.title = title;
  }

  /** The name in a sentence. */
  public String title() {
    return title;
  }

  /** The name on the command line and in the results file. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
