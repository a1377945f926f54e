package io.drl.vertx.codecs;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.MessageCodec;

/** Carries a {@link Batch} over the event bus within one Vert.x instance, without a copy. */
public final class BatchCodec implements MessageCodec<Batch, Batch> {
  public static final String NAME = "drl.batch";

  @Override
  public Batch transform(Batch batch) {
    return batch;
  }

  @Override
  public void encodeToWire(Buffer buffer, Batch batch) {
    throw localOnly();
  }

  @Override
  public Batch decodeFromWire(int position, Buffer buffer) {
    throw localOnly();
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public byte systemCodecID() {
    return -1;
  }

  private static UnsupportedOperationException localOnly() {
    return new UnsupportedOperationException("A batch stays on its node; frames cross nodes.");
  }
}
