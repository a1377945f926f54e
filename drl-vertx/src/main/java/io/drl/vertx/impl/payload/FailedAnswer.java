package io.drl.vertx.impl.payload;

import io.drl.vertx.codecs.Payload;

/** What goes along a reply reference to fail its ask. */
public record FailedAnswer(Throwable cause) {
  /** The first byte of its payload. */
  static final byte FORMAT = 4;

  /** Whether a message, encoded or not, is one of these. */
  public static boolean is(Object message) {
    return message instanceof FailedAnswer
        || (message instanceof Payload encoded
            && encoded.bytes().length > 0
            && encoded.bytes()[0] == FORMAT);
  }
}
