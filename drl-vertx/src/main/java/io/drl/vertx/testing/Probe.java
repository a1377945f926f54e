package io.drl.vertx.testing;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * An actor whose messages a test reads. References in them arrive as outside references, so the
 * test can use them, and they keep their targets until it releases or forgets them. Thread-safe.
 *
 * @param <M> the type of message that it takes
 */
public final class Probe<M> implements AutoCloseable {
  private final Vertx vertx;
  private final ActorSystem system;
  private final ProbeActor actor = new ProbeActor();
  private final ActorRef<Object> own;
  private final ActorRef<Object> ref;
  private final AtomicBoolean closed = new AtomicBoolean();

  private Probe(Vertx vertx) {
    this.vertx = vertx;
    system = ActorSystem.of(vertx);
    own = system.spawn(() -> actor);
    ref = own.share();
  }

  /**
   * Spawns a probe. Call it outside any actor.
   *
   * @param vertx the instance, whose actor system is opened with defaults if none is open
   * @param <M> the type of message that the probe takes
   * @return the probe
   */
  public static <M> Probe<M> spawn(Vertx vertx) {
    return new Probe<>(vertx);
  }

  /**
   * Refers to the probe.
   *
   * @return the same outside reference each time
   */
  @SuppressWarnings("unchecked") // the actor takes anything
  public ActorRef<M> ref() {
    return (ActorRef<M>) ref;
  }

  /**
   * Takes the next message, waiting up to 10 seconds for it.
   *
   * @return the message
   * @throws AssertionError if none comes
   */
  public M receive() {
    return receive(Blocking.PATIENCE);
  }

  /**
   * Takes the next message.
   *
   * @param limit how long to wait for it
   * @return the message
   * @throws AssertionError if none comes
   */
  public M receive(Duration limit) {
    Blocking.requireLimit(limit);
    return Blocking.await(() -> next(limit), "next()");
  }

  /**
   * Takes the next message, as {@link #receive()} does, and compares it.
   *
   * @param expected what it must equal
   * @throws AssertionError if it differs or none comes
   */
  public void expect(M expected) {
    M actual = receive();
    if (!Objects.deepEquals(expected, actual)) {
      throw new AssertionError("The probe expected <%s> but got <%s>.".formatted(expected, actual));
    }
  }

  /**
   * Lets this node's actors finish the work that they have, and checks that no message is unread.
   * It does not wait for timers, I/O or other nodes.
   *
   * @throws AssertionError if there is a message
   */
  public void expectNothing() {
    Blocking.await(system::collectNow, "ActorSystem.collectNow() and next()");
    List<Object> unread = actor.unread();
    if (!unread.isEmpty()) {
      throw new AssertionError("The probe expected nothing but got " + unread + ".");
    }
  }

  /**
   * Like {@link #receive()}, for code that must not block.
   *
   * @return completes on the caller's context; fails with an {@link AssertionError} if none comes
   */
  public Future<M> next() {
    return next(Blocking.PATIENCE);
  }

  /** Stops the probe, and releases the references in its unread messages. */
  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      own.tell(ProbeActor.Signal.CLOSE);
      own.release();
      ref.release();
    }
  }

  @SuppressWarnings("unchecked") // it came through an ActorRef<M>
  private Future<M> next(Duration limit) {
    if (closed.get()) {
      throw new IllegalStateException("The probe is closed. Read its messages before close().");
    }
    CompletableFuture<Object> message =
        actor.take().orTimeout(limit.toMillis(), TimeUnit.MILLISECONDS);
    return Future.fromCompletionStage(message, vertx.getOrCreateContext())
        .map(it -> (M) it)
        .recover(
            late ->
                Blocking.failure(
                    "The probe got no message within %d ms.".formatted(limit.toMillis())));
  }
}
