package io.drl.vertx.impl.host;

import io.vertx.core.Context;
import org.jspecify.annotations.Nullable;

/** The result of {@code receiveFrom()}. The stream keeps the actor awake for it. Thread-safe. */
public final class StreamEnd extends ActorFuture<Void> {
  private final Runnable beforeAwait;

  /**
   * Makes an incomplete one.
   *
   * @param beforeAwait throws if the calling thread must not wait for the stream
   */
  public StreamEnd(Context context, Runnable beforeAwait) {
    super((ActorContext) context);
    this.beforeAwait = beforeAwait;
  }

  /** Completes this, and runs its callbacks on its context. */
  public void end(@Nullable Throwable failure) {
    settle(null, failure);
  }

  @Override
  public Void await() {
    if (!isComplete()) {
      beforeAwait.run();
    }
    return super.await();
  }
}
