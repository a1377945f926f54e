package io.drl.vertx.impl.remote;

import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.impl.host.LoopExecutor;
import io.drl.vertx.impl.host.StackRoom;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Hands envelopes and tasks from any thread to the link thread, in one order and in batches. A
 * batch is taken in a task of its own, so one that the link thread fills leaves when the current
 * task ends.
 */
final class LinkQueue {

  private final LoopExecutor executor;
  private final Consumer<List<Object>> receiver;

  private List<Object> items = new ArrayList<>();
  private boolean scheduled;

  LinkQueue(LoopExecutor executor, Consumer<List<Object>> receiver) {
    this.executor = executor;
    this.receiver = receiver;
  }

  void send(Envelope envelope) {
    add(envelope);
  }

  void run(Runnable task) {
    add(task);
  }

  /** Starts a job on the link thread. The result completes there, on no context. */
  <T> Future<T> call(Supplier<Future<T>> job) {
    Promise<T> result = Promise.promise();
    Runnable start =
        () -> Future.succeededFuture().compose(ignored -> job.get()).onComplete(result);
    if (!add(start)) {
      result.tryFail(new IllegalStateException("Vert.x is closed."));
    }
    return result.future();
  }

  private boolean add(Object item) {
    synchronized (this) {
      if (!scheduled) {
        StackRoom.require();
      }
      items.add(item);

      if (scheduled) {
        return true;
      }
      scheduled = true;
    }
    try {
      executor.execute(this::drain);
      return true;
    } catch (RejectedExecutionException vertxClosed) {
      take();
      hasMore();
      return false;
    }
  }

  private void drain() {
    try {
      receiver.accept(take());
    } finally {
      if (hasMore()) {
        // Behind the loop's I/O, which brings the acknowledgements.
        executor.schedule(0, this::drain);
      }
    }
  }

  private synchronized List<Object> take() {
    List<Object> taken = items;
    items = new ArrayList<>();

    return taken;
  }

  private synchronized boolean hasMore() {
    scheduled = !items.isEmpty();
    return scheduled;
  }
}
