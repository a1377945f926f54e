package io.drl.vertx.benchmarks.harness;

import java.util.Locale;

/** The ways in which a program is run. */
public enum Way {
  /** As users write it: with no {@code release()} and no options. */
  DRL("drl-vertx"),
  PLAIN("plain Vert.x"),

  /** With a thread for each core. */
  PEKKO("Pekko"),

  /** With that or one thread, whichever is faster for the workload. */
  PEKKO_BEST("Pekko at its best"),

  /** The programs of {@link #DRL}, with {@code release()} and a chosen placement. */
  TUNED("drl-vertx, tuned");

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
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
