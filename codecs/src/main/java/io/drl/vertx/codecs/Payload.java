package io.drl.vertx.codecs;

import java.util.Arrays;

/** An application message in the form that crosses the network. Its bytes are never changed. */
public final class Payload {
  /** The most bytes that one message may take. */
  public static final int MAX_BYTES = 8 << 20;

  private final byte[] bytes;

  /** Wraps the array without copying it. */
  public Payload(byte[] bytes) {
    this.bytes = bytes;
  }

  /** The encoded message, not a copy. */
  public byte[] bytes() {
    return bytes;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Payload that && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return "Payload[" + bytes.length + " bytes]";
  }
}
