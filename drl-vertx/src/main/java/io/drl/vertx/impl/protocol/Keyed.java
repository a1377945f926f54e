package io.drl.vertx.impl.protocol;

/** An entry of a {@link KeyedTable}, found by an incarnation and a serial. */
public abstract class Keyed {
  final long node;
  final long serial;

  protected Keyed(long node, long serial) {
    this.node = node;
    this.serial = serial;
  }
}
