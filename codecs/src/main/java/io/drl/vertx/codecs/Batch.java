package io.drl.vertx.codecs;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Envelopes and other work on their way to one thread of this node. A batch is sent with its first
 * item, and any thread may add more until the receiver takes it. So nothing waits for a flush, and
 * a busy receiver gets large batches.
 */
public final class Batch {
  /** Null once taken, so that a batch which is still pointed at keeps no message reachable. */
  private @Nullable List<Object> items;

  public Batch(Object first) {
    items = new ArrayList<>();
    items.add(first);
  }

  /** Adds an item, or returns false if the receiver has taken the batch. */
  public synchronized boolean add(Object item) {
    return items != null && items.add(item);
  }

  /** Closes the batch and returns its items in order. A second call returns none. */
  public synchronized List<Object> take() {
    List<Object> result = items == null ? List.of() : items;
    items = null;
    return result;
  }
}
