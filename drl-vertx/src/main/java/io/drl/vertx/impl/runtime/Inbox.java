package io.drl.vertx.impl.runtime;

import io.drl.vertx.codecs.Batch;
import io.drl.vertx.codecs.BatchCodec;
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
final class Inbox {
  private final DeliveryOptions delivery =
      new DeliveryOptions()
          .setCodecName(BatchCodec.NAME)
          .setLocalOnly(true)
          .setTracingPolicy(TracingPolicy.IGNORE);

  private final Context context;
  private final Consumer<List<Object>> receiver;
  private final MessageConsumer<Batch> consumer;

  /** Replaced only once it has been taken, so there is never more than one to take. */
  private volatile @Nullable Batch latest;

  private volatile boolean unsent;
  private boolean closed;

  Inbox(Node node, String name, Context context, Consumer<List<Object>> receiver) {
    this.context = context;
    this.receiver = receiver;
    consumer =
        node.host.consumer(
            context,
            new MessageConsumerOptions()
                .setAddress("__drl." + Long.toHexString(node.id) + "." + name)
                .setLocalOnly(true)
                .setMaxBufferedMessages(Integer.MAX_VALUE)
                .setTracingPolicy(TracingPolicy.IGNORE));
    consumer.handler(message -> receiver.accept(message.body().take()));
  }

  static void registerCodec(Vertx vertx) {
    try {
      vertx.eventBus().registerCodec(new BatchCodec());
    } catch (IllegalStateException registeredByAnEarlierSystem) {
      // It has no state, and stays for the life of the bus.
    }
  }

  void add(Object item) {
    addUnsent(item);
    flush();
  }

  /** Adds an item in order, but leaves it to the caller to {@link #flush}. */
  void addUnsent(Object item) {
    Batch batch = latest;
    if (batch == null || !batch.add(item)) {
      addToNewBatch(item);
    }
  }

  /** Sends the open batch, unless it is on its way. */
  void flush() {
    if (unsent) {
      send();
    }
  }

  /** Takes what is on its way without waiting for the bus. For the receiving thread only. */
  List<Object> takeEarly() {
    Batch batch = latest;
    return batch == null ? List.of() : batch.take();
  }

  /** Leaves the bus. Late items still arrive for as long as the thread runs, so nothing hangs. */
  synchronized Future<Void> close() {
    closed = true;
    deliverDirectly();
    // Behind a batch that is on the bus, which would otherwise be discarded with a warning.
    Promise<Void> left = Promise.promise();
    context.runOnContext(ignored -> consumer.unregister().onComplete(done -> left.complete()));
    return left.future();
  }

  private synchronized void addToNewBatch(Object item) {
    Batch batch = latest;
    if (batch != null && batch.add(item)) {
      return;
    }
    unsent = true; // first, so that whoever adds to the new batch sees it
    latest = new Batch(item);
  }

  private synchronized void send() {
    if (!unsent) {
      return;
    }
    unsent = false;
    if (closed) {
      deliverDirectly();
    } else {
      context.owner().eventBus().send(consumer.address(), latest, delivery);
    }
  }

  private void deliverDirectly() {
    try {
      context.runOnContext(ignored -> receiver.accept(takeEarly()));
    } catch (RejectedExecutionException threadHasEnded) {
      latest = null;
    }
  }
}
