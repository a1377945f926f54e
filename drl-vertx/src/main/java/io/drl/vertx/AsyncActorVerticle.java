package io.drl.vertx;

import io.drl.vertx.impl.verticle.VerticleAccess;
import io.vertx.core.Future;

/**
 * An actor that handles one message at a time though the work is asynchronous.
 *
 * <p>New code extends {@link Actor}, and gives the work to {@link Actor#finishFirst}.
 *
 * @param <M> the type of message that it takes
 */
public abstract class AsyncActorVerticle<M> extends ActorVerticle<M> {

  /** Makes a verticle that is not deployed yet, and so cannot use references. */
  protected AsyncActorVerticle() {}

  /**
   * Handles one message. The result is held, and the next message waits for it; answers to the
   * actor's own asks do not. References work in callbacks that run on this actor's context. For a
   * future that completes elsewhere, add them to {@code hold(future)}.
   *
   * @param message the message, with this actor's own copy of each reference
   * @return if this fails, that counts as an exception in {@link #receive}
   * @throws Exception which counts as a failed result
   */
  protected abstract Future<?> handle(M message) throws Exception;

  /** Calls {@link #handle}. */
  @Override
  protected final void receive(M message) throws Exception {
    Future<?> work = handle(message);
    if (work == null) {
      throw new NullPointerException(
          getClass().getName()
              + " returned null from handle(). Return Future.succeededFuture() instead.");
    }
    VerticleAccess.get().awaitBeforeNextMessage(this, work);
  }
}
