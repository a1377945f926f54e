package io.drl.vertx.codecs;

/**
 * The name of one actor, never used again.
 *
 * @param node the incarnation of the actor system that hosts the actor
 * @param serial unique on that node, and odd for a root; only that node reads the other bits
 */
public record Address(long node, long serial) {

  /** Whether this is a root or outside code, which never takes a snapshot and is never garbage. */
  public boolean isRoot() {
    return (serial & 1) != 0;
  }

  /**
   * Reads the form that {@link #toString} writes.
   *
   * @throws IllegalArgumentException if the text is no address
   */
  public static Address parse(String text) {
    int dash = text.indexOf('-');
    try {
      return new Address(
          Long.parseUnsignedLong(text.substring(0, Math.max(dash, 0)), 16),
          Long.parseLong(text.substring(dash + 1)));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "'" + text + "' is not an actor address. Pass what ActorRef.address() returns.", e);
    }
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Address that && serial == that.serial && node == that.node;
  }

  @Override
  public int hashCode() {
    // The low bits of a serial name a loop, so many addresses share them.
    return Long.hashCode((serial + node) * 0x9E3779B97F4A7C15L);
  }

  @Override
  public String toString() {
    return Long.toHexString(node) + "-" + serial;
  }
}
