package io.drl.vertx.impl.loop;

import io.drl.vertx.codecs.Batch;
import io.drl.vertx.codecs.BatchCodec;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.host.OutOfLine;
import io.drl.vertx.impl.host.StackRoom;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.DeliveryOptions;
import io.vertx.core.eventbus.MessageConsumer;
import io.vertx.core.eventbus.MessageConsumerOptions;
import io.vertx.core.tracing.TracingPolicy;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The event-bus address through which any thread hands work to one thread. Thread-safe. */
public final class BatchInbox<T> {
  private final DeliveryOptions delivery =
      new DeliveryOptions()
          .setCodecName(BatchCodec.NAME)
          .setLocalOnly(true)
          .setTracingPolicy(TracingPolicy.IGNORE);

  private final Context context;
  private final Consumer<List<T>> receiver;
  private final MessageConsumer<Batch> consumer;

  /** Replaced only once it has been taken, so there is never more than one to take. */
  private volatile @Nullable Batch latest;

  private final Runnable send = this::send;
  private volatile boolean unsent;

  /**
   * Whether the receiver is running, and will call {@link #takeEarly} before it does other work.
   */
  private volatile boolean polled;

  private boolean closed;

  public BatchInbox(
      Host host, long node, String name, Context context, Consumer<List<T>> receiver) {
    this.context = context;
    this.receiver = receiver;
    consumer =
        host.consumer(
            context,
            new MessageConsumerOptions()
                .setAddress("__drl." + Long.toHexString(node) + "." + name)
                .setLocalOnly(true)
                .setMaxBufferedMessages(Integer.MAX_VALUE)
                .setTracingPolicy(TracingPolicy.IGNORE));
    consumer.handler(
        message -> {
          // An interceptor may have moved the delivery to another thread.
          if (Contexts.inThread(context)) {
            receive();
          }
        });
  }

  public static void registerCodec(Vertx vertx) {
    try {
      vertx.eventBus().registerCodec(new BatchCodec());
    } catch (IllegalStateException registeredByAnEarlierSystem) {
      // It has no state, and stays for the life of the bus.
    }
  }

  public void add(T item) {
    addUnsent(item);
    flush();
  }

  /** Adds an item in order, but leaves it to the caller to {@link #flush}. */
  void addUnsent(T item) {
    Batch batch = latest;
    if (batch == null || !batch.add(item)) {
      addToNewBatch(item);
    }
  }

  /** Sends the open batch, unless it is on its way. */
  void flush() {
    if (unsent) {
      OutOfLine.run(send);
    }
  }

  /** The same, unless the receiver is about to take the batch anyway. */
  void flushUnlessPolled() {
    if (!polled) {
      flush();
    }
  }

  /** The receiver must call {@link #takeEarly} after it has set this to false. */
  void setPolled(boolean polled) {
    this.polled = polled;
  }

  /** Whether {@link #takeEarly} would return something. */
  boolean hasItems() {
    Batch batch = latest;
    return batch != null && batch.isOpen();
  }

  /** Takes what is on its way without waiting for the bus. For the receiving thread only. */
  List<T> takeEarly() {
    Batch batch = latest;
    return batch == null ? List.of() : take(batch);
  }

  @SuppressWarnings("unchecked") // only a T is ever added
  private List<T> take(Batch batch) {
    return (List<T>) batch.take();
  }

  /** Leaves the bus. Late items still arrive for as long as the thread runs, so nothing hangs. */
  public synchronized Future<Void> close() {
    closed = true;
    deliverDirectly();
    // Behind a batch that is on the bus, which would otherwise be discarded with a warning.
    Promise<Void> left = Promise.promise();
    context.runOnContext(ignored -> consumer.unregister().onComplete(done -> left.complete()));
    return left.future();
  }

  private synchronized void addToNewBatch(T item) {
    Batch batch = latest;
    if (batch != null && batch.add(item)) {
      return;
    }
    StackRoom.require(); // for the flush that follows
    unsent = true; // first, so that whoever adds to the new batch sees it
    latest = new Batch(item);
  }

  private synchronized void send() {
    if (!unsent) {
      return;
    }
    unsent = false;
    if (!hasItems()) {
      return;
    } else if (!closed) {
      Contexts.onBehalfOf(
          context, () -> context.owner().eventBus().send(consumer.address(), latest, delivery));
    }
    // Behind the bus's own hand-over, which an interceptor can drop, delay or fail.
    deliverDirectly();
  }

  private void receive() {
    List<T> batch = takeEarly();
    if (!batch.isEmpty()) {
      receiver.accept(batch);
    }
  }

  private void deliverDirectly() {
    try {
      context.runOnContext(ignored -> receive());
    } catch (RejectedExecutionException threadHasEnded) {
      latest = null;
    }
  }
}
