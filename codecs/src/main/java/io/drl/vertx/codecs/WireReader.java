package io.drl.vertx.codecs;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Reads what {@link WireWriter} wrote. Every length is checked against the bytes that are left
 * before anything is allocated for it. Owned by the decoding thread.
 */
final class WireReader {
  private final byte[] bytes;
  private final int end;
  private final List<Long> nodes = new ArrayList<>();
  private final List<byte[]> trailers = new ArrayList<>();
  private Refob previous = WireWriter.NO_REFOB;
  private int position;

  WireReader(byte[] bytes, int start, int end) {
    this.bytes = bytes;
    this.position = start;
    this.end = end;
  }

  int octet() {
    if (position == end) {
      throw malformed("it ends too soon");
    }
    return bytes[position++] & 0xff;
  }

  boolean flag() {
    return upTo(1, "a flag") == 1;
  }

  long number() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int octet = octet();
      value |= (long) (octet & 0x7f) << shift;
      if (octet < 0x80 && (shift < 63 || octet <= 1)) {
        return value;
      }
    }
    throw malformed("a number has more than 64 bits");
  }

  long signed() {
    long value = number();
    return (value >>> 1) ^ -(value & 1);
  }

  /** A number that is not negative. */
  long count() {
    long value = number();
    if (value < 0) {
      throw malformed("a count is negative");
    }
    return value;
  }

  int upTo(int most, String what) {
    long value = count();
    if (value > most) {
      throw malformed(what + " is " + value + ", and may be at most " + most);
    }
    return (int) value;
  }

  long fixed(int width) {
    long value = 0;
    for (int i = 0; i < width; i++) {
      value = value << 8 | octet();
    }
    return value;
  }

  byte[] bytes(int most) {
    int length = length(most);
    position += length;
    return Arrays.copyOfRange(bytes, position - length, position);
  }

  byte[] trailer() {
    int known = upTo(trailers.size(), "a trailer's number");
    if (known == 0) {
      trailers.add(bytes(Payload.MAX_BYTES));
    }
    return trailers.get((known == 0 ? trailers.size() : known) - 1);
  }

  String text() {
    String text = new String(bytes(WireFormat.MAX_TEXT_BYTES), StandardCharsets.UTF_8);
    // Each byte that is no UTF-8 has become three, and a node must be able to pass the text on.
    if (text.length() > WireFormat.MAX_TEXT_BYTES / 3
        && text.getBytes(StandardCharsets.UTF_8).length > WireFormat.MAX_TEXT_BYTES) {
      throw malformed("a name is not UTF-8");
    }
    return text;
  }

  <T> List<T> list(Supplier<T> each) {
    int length = length(Integer.MAX_VALUE);
    if (length == 0) {
      return List.of();
    }
    List<T> values = new ArrayList<>(Math.min(length, 1024));
    for (int i = 0; i < length; i++) {
      values.add(each.get());
    }
    return values;
  }

  long node() {
    int known = upTo(nodes.size(), "a node's number");
    if (known > 0) {
      return nodes.get(known - 1);
    }
    long node = fixed(Long.BYTES);
    nodes.add(node);
    return node;
  }

  NodeSet nodes() {
    return NodeSet.of(list(this::node).stream().mapToLong(Long::longValue).toArray());
  }

  Address address() {
    return new Address(node(), number());
  }

  Refob refob() {
    int parts = upTo(2 * WireWriter.SERIAL - 1, "a refob's flags");
    if (parts != 0) {
      previous =
          new Refob(
              (parts & WireWriter.CREATOR) == 0 ? previous.creator() : node(),
              previous.serial() + ((parts & WireWriter.SERIAL) == 0 ? 0 : signed()),
              (parts & WireWriter.OWNER) == 0 ? previous.owner() : address(),
              (parts & WireWriter.TARGET) == 0 ? previous.target() : address(),
              (parts & WireWriter.ASK) == 0 ? previous.ask() : number());
    }
    return previous;
  }

  /** The refob that was read last. */
  Refob repeated() {
    return previous;
  }

  void finish() {
    if (position != end) {
      throw malformed("bytes are left over");
    }
  }

  MalformedFrameException malformed(String why) {
    return new MalformedFrameException("The frame is malformed at byte " + position + ": " + why);
  }

  /** The length of something whose elements each take at least a byte. */
  private int length(int most) {
    int length = upTo(most, "a length");
    if (length > end - position) {
      throw malformed("a length of " + length + " reaches past its end");
    }
    return length;
  }
}
