package io.drl.vertx.impl.trial;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Deals items out to their nodes or loops, in an order that a seed can replay. Stateless. */
final class Groups {
  private Groups() {}

  static <K, T> Map<K, List<T>> of(List<T> items, Function<T, K> keyOf) {
    Map<K, List<T>> groups = new LinkedHashMap<>();
    items.forEach(
        item -> groups.computeIfAbsent(keyOf.apply(item), key -> new ArrayList<>()).add(item));
    return groups;
  }

  /** Visits each group, in parts of a bounded size. */
  static <K, T> void forEach(
      List<T> items, Function<T, K> keyOf, int most, BiConsumer<K, List<T>> action) {
    of(items, keyOf)
        .forEach(
            (key, group) -> {
              for (int from = 0; from < group.size(); from += most) {
                action.accept(
                    key, List.copyOf(group.subList(from, Math.min(group.size(), from + most))));
              }
            });
  }
}
