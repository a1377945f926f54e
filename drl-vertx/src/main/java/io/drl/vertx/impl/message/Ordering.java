package io.drl.vertx.impl.message;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.Spliterator;
import java.util.concurrent.PriorityBlockingQueue;
import org.jspecify.annotations.Nullable;

/** Finds out what keeps the elements of a collection or a map in order. Stateless. */
public final class Ordering {

  private static final ClassValue<Boolean> NAMES_COMPARATOR =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return Arrays.stream(type.getMethods())
              .anyMatch(method -> method.getName().equals("comparator"));
        }
      };

  private Ordering() {}

  /** Whether it is a sorted set or map, or a wrapper or view of one. */
  public static boolean isSorted(Object container) {
    return container instanceof SortedSet
        || container instanceof SortedMap
        || sortedKeys(container) != null;
  }

  public static boolean isPriorityQueue(Object container) {
    return container instanceof PriorityQueue || container instanceof PriorityBlockingQueue;
  }

  /**
   * Whether it is a queue that may be polled in another order than it lists its elements in, by a
   * rule that it does not show.
   */
  public static boolean isHidden(Object container) {
    if (!(container instanceof Queue<?> queue) || isPriorityQueue(queue) || queue.isEmpty()) {
      return false;
    }
    return queue.getClass().getName().startsWith("java.")
        ? !queue.spliterator().hasCharacteristics(Spliterator.ORDERED)
        : NAMES_COMPARATOR.get(queue.getClass());
  }

  /** Null for the natural order, and for none. */
  public static @Nullable Comparator<?> comparatorOf(Object container) {
    if (container instanceof SortedSet<?> set) {
      return set.comparator();
    } else if (container instanceof SortedMap<?, ?> map) {
      return map.comparator();
    } else if (container instanceof PriorityQueue<?> queue) {
      return queue.comparator();
    } else if (container instanceof PriorityBlockingQueue<?> queue) {
      return queue.comparator();
    }
    Spliterator<?> keys = sortedKeys(container);
    return keys == null ? null : keys.getComparator();
  }

  /**
   * Why a copy of the elements would behave otherwise on another node or after loading, or null if
   * it would not.
   */
  public static @Nullable String whyLost(Object container) {
    if (comparatorOf(container) != null) {
      return "it has a comparator, which is code. Copy it into a List, LinkedHashSet or LinkedHashMap.";
    } else if (isHidden(container)) {
      return "it is not polled in the order of its elements. Drain it into a List.";
    }
    return container instanceof IdentityHashMap<?, ?> map
            && new HashSet<>(map.keySet()).size() < map.size()
        ? "it has keys that are equal, and would become one. Use a List of records."
        : null;
  }

  /** The JDK's wrappers hide the class of what they wrap, but pass its spliterator on. */
  private static @Nullable Spliterator<?> sortedKeys(Object container) {
    Object keys = container instanceof Map<?, ?> map ? map.keySet() : container;
    Spliterator<?> found =
        keys instanceof Collection<?> collection && !(keys instanceof List)
            ? collection.spliterator()
            : null;
    return found != null && found.hasCharacteristics(Spliterator.SORTED) ? found : null;
  }
}
