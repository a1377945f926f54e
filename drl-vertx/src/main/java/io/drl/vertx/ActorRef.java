package io.drl.vertx;

import io.vertx.codegen.annotations.VertxGen;
import io.vertx.core.Future;
import io.vertx.core.streams.WriteStream;
import java.util.function.Function;

/**
 * The right to send messages to one actor, which stays alive for as long as that right can be used.
 *
 * <p>A reference that an actor spawned or received belongs to that actor, works only while the
 * actor is awake, and reaches another actor only inside a message or a spawn argument. A reference
 * made outside any actor, or by {@link #share}, works on any thread. References are equal when they
 * have the same target and, for reply references, answer the same ask.
 *
 * @param <M> the type of message that the target takes
 */
@VertxGen
public interface ActorRef<M> {

  /**
   * Sends a message. The receiver gets its own copy of each reference inside it. Messages from one
   * sender to one target arrive once and in order; one that finds the target stopped is a dead
   * letter. If this throws, nothing was sent. The caller's trace, if there is one, goes on in the
   * receiver.
   *
   * @param message the message, which must not be changed afterwards
   * @throws IllegalStateException if the caller may not use this reference or one in the message
   * @throws IllegalArgumentException if the message cannot be sent as it is
   */
  void tell(M message);

  /**
   * Sends a request and waits for the first answer, for the system's {@code askTimeout}.
   *
   * @param request makes the message from the reference that the answer goes to
   * @param <R> the type of the answer
   * @return the answer; see {@link #ask(Function, long)}
   */
  <R> Future<R> ask(Function<ActorRef<R>, M> request);

  /**
   * Sends a request and waits for the first answer. An asking actor stays awake until the callbacks
   * of the result have run. They run on the calling context, duplicate included. The answer comes
   * after its sender's earlier messages, unless the asker is starting or its {@code receive} is
   * parked in an await.
   *
   * @param request makes the message from the reference that the answer goes to
   * @param timeoutMillis how long to wait, or 0 for no limit
   * @param <R> the type of the answer
   * @return the answer. It fails with a {@link java.util.concurrent.TimeoutException} on the
   *     timeout, and sooner with a {@link NoReplyException} once no answer can come. If the
   *     receiver threw, that exception is its cause.
   */
  <R> Future<R> ask(Function<ActorRef<R>, M> request, long timeoutMillis);

  /**
   * Answers an ask with a failure. From another node the cause arrives as a {@link
   * RemoteFailureException}.
   *
   * @param cause what the ask fails with
   * @throws IllegalStateException if this is no reply reference, or the caller may not use it
   */
  default void fail(Throwable cause) {
    throw new UnsupportedOperationException("This implementation of ActorRef has no fail().");
  }

  /**
   * Makes a stream that sends with back-pressure: a write completes when the target has handled the
   * message, and fails if it stops first. Pending writes keep a writing actor awake. The stream has
   * its own copy of this reference, for the same owner, until it is ended or forgotten.
   *
   * @return a new stream, whose queue is full at 1,024 messages or 4 MB of buffers and text
   * @throws IllegalStateException if this is a reply reference, or the caller may not use it
   */
  default WriteStream<M> writeStream() {
    throw new UnsupportedOperationException(
        "This implementation of ActorRef has no writeStream().");
  }

  /**
   * Watches the target. This keeps neither the target nor the caller alive, and works after {@link
   * #release}. The watch ends with the verticle that made it, or with the ask if this is a reply
   * reference: its callbacks are then dropped, unless other code still has the future.
   *
   * @return completes once the target has been undeployed, with {@link StopCause#UNKNOWN} if that
   *     happened before this call. A failed start gives {@link StopCause#FAILED} for as long as the
   *     reference is not released.
   */
  Future<StopCause> stopped();

  /**
   * Makes an outside reference to the same target, for code that runs outside the owning actor.
   *
   * @return a reference that works on any thread and keeps the target alive until it is released
   */
  ActorRef<M> share();

  /**
   * Gives this reference up now, instead of when the JVM finds it unreachable. Other references to
   * the same target are not affected, and a second call does nothing.
   */
  void release();

  /**
   * Names the target.
   *
   * @return text that no other actor has, on any node, before or after a restart
   */
  String address();
}
