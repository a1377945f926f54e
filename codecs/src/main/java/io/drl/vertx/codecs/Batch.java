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
  private volatile @Nullable List<Object> items;

  public Batch(Object first) {
    List<Object> list = new ArrayList<>();
    list.add(first);
    items = list;
  }

  /** Adds an item, or returns false if the receiver has taken the batch. */
  public synchronized boolean add(Object item) {
    List<Object> open = items;
    return open != null && open.add(item);
  }

  /** Whether the receiver has yet to take the batch. */
  public boolean isOpen() {
    return items != null;
  }

  /**
   * Closes the batch and returns its items in order. For the one receiving thread, whose second
   * call returns none.
   */
  public List<Object> take() {
    List<Object> open = items;
    if (open == null) {
      return List.of();
    }
    synchronized (this) {
      items = null;
    }
    return open;
  }
}
