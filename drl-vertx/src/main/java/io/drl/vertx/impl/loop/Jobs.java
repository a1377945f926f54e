package io.drl.vertx.impl.loop;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayDeque;
import java.util.List;
import java.util.function.Consumer;

/**
 * The long jobs of one loop, such as taking snapshots and stopping garbage. Owned by that loop.
 *
 * <p>A job does one slice each time that it reaches the head of the loop's queue. That alone would
 * fall behind actors that fill the queue with spawns, so starts pay for further slices.
 */
public final class Jobs {
  /** An actor needs a snapshot or two, a mark and a stop; this leaves room to catch up. */
  private static final int ELEMENTS_PER_START = 8;

  private final Dispatcher loop;
  private final ArrayDeque<Job<?>> oldestFirst = new ArrayDeque<>();
  private int paid;

  Jobs(Dispatcher loop) {
    this.loop = loop;
  }

  /** Does the first slice now, and completes after the last. */
  <T> Future<Void> start(List<T> elements, Consumer<T> action) {
    Job<T> job = new Job<>(elements, action);
    oldestFirst.add(job);
    job.run();
    return job.done.future();
  }

  /** An actor starts on this loop. */
  public void actorStarted() {
    paid += ELEMENTS_PER_START;
    if (paid >= Dispatcher.SLICE) {
      paid = 0;
      Job<?> oldest = oldestFirst.peek();
      if (oldest != null) {
        loop.enqueueFirst(oldest::slice);
      }
    }
  }

  private final class Job<T> implements Runnable {
    private final Promise<Void> done = Promise.promise();
    private final Consumer<T> action;
    private List<T> elements;
    private int next;

    Job(List<T> elements, Consumer<T> action) {
      this.elements = elements;
      this.action = action;
    }

    @Override
    public void run() {
      try {
        slice();
      } finally {
        if (!elements.isEmpty()) {
          loop.enqueue(this);
        }
      }
    }

    void slice() {
      loop.endStride();
      int end = Math.min(next + Dispatcher.SLICE, elements.size());
      try {
        while (next < end) {
          action.accept(elements.get(next++));
        }
      } finally {
        if (next >= elements.size()) {
          elements = List.of(); // it may still have a place in the queue
          oldestFirst.remove(this);
          done.tryComplete();
        }
      }
    }
  }
}
