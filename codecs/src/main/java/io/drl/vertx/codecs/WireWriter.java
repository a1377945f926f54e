package io.drl.vertx.codecs;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Writes the values that one frame is made of, leaving out what the frame has said before. {@link
 * WireReader} mirrors it. Owned by the encoding thread.
 */
final class WireWriter {
  // The flags that start a refob; each says which part follows.
  static final int CREATOR = 1;
  static final int OWNER = 2;
  static final int TARGET = 4;
  static final int ASK = 8;
  static final int SERIAL = 16;

  /** What the first refob of a frame is compared with. */
  static final Refob NO_REFOB = Refob.untracked(new Address(0, 0), new Address(0, 0), 0);

  private final Map<Long, Integer> nodes = new HashMap<>();
  private final Map<byte[], Integer> trailers = new IdentityHashMap<>(4);
  private Refob previous = NO_REFOB;
  private byte[] bytes;
  private int size;

  WireWriter(int expectedSize) {
    bytes = new byte[Math.min(expectedSize, WireFormat.MAX_FRAME_BYTES)];
  }

  void octet(int value) {
    reserve(1);
    bytes[size++] = (byte) value;
  }

  void flag(boolean value) {
    octet(value ? 1 : 0);
  }

  /** Seven bits a byte, lowest first. */
  void number(long value) {
    long rest = value;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      octet((int) rest | 0x80);
    }
    octet((int) rest);
  }

  /** A number that is short when it is near zero on either side. */
  void signed(long value) {
    number((value << 1) ^ (value >> 63));
  }

  void fixed(long value, int width) {
    for (int shift = 8 * (width - 1); shift >= 0; shift -= 8) {
      octet((int) (value >>> shift));
    }
  }

  void bytes(byte[] value) {
    number(value.length);
    reserve(value.length);
    System.arraycopy(value, 0, bytes, size, value.length);
    size += value.length;
  }

  /** Messages of one type share their trailer's array, so a frame spells it out once. */
  void trailer(byte[] value) {
    Integer known = trailers.putIfAbsent(value, trailers.size() + 1);
    number(known == null ? 0 : known);
    if (known == null) {
      bytes(value);
    }
  }

  void text(String value) {
    byte[] encoded = value.getBytes(StandardCharsets.UTF_8);
    if (encoded.length > WireFormat.MAX_TEXT_BYTES) {
      throw new IllegalArgumentException(
          "A name in a frame may take " + WireFormat.MAX_TEXT_BYTES + " bytes. Shorten " + value);
    }
    bytes(encoded);
  }

  <T> void list(Collection<T> values, Consumer<T> each) {
    number(values.size());
    values.forEach(each);
  }

  void node(long node) {
    Integer known = nodes.putIfAbsent(node, nodes.size() + 1);
    if (known == null) {
      octet(0);
      fixed(node, Long.BYTES);
    } else {
      number(known);
    }
  }

  void nodes(NodeSet set) {
    number(set.size());
    set.stream().forEach(this::node);
  }

  void address(Address address) {
    node(address.node());
    number(address.serial());
  }

  void refob(Refob refob) {
    int parts =
        (refob.creator() == previous.creator() ? 0 : CREATOR)
            | (refob.owner().equals(previous.owner()) ? 0 : OWNER)
            | (refob.target().equals(previous.target()) ? 0 : TARGET)
            | (refob.ask() == previous.ask() ? 0 : ASK)
            | (refob.serial() == previous.serial() ? 0 : SERIAL);
    octet(parts);
    if ((parts & CREATOR) != 0) {
      node(refob.creator());
    }
    if ((parts & SERIAL) != 0) {
      signed(refob.serial() - previous.serial());
    }
    if ((parts & OWNER) != 0) {
      address(refob.owner());
    }
    if ((parts & TARGET) != 0) {
      address(refob.target());
    }
    if ((parts & ASK) != 0) {
      number(refob.ask());
    }
    previous = refob;
  }

  /** Whether the refob is the one written last. */
  boolean repeats(Refob refob) {
    return refob.equals(previous);
  }

  /** Appends the checksum and gives up the bytes. */
  byte[] finish() {
    fixed(WireFormat.checksum(bytes, size), Integer.BYTES);
    return Arrays.copyOf(bytes, size);
  }

  private void reserve(int more) {
    if (more <= bytes.length - size) {
      return;
    }
    if (more > WireFormat.MAX_FRAME_BYTES - size) {
      throw new IllegalArgumentException(
          "A frame may take at most " + WireFormat.MAX_FRAME_BYTES + " bytes.");
    }
    bytes =
        Arrays.copyOf(bytes, Math.min(WireFormat.MAX_FRAME_BYTES, Math.max(size + more, 2 * size)));
  }
}
