package io.drl.vertx.impl.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Joins lists that come in parts. Owned by the thread of the trials. */
final class Gathering<T> {
  private final Consumer<List<T>> done;
  private final List<T> all = new ArrayList<>();
  private int missing = 1;

  Gathering(Consumer<List<T>> done) {
    this.done = done;
  }

  /** Returns what takes one more part, once. */
  Consumer<List<T>> expect() {
    missing++;
    return this::add;
  }

  /** No further part is expected. */
  void seal() {
    add(List.of());
  }

  private void add(List<T> part) {
    all.addAll(part);
    if (--missing == 0) {
      done.accept(all);
    }
  }
}
