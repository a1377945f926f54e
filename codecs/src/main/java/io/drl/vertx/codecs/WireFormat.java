package io.drl.vertx.codecs;

import java.util.List;
import java.util.zip.CRC32C;

/** Turns frames into bytes and back, as docs/wire-format.md describes. Used from any thread. */
public final class WireFormat {
  /** The highest format that this build has. It reads and writes each one from 1. */
  public static final int VERSION = 3;

  /** The most bytes in a frame, its version and checksum included. */
  public static final int MAX_FRAME_BYTES = 64 << 20;

  /** The most bytes in a node's name or id. */
  public static final int MAX_TEXT_BYTES = 1024;

  private static final int PROBE = 0;
  private static final int DATA = 1;
  private static final int GONE = 2;
  private static final int FENCED = 3;

  private WireFormat() {}

  /**
   * Encodes a frame.
   *
   * @throws IllegalArgumentException if it exceeds a limit
   */
  public static byte[] encode(Frame frame) {
    WireWriter out =
        new WireWriter(128 + (frame instanceof Frame.Data data ? estimate(data.items()) : 0));
    int format = frame instanceof Frame.Data data ? data.format() : 1;
    out.octet(format);
    out.node(frame.from());
    out.text(frame.fromId());
    if (frame instanceof Frame.Data data) {
      out.octet(DATA);
      out.node(data.to());
      out.number(data.ack());
      out.number(data.sequence());
      out.list(data.items(), item -> ItemFormat.write(out, item, format));
    } else if (frame instanceof Frame.Gone gone) {
      out.octet(GONE);
      out.node(gone.node());
    } else if (frame instanceof Frame.Fenced fenced) {
      out.octet(FENCED);
      out.node(fenced.to());
      out.nodes(fenced.side());
      out.flag(fenced.outcast());
    } else {
      out.octet(PROBE);
    }
    return out.finish();
  }

  /**
   * Decodes a whole frame, or nothing of it.
   *
   * @throws MalformedFrameException if the bytes are cut short, garbled or of another version
   */
  public static Frame decode(byte[] bytes) {
    checkSize(bytes.length);
    // Before the checksum, which another version may compute in another way.
    if (bytes[0] < 1 || bytes[0] > VERSION) {
      throw new MalformedFrameException(
          "The frame has wire format version "
              + (bytes[0] & 0xff)
              + ", and this node reads only versions 1 to "
              + VERSION
              + ". Run compatible releases of drl-vertx on all nodes.");
    }
    int end = bytes.length - Integer.BYTES;
    if (new WireReader(bytes, end, bytes.length).fixed(Integer.BYTES) != checksum(bytes, end)) {
      throw new MalformedFrameException("The frame does not match its checksum.");
    }
    WireReader in = new WireReader(bytes, 1, end);
    Frame frame = read(in, bytes[0]);
    in.finish();
    return frame;
  }

  static void checkSize(int size) {
    if (size <= Integer.BYTES || size > MAX_FRAME_BYTES) {
      throw new MalformedFrameException(
          "The frame has " + size + " bytes, and must have from 5 to " + MAX_FRAME_BYTES + ".");
    }
  }

  static long checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return crc.getValue();
  }

  private static Frame read(WireReader in, int format) {
    long from = in.node();
    if (from == 0) {
      throw in.malformed("it has no sender");
    }
    String fromId = in.text();
    int kind = in.octet();
    return switch (kind) {
      case PROBE -> new Frame.Probe(from, fromId);
      case DATA ->
          new Frame.Data(
              from,
              fromId,
              in.node(),
              in.count(),
              in.count(),
              in.list(() -> ItemFormat.read(in, format)),
              format);
      case GONE -> new Frame.Gone(from, fromId, in.node());
      case FENCED -> new Frame.Fenced(from, fromId, in.node(), in.nodes(), in.flag());
      default -> throw in.malformed("no frame has the kind " + kind);
    };
  }

  /** Enough room for most frames, so that payloads are not copied again as the array grows. */
  private static int estimate(List<Item> items) {
    long size = 0;
    for (Item item : items) {
      size += 16;
      if (item instanceof Item.Mail mail && mail.envelope() instanceof Envelope.App app) {
        size += ((Payload) app.payload()).size();
      }
    }
    return (int) Math.min(size, MAX_FRAME_BYTES);
  }
}
