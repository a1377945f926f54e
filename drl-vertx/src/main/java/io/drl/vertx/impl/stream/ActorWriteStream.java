package io.drl.vertx.impl.stream;

import io.drl.vertx.NoReplyException;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.payload.Signal;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.streams.WriteStream;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Writes to an actor. The messages go at once, like any others, and each batch of them is followed
 * by a flush that the target answers when it gets there. Thread-safe.
 */
public final class ActorWriteStream<M> implements WriteStream<M> {
  /** So many bytes of buffers and text fill the queue, however few the messages. */
  public static final long MOST_BYTES = 4 << 20;

  private static final int DEFAULT_SIZE = 1_024;
  private static final int LARGEST_BATCH = 256;
  private static final AtomicInteger IDS = new AtomicInteger();

  private final WriteTarget<M> target;
  private volatile int capacity;

  /** Marks the writes that share their batch with others. */
  private final int id = nextId();

  /** As the user has set it, or 0. */
  private int maxSize;

  private @Nullable Batch open;
  private int flushes;
  private int pending;
  private long pendingBytes;

  /** Set whenever the queue fills, until the drain handler is told. */
  private volatile boolean wasFull;

  private volatile @Nullable Promise<Void> ended;
  private @Nullable Throwable failureAtEnd;
  private @Nullable Handler<Void> drainHandler;
  private volatile @Nullable Handler<Throwable> exceptionHandler;

  /** Writes that one flush covers, and that share their outcome. */
  private final class Batch {
    private final int id;
    private final Promise<Void> done = Promise.promise();
    private int size;
    private long bytes;

    /** The context of the latest write, and the outcome on it. */
    private @Nullable Context caller;

    private @Nullable Future<Void> result;

    Batch(int id) {
      this.id = id;
    }

    Future<Void> resultForCaller() {
      Context current = Vertx.currentContext();
      if (result == null || caller != current) {
        caller = current;
        result = target.forCaller(done.future());
      }
      return result;
    }
  }

  public ActorWriteStream(WriteTarget<M> target) {
    this.target = target;
    capacity = target.capacity();
  }

  @Override
  public Future<Void> write(M message) {
    // Where a message can be refused, each has a flush of its own, so that only its write fails.
    boolean alone = capacity != 0;
    int batchId = alone ? nextId() : id;
    try {
      requireOpen();
      target.write(message, batchId);
    } catch (RuntimeException refused) {
      report(refused);
      return Future.failedFuture(refused);
    }
    Batch batch;
    Future<Void> result;
    boolean complete;
    synchronized (this) {
      batch = alone || open == null ? new Batch(batchId) : open;
      result = batch.resultForCaller();
      long bytes = weigh(message);
      batch.size++;
      batch.bytes += bytes;
      pending++;
      pendingBytes += bytes;
      if (pending >= window() || pendingBytes >= MOST_BYTES) {
        wasFull = true;
      }
      // A batch that stays open is flushed when an earlier one is answered.
      complete =
          alone || flushes == 0 || batch.size >= batchSize() || batch.bytes >= MOST_BYTES / 4;
      if (!alone) {
        open = complete ? null : batch;
      }
      flushes += complete ? 1 : 0;
    }
    if (complete) {
      flush(batch);
    }
    return result;
  }

  @Override
  public Future<Void> end() {
    Promise<Void> end;
    boolean idle;
    Throwable failure;
    synchronized (this) {
      failure = failureAtEnd;
      idle = ended == null && pending == 0;
      end = ended == null ? Promise.promise() : ended;
      ended = end;
    }
    if (idle) {
      finish(end, failure);
    }
    return target.forCaller(end.future());
  }

  @Override
  public boolean writeQueueFull() {
    // A pipe asks after each write, and the answer is nearly always no.
    return (wasFull || target.isBusy()) && checkFull();
  }

  private synchronized boolean checkFull() {
    boolean full = isFull();
    if (full) {
      wasFull = true;
    }
    return full;
  }

  @Override
  public synchronized WriteStream<M> setWriteQueueMaxSize(int maxSize) {
    if (maxSize < 1) {
      throw new IllegalArgumentException(
          "The size of the write queue must be 1 or more messages, not " + maxSize);
    }
    this.maxSize = maxSize;
    checkFull();
    return this;
  }

