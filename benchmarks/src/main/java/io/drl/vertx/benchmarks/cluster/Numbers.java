package io.drl.vertx.benchmarks.cluster;

import io.vertx.core.Context;
import io.vertx.core.Handler;
import io.vertx.core.streams.ReadStream;
import org.jspecify.annotations.Nullable;

/** The numbers from 1, as fast as they are wanted. Owned by its context's event loop. */
final class Numbers implements ReadStream<Object> {
  /** More than a write stream takes, so that it is back-pressure that ends a slice. */
  private static final int SLICE = 100_000;

  private final Context context;
  private final long last;
  private @Nullable Handler<Object> handler;
  private @Nullable Handler<Void> endHandler;
  private long demand = Long.MAX_VALUE;
  private long emitted;
  private long pauses;

  Numbers(Context context, long last) {
    this.context = context;
    this.last = last;
  }

  /** How often the reader has stopped the flow. */
  long pauses() {
    return pauses;
  }

  @Override
  public Numbers handler(@Nullable Handler<Object> handler) {
    this.handler = handler;
    return emitSoon();
  }

  @Override
  public Numbers endHandler(@Nullable Handler<Void> endHandler) {
    this.endHandler = endHandler;
    return this;
  }

  /** Counting cannot fail. */
  @Override
  public Numbers exceptionHandler(@Nullable Handler<Throwable> handler) {
    return this;
  }

  @Override
  public Numbers pause() {
    demand = 0;
    pauses++;
    return this;
  }

  @Override
  public Numbers resume() {
    return fetch(Long.MAX_VALUE);
  }

  @Override
  public Numbers fetch(long amount) {
    demand += Math.min(amount, Long.MAX_VALUE - demand);
    return emitSoon();
  }

  private Numbers emitSoon() {
    context.runOnContext(ignored -> emit());
    return this;
  }

  private void emit() {
    for (int i = 0; handler != null && demand > 0 && emitted < last; i++) {
      if (i == SLICE) {
        emitSoon();
        return;
      }
      demand--;
      handler.handle(++emitted);
      if (emitted == last && endHandler != null) {
        endHandler.handle(null);
      }
    }
  }
}
