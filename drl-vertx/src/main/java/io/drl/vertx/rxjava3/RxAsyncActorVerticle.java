package io.drl.vertx.rxjava3;

import io.drl.vertx.impl.verticle.VerticleAccess;
import io.reactivex.rxjava3.core.Completable;
import io.vertx.core.Future;

/**
 * An actor written with RxJava that handles one message at a time though the work is asynchronous,
 * like {@link io.drl.vertx.AsyncActorVerticle}.
 *
 * @param <M> the type of message that it takes
 */
public abstract class RxAsyncActorVerticle<M> extends RxActorVerticle<M> {
  private Future<Void> handling = Future.succeededFuture();

  /** Makes a verticle that is not deployed yet, and so cannot use references. */
  protected RxAsyncActorVerticle() {}

  /**
   * Handles one message. The actor stays awake until the result ends, and the next message waits
   * for that; answers to the actor's own asks do not. References work in operators that run on this
   * actor's context. For a source that signals elsewhere, put them below {@code hold(source)}.
   *
   * @param message the message, with this actor's own copy of each reference
   * @return subscribed at once; its error counts as an exception in {@link #receive}. A stop waits
   *     for it, and disposes it after {@code stopTimeout}.
   * @throws Exception which counts as a failed result
   */
  protected abstract Completable rxHandle(M message) throws Exception;

  /** Subscribes to {@link #rxHandle}. */
  @Override
  protected final void receive(M message) throws Exception {
    handling = run(rxHandle(message), "rxHandle()");
    VerticleAccess.get().awaitBeforeNextMessage(this, handling);
  }

  /** A stop waits for the message in hand, so the sources that it needs must go on. */
  @Override
  final boolean isStopDue() {
    return super.isStopDue() && handling.isComplete();
  }
}