  @Override
  public WriteStream<M> drainHandler(@Nullable Handler<Void> handler) {
    synchronized (this) {
      drainHandler = handler;
    }
    drainIfDue(); // on another thread, the queue may have emptied since the caller found it full
    return this;
  }

  @Override
  public WriteStream<M> exceptionHandler(@Nullable Handler<Throwable> handler) {
    exceptionHandler = handler;
    return this;
  }

  private void requireOpen() {
    if (ended != null) {
      throw new IllegalStateException("The stream has been ended. Get another from writeStream().");
    }
  }

  private void flush(Batch batch) {
    Future<Signal.Receipt> receipt;
    try {
      receipt = target.flush(batch.id);
    } catch (RuntimeException writerStopped) {
      receipt = Future.failedFuture(writerStopped);
    }
    receipt.onComplete(
        (answer, failure) ->
            flushed(batch, answer, failure != null ? unconfirmed(failure) : refusal(answer)));
  }

  private void flushed(Batch batch, Signal.@Nullable Receipt receipt, @Nullable Throwable failure) {
    Batch next;
    Promise<Void> end;
    Throwable endFailure;

    synchronized (this) {
      capacity = receipt == null ? capacity : Math.max(0, receipt.capacity());
      pending -= batch.size;
      pendingBytes -= batch.bytes;
      next = flushes == 1 ? open : null;
      flushes -= next == null ? 1 : 0;
      open = next == null ? open : null;
      checkFull(); // a capacity may have narrowed the window
      failureAtEnd = failureAtEnd == null ? failure : failureAtEnd;
      end = pending == 0 ? ended : null;
      endFailure = failureAtEnd;
    }
    if (next != null) {
      flush(next);
    }
    batch.done.complete(null, failure);
    if (failure != null) {
      report(failure);
    }
    if (end != null) {
      finish(end, endFailure);
    } else {
      drainIfDue();
    }
  }

  /** Some writers, such as Vert.x's Rx subscriber, do not look at the result of a write. */
  private void report(Throwable failure) {
    Handler<Throwable> handler = exceptionHandler;
    if (handler != null) {
      Contexts.guarded(() -> handler.handle(failure));
    }
  }

  private void finish(Promise<Void> end, @Nullable Throwable failure) {
    Contexts.guarded(target::release);
    end.complete(null, failure);
  }

  private void drainIfDue() {
    Handler<Void> handler;
    synchronized (this) {
      handler = wasFull && pending <= window() / 2 && !isFull() ? drainHandler : null;
      if (handler != null) {
        wasFull = false;
      }
    }
    if (handler != null) {
      handler.handle(null);
    }
  }

  private boolean isFull() {
    return pending >= window() || pendingBytes >= MOST_BYTES || (pending > 0 && target.isBusy());
  }

  /** Until another node has told the mailbox's capacity, a second message might not fit. */
  private int window() {
    int size = maxSize != 0 ? maxSize : capacity == WriteTarget.UNKNOWN ? 1 : DEFAULT_SIZE;
    return capacity > 0 ? Math.min(size, capacity) : size;
  }

  private int batchSize() {
    return Math.min(LARGEST_BATCH, window() / 4);
  }

  /** Never 0, which stands for a message that no stream has written. */
  private static int nextId() {
    return IDS.addAndGet(2) | 1;
  }

  private static Throwable unconfirmed(Throwable failure) {
    return new NoReplyException(
        "The target or the writer stopped before the written messages were known to be handled. If the target failed, the exception handler has the cause.",
        failure);
  }

  private static @Nullable Throwable refusal(Signal.Receipt receipt) {
    return receipt.refused() == 0
        ? null
        : new NoReplyException(
            "%d written messages were dead letters: the target's mailbox was at its mailboxCapacity, or its node could not decode them."
                .formatted(receipt.refused()));
  }

  /** The bytes of a message that is a buffer or a text, or else 0. */
  public static long weigh(Object message) {
    if (message instanceof String text) {
      return text.length();
    } else if (message instanceof byte[] bytes) {
      return bytes.length;
    }
    return message instanceof Buffer buffer ? buffer.length() : 0;
  }
}
