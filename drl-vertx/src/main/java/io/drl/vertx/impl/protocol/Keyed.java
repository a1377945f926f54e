package io.drl.vertx.impl.protocol;

import org.jspecify.annotations.Nullable;

/** An entry of a {@link KeyedTable}, found by an incarnation and a serial. */
public abstract class Keyed {
  final long node;
  final long serial;
  @Nullable Keyed nextInTable;

  protected Keyed(long node, long serial) {
    this.node = node;
    this.serial = serial;
  }

  protected final long keyNode() {
    return node;
  }

  protected final long keySerial() {
    return serial;
  }
}
