package io.drl.vertx.impl.services;

import io.vertx.core.Future;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Runs the changes to each name one after another. Owned by the {@link SystemActor}. */
final class ChangeQueue<K> {
  private final SystemActor systemActor;

  /** The last change to each name that is still under way, which the next must wait for. */
  private Map<K, Future<?>> changing = new HashMap<>();

  ChangeQueue(SystemActor systemActor) {
    this.systemActor = systemActor;
  }

  boolean isChanging(K name) {
    return changing.containsKey(name);
  }

  <T> Future<T> inOrder(K name, Supplier<Future<T>> change) {
    Future<?> before = changing.getOrDefault(name, Future.succeededFuture());
    Future<T> result = systemActor.held(before).transform(ignored -> change.get());
    changing.put(name, result);
    return result.onComplete(
        ignored -> {
          if (changing.remove(name, result) && changing.isEmpty()) {
            changing = new HashMap<>(); // or it would stay as large as the largest burst
          }
        });
  }
}
