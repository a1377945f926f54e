package io.drl.vertx.sim;

/** A broken promise, seen by the oracle. */
final class Violation extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Which promise it was. */
  enum Kind {
    /** An actor was collected, or an ask given up, although a message could still come. */
    UNSAFE,
    /** A key had two live actors on linked nodes. */
    DUPLICATE,
    /** An actor's code was called out of turn, or not at all. */
    LIFE,
    /** Garbage or a hopeless ask was left. */
    LEAK,
    /** A fact or a snapshot outlived what it was about. */
    LEFTOVER,
    /** A message came twice, out of order, or not at all. */
    DELIVERY,
    /** The nodes lost a member without cause, or never came to rest. */
    MEMBERSHIP
  }

  Violation(Kind kind, String what) {
    super(kind + ": " + what);
  }
}
