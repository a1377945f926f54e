package io.drl.vertx.impl.host;

import io.vertx.core.Completable;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.internal.ContextInternal;

/**
 * A future that completes on an actor's context and offers each future derived from it to the actor
 * to hold. Thread-safe.
 */
public interface HeldFuture<T> extends Future<T> {

  /** Holds derived futures. */
  interface Holder {
    /** Returns a held form of the future, or the future itself if it cannot be held now. */
    <U> Future<U> holdDerived(Future<U> derived);
  }

  /** Makes an incomplete one. */
  static <T> HeldFuture<T> create(Context context, Holder holder) {
    return Host.CAN_EXTEND_FUTURES
        ? NativeHeldFuture.create(((ContextInternal) context), holder)
        : new WrappedHeldFuture<>(((ContextInternal) context).promise(), holder);
  }

  /** Completes this future. On the context, the callbacks have run when the call returns. */
  Completable<T> completer();
}
