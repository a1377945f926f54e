package io.drl.vertx.codecs;

import java.util.Arrays;
import java.util.Optional;

/** An application message in the form that crosses the network. Its bytes are never changed. */
public final class Payload {
  /** The most bytes that one message may take. */
  public static final int MAX_BYTES = 8 << 20;

  private static final byte[] NONE = {};
  private final byte[] bytes;
  private final byte[] trailer;
  private final long sender;
  private final Optional<KeyHeader> header;

  /** Wraps the array without copying it. */
  public Payload(byte[] bytes) {
    this(bytes, NONE);
  }

  /** Wraps both arrays without copying them. */
  public Payload(byte[] bytes, byte[] trailer) {
    this(bytes, trailer, 0);
  }

  /** Also names the {@link #sender}. */
  public Payload(byte[] bytes, byte[] trailer, long sender) {
    this(bytes, trailer, sender, Optional.empty());
  }

  private Payload(byte[] bytes, byte[] trailer, long sender, Optional<KeyHeader> header) {
    this.header = header;
    this.bytes = bytes;
    this.trailer = trailer;
    this.sender = sender;
  }

  /**
   * The serial of the actor that sent the message along an outside reference, or 0 if the sender is
   * the refob's owner. Wire format 1 leaves it out.
   */
  public long sender() {
    return sender;
  }

  /** What the message can do without, such as its trace. Wire format 1 leaves it out. */
  public byte[] trailer() {
    return trailer;
  }

  /** The same message, for a key. */
  public Payload with(KeyHeader key) {
    return new Payload(bytes, trailer, 0, Optional.of(key));
  }

  /** Empty unless the message is for a key. */
  public Optional<KeyHeader> header() {
    return header;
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
        && sender == that.sender
        && header.equals(that.header)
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
