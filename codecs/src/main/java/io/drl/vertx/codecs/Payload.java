package io.drl.vertx.codecs;

import java.util.Arrays;

/** An application message in the form that crosses the network. Its bytes are never changed. */
public final class Payload {
  /** The most bytes that one message may take. */
  public static final int MAX_BYTES = 8 << 20;

  private static final byte[] NONE = {};
  private final byte[] bytes;
  private final byte[] trailer;

  /** Wraps the array without copying it. */
  public Payload(byte[] bytes) {
    this(bytes, NONE);
  }

  /** Wraps both arrays without copying them. */
  public Payload(byte[] bytes, byte[] trailer) {
    this.bytes = bytes;
    this.trailer = trailer;
  }

  /** What the message can do without, such as its trace. Wire format 1 leaves it out. */
  public byte[] trailer() {
    return trailer;
  }

  /** The bytes of both parts. */
  public int size() {
    return bytes.length + trailer.length;
  }

  /** The encoded message, not a copy. */
  public byte[] bytes() {
    return bytes;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Payload that
        && Arrays.equals(bytes, that.bytes)
        && Arrays.equals(trailer, that.trailer);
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
