package io.drl.vertx.impl.detection;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stack that gives back the memory of a burst once it is empty. Owned by one thread. */
final class Worklist<T> {
  private static final int KEPT = 4096;

  private List<T> items = new ArrayList<>();
  private boolean grown;

  void push(T item) {
    items.add(item);
    grown |= items.size() > KEPT;
  }

  /** Removes the newest item, or returns null if there is none. */
  @Nullable T pop() {
    if (!items.isEmpty()) {
      return items.remove(items.size() - 1);
    }
    if (grown) {
      items = new ArrayList<>();
      grown = false;
    }
    return null;
  }

  int size() {
    return items.size();
  }

  /** The item at a position, counted from the oldest. */
  T get(int index) {
    return items.get(index);
  }
}
