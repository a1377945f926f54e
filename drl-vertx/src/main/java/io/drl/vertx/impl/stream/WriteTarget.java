package io.drl.vertx.impl.stream;

import io.drl.vertx.impl.payload.Signal;
import io.vertx.core.Future;

/** The way from a write stream to its actor. Its methods act for the calling code. */
public interface WriteTarget<M> {
  /** What {@link #capacity} gives until the target has told it. */
  int UNKNOWN = -1;

  /** Sends a message of some batch, or throws as {@code tell} does. */
  void write(M message, int batch);

  /**
   * Completes once all that was written before has been handled, and counts the batch's refusals.
   */
  Future<Signal.Receipt> flush(int batch);

  /** Moves an outcome to the caller's context, and keeps a calling actor awake until then. */
  <T> Future<T> forCaller(Future<T> outcome);

  /** The capacity of the target's mailbox, or 0 if it has none. */
  int capacity();

  /** Whether the link to the target holds enough for it already. */
  boolean isBusy();

  void release();
}
