package io.drl.vertx.codecs;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.MessageCodec;

/**
 * Carries frames over the clustered event bus. The sender hands it the bytes of {@link
 * WireFormat#encode}, because the bus may write later and on another thread. On the receiver,
 * {@code Message.body()} gives the frame or throws a {@link MalformedFrameException}.
 */
public final class FrameCodec implements MessageCodec<byte[], Frame> {
  public static final String NAME = "drl.frame";

  @Override
  public void encodeToWire(Buffer buffer, byte[] frame) {
    buffer.appendBytes(frame);
  }

  @Override
  public Frame decodeFromWire(int position, Buffer buffer) {
    // The body is the last part of an event-bus message, so it needs no length of its own.
    WireFormat.checkSize(buffer.length() - position);
    return WireFormat.decode(buffer.getBytes(position, buffer.length()));
  }

  @Override
  public Frame transform(byte[] frame) {
    return WireFormat.decode(frame);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public byte systemCodecID() {
    return -1;
  }
}
