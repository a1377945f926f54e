package io.drl.vertx.impl.actor;

import io.drl.vertx.impl.host.ActorDeployment;
import io.drl.vertx.impl.host.ActorFutures;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.host.SocketStream;
import io.drl.vertx.impl.host.StreamEnd;
import io.drl.vertx.impl.monitoring.Log;
import io.drl.vertx.impl.monitoring.UsageLog;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.streams.ReadStream;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@code receiveFrom()}: it takes a stream's items to an actor's mailbox, and asks for
 * more as they leave it. The actor is pinned meanwhile, so they need no count. Thread-safe.
 */
final class StreamReceiver<T> {
  /** How many items may wait. */
  private static final int WINDOW = 16;

  /** The event bus cannot slow a sender down, and drops what a paused consumer has no room for. */
  private static final int EVENT_BUS_WINDOW = 65_536;

  /** An item of the stream, or its end, among an actor's messages. */
  record Item<T>(StreamReceiver<T> from, @Nullable T value, boolean last) {
    /** On the actor's thread. Returns null for the end, which is no message. */
    @Nullable Object toMessage() {
      return from.take(this);
    }
  }

  private final ActorCell cell;
  private final ActorDeployment deployment;
  private final ReadStream<T> source;
  private final ReadStream<T> stream;
  private final Function<T, ?> toMessage;
  private final Hold hold;
  private final StreamEnd result;
  private final int window;

  /** In the stream's order, whichever threads it calls on. */
  private final Queue<Item<T>> arrived = new ConcurrentLinkedQueue<>();

  /** Where the stream calls from. One that is not thread-safe must be asked for more there. */
  private volatile @Nullable Context streamContext;

  private final AtomicBoolean ended = new AtomicBoolean();
  private volatile @Nullable Throwable failure;
  private final AtomicBoolean over = new AtomicBoolean();

  /** How many items have been taken since more were asked for. On the actor's thread. */
  private int taken;

  private StreamReceiver(ActorCell cell, ReadStream<T> source, Function<T, ?> toMessage) {
    this.cell = cell;
    this.source = source;
    this.toMessage = toMessage;
    deployment = cell.deployment();
    hold = Hold.of(cell, Hold.Reason.STREAM);
    result = new StreamEnd(deployment.callingContext(), this::refuseAwait);
    window =
        source.getClass().getName().startsWith("io.vertx.core.eventbus.")
            ? EVENT_BUS_WINDOW
            : WINDOW;
    stream = SocketStream.around(source);
  }

  /** On the thread of an awake actor. */
  static <T> Future<Void> begin(ActorCell cell, ReadStream<T> source, Function<T, ?> toMessage) {
    if (cell.isStopping() || cell.life.instance().isRetired()) {
      return Future.failedFuture(
          new IllegalStateException(cell + " is stopping, so receiveFrom() can deliver nothing."));
    } else if (cell.ownStreams().has(source)) {
      throw UsageLog.logged(
          new IllegalStateException(
              cell
                  + " receives from this stream already. Call receiveFrom() once for each stream."));
    }
    StreamReceiver<T> receiver = new StreamReceiver<>(cell, source, toMessage);
    receiver.subscribe();
    receiver.deployment.later(
        cell.ownStreams()::refuseDeadlocks); // once a compose() has had the result
    return receiver.result;
  }

  private void subscribe() {
    deployment.pin(hold);
    cell.ownStreams().add(this);
    try {
      stream.pause();
      stream.exceptionHandler(this::end);
      stream.endHandler(ignored -> end(null));
      stream.handler(this::arrive);
      stream.fetch(window);
    } catch (RuntimeException refused) {
      end(refused);
    }
  }

  private void arrive(@Nullable T value) {
    streamContext = Vertx.currentContext();
    if (!ended.get()) {
      pass(new Item<>(this, value, false));
    }
  }

  private void end(@Nullable Throwable cause) {
    if (!ended.getAndSet(true)) {
      failure = cause;
      pass(new Item<>(this, null, true));
    }
  }

  private void pass(Item<T> item) {
    arrived.add(item);
    Contexts.guarded(
        () -> cell.loop.run(() -> cell.loop.enqueue(() -> cell.deliver(arrived.remove()))));
  }

  private @Nullable Object take(Item<T> item) {
    if (item.last) {
      if (finish(failure) && failure != null) {
        letGo();
      }
      return null;
    } else if (++taken == WINDOW / 2) {
      taken = 0;
      onStreamContext(this::fetchMore);
    }
    return Objects.requireNonNull(
        toMessage.apply(item.value),
        "The function of receiveFrom() returned null instead of a message");
  }

  private void fetchMore() {
    try {
      if (!over.get() && !ended.get()) {
        stream.fetch(WINDOW / 2);
      }
    } catch (RuntimeException refused) {
      end(refused);
    }
  }

  private void onStreamContext(Runnable call) {
    Context context = streamContext;
    if (context == null) {
      call.run();
    } else {
      Contexts.emit(context, call);
    }
  }

  /** Completes the result, and returns false if that was done before. */
  private boolean finish(@Nullable Throwable cause) {
    if (over.getAndSet(true)) {
      return false;
    }
    cell.ownStreams().remove(this);
    try {
      result.end(cause);
    } finally {
      deployment.unpinLater(hold);
    }
    return true;
  }

  /** The actor has "stopped" or "restarted". A restarted one can go on with a paused stream. */
  void abandon(String event) {
    if (cell.isStopping()) {
      letGo();
    } else {
      quietly(stream::pause);
    }
    finish(new IllegalStateException(cell + " " + event + " before its stream had ended."));
  }

  /** A paused socket would never notice that its peer has gone. */
  private void letGo() {
    onStreamContext(() -> quietly(() -> stream.handler(null).resume()));
  }

  private static void quietly(Runnable call) {
    try {
      call.run();
    } catch (RuntimeException closed) {
      Log.LOG.log(System.Logger.Level.DEBUG, "A stream could not be let go", closed);
    }
  }

  boolean reads(ReadStream<?> other) {
    return source.equals(other);
  }

  /** Fails the stream if a future that holds up the actor's messages waits for its end. */
  void refuseIfBehind(Future<?> awaited) {
    if (ActorFutures.waitsFor(awaited, result)) {
      letGo();
      finish(UsageErrors.waitsForOwnStream(cell, "start() or finishFirst() waits for"));
    }
  }

  private void refuseAwait() {
    if (cell.isReceivingHere() || (cell.life.phase().isStarting() && cell.life.isInTurn())) {
      throw UsageErrors.waitsForOwnStream(cell, "await() was called on");
    }
  }
}
