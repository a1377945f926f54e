package io.drl.vertx;

import io.vertx.core.Future;
import io.vertx.core.streams.ReadStream;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A verticle that is undeployed once it can never get another message and has no work under way.
 *
 * <p>Start one with {@code spawn}. One given to {@code vertx.deployVerticle} is a root, and stays
 * until it is undeployed.
 *
 * <p>It needs no bookkeeping. A future that Vert.x or a Vert.x client makes on its context keeps it
 * awake until the future has completed and its callbacks have run. So do a task given to {@code
 * runOnContext}, a response that is still streaming, and what can bring work unasked: servers,
 * consumers, timers, sockets, and TCP and WebSocket clients. An HTTP client, a SQL pool or a worker
 * executor does not keep it, and closes after {@link #stop}. Nor do the ticks of {@link #every}.
 * Only a future that Vert.x does not make needs {@link #hold(CompletionStage) hold}.
 *
 * <p>On the module path it needs {@code --add-exports
 * io.vertx.core/io.vertx.core.impl.future=io.drl.vertx}, and does not start without that.
 *
 * @param <M> the type of message that it takes
 */
public abstract class Actor<M> extends ActorVerticle<M> {

  /** Makes a verticle that is not deployed yet, and so cannot use references. */
  protected Actor() {}

  /**
   * Delivers a message to this actor once a period, beginning one period from now. The ticks keep
   * nothing alive: the actor is collected when nothing else can reach it, even if its ticks make it
   * message others. They do not pile up behind a slow actor, and end with a restart or a stop.
   *
   * <p>While the library decides whether the actor is garbage, a tick may be late by up to a
   * second, at most once in ten seconds. That never happens to an actor that a root, a name or an
   * outside reference keeps directly.
   *
   * @param periodMillis at least 1
   * @param message the same object each time
   * @return what ends the ticks sooner
   */
  protected final Ticker every(long periodMillis, M message) {
    return actor("every()").every(periodMillis, message);
  }

  /**
   * Delivers the items of a stream to this actor as messages, in order, and reads no faster than
   * they are handled. The actor stays awake until the stream has ended. The stream may belong to
   * any thread, and its data, end and exception handlers are replaced.
   *
   * <p>Items wait like other messages, so neither {@link #start} nor {@link #finishFirst} can wait
   * for the result. The stream is not closed, at its end or when this actor stops.
   *
   * @param source the stream, such as a socket, a file or an event-bus consumer
   * @param toMessage makes each message, in this actor, just before it is received
   * @param <T> the type of the items
   * @return completes when the last item has been handled, also for a socket that has closed
   *     already. It fails if the stream does, or if this actor stops or restarts first.
   */
  protected final <T> Future<Void> receiveFrom(ReadStream<T> source, Function<T, M> toMessage) {
    return actor("receiveFrom()").receiveFrom(source, toMessage);
  }

  /**
   * Has the next message wait for a future. Answers to this actor's own asks do not wait. After
   * several calls for one message, the next waits for them all.
   *
   * @param work any future; its failure counts as an exception in {@link #receive}
   * @throws IllegalStateException unless {@link #receive} is the caller
   */
  protected final void finishFirst(Future<?> work) {
    actor("finishFirst()").finishFirst(work);
  }

  /**
   * Keeps this actor awake for work that Vert.x does not know of, such as a {@code
   * CompletableFuture}.
   *
   * @param work the stage
   * @param <T> the type of its value
   * @return a future that completes on the calling context, and fails with the stage's own
   *     exception and not with a {@code CompletionException} around it
   */
  protected final <T> Future<T> hold(CompletionStage<T> work) {
    return actor("hold()").hold(work);
  }

  /**
   * Makes a call on a stock Vert.x context, and keeps this actor awake for its result. An ordered
   * {@code WorkerExecutor.executeBlocking} must be called this way, since it accepts no other
   * context.
   *
   * @param work runs at once, with the caller's context locals; only the future that it returns is
   *     held
   * @param <T> the type of that future's value
   * @return a future that completes on the calling context
   */
  protected final <T> Future<T> hold(Supplier<Future<T>> work) {
    return actor("hold()").holdOnStockContext(work);
  }
}
