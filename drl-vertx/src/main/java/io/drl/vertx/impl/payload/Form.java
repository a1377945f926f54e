package io.drl.vertx.impl.payload;

import java.io.IOException;

/** How the values of one type are written as one CBOR item. Immutable, so any thread may use it. */
interface Form {

  /** The class that values arrive as. */
  Class<?> type();

  /** Writes a value that is not null, as an item that is not null. */
  void write(PayloadWriter out, Object value, Declared declared) throws IOException;

  /** Reads the item whose first token is the reader's current one. */
  Object read(PayloadReader in, Declared declared) throws IOException;
}
