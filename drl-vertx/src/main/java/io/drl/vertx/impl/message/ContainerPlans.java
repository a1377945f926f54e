package io.drl.vertx.impl.message;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.PriorityBlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * The plans for arrays, collections, maps and optionals. A copy keeps the order of the original,
 * and its class where that can be made. Stateless.
 */
final class ContainerPlans {
  private static final ClassValue<Optional<Constructor<?>>> EMPTY_CONSTRUCTOR =
      new ClassValue<>() {
        @Override
        protected Optional<Constructor<?>> computeValue(Class<?> type) {
          return Arrays.stream(type.getConstructors())
              .filter(each -> each.getParameterCount() == 0 && each.trySetAccessible())
              .findAny();
        }
      };

  private ContainerPlans() {}

  static Object rewriteOptional(Object value, RefRewriter rewriter) {
    Object content = ((Optional<?>) value).orElse(null);
    Object rewritten = rewriter.rewriteNullable(content);
    return rewritten == content ? value : Optional.ofNullable(rewritten);
  }

  static Object rewriteArray(Object value, RefRewriter rewriter) {
    if (!rewriter.enters(value)) {
      return value;
    }
    @Nullable Object[] copy = ((Object[]) value).clone();
    return rewriteInPlace(copy, rewriter) ? copy : value;
  }

  @SuppressWarnings("unchecked") // the elements keep their classes
  static Object rewriteCollection(Object value, RefRewriter rewriter) {
    if (!rewriter.enters(value)) {
      return value;
    }
    Collection<@Nullable Object> original = (Collection<@Nullable Object>) value;
    @Nullable Object[] elements = original.toArray();
    if (!rewriteInPlace(elements, rewriter)) {
      return value;
    }
    Collection<@Nullable Object> copy = (Collection<@Nullable Object>) emptyCollection(original);
    copy.addAll(Arrays.asList(elements));
    return copy;
  }

  @SuppressWarnings("unchecked") // the keys and values keep their classes
  static Object rewriteMap(Object value, RefRewriter rewriter) {
    if (!rewriter.enters(value)) {
      return value;
    }
    Map<?, ?> original = (Map<?, ?>) value;
    List<@Nullable Object> pairs = new ArrayList<>(original.size() * 2);
    for (Map.Entry<?, ?> entry : original.entrySet()) {
      pairs.add(entry.getKey());
      pairs.add(entry.getValue());
    }
    @Nullable Object[] flat = pairs.toArray();
    if (!rewriteInPlace(flat, rewriter)) {
      return value;
    }
    var copy = (Map<@Nullable Object, @Nullable Object>) emptyMap(original);
    for (int i = 0; i < flat.length; i += 2) {
      copy.put(flat[i], flat[i + 1]);
    }
    return copy;
  }

  private static boolean rewriteInPlace(@Nullable Object[] values, RefRewriter rewriter) {
    boolean changed = false;
    for (int i = 0; i < values.length; i++) {
      Object rewritten = rewriter.rewriteNullable(values[i]);
      changed |= rewritten != values[i];
      values[i] = rewritten;
    }
    return changed;
  }

  private static Collection<?> emptyCollection(Collection<?> like) {
    Field state = CollectionSubclasses.ownState(like.getClass());
    if (state != null) {
      Collection<?> copy = (Collection<?>) CollectionSubclasses.cloned(like, state);
      copy.clear();
      return copy;
    }
    if (Ordering.isHidden(like)) {
      throw new IllegalArgumentException(
          "%s holds references, and cannot be copied for the receiver: %s"
              .formatted(like.getClass().getName(), Ordering.whyLost(like)));
    }
    Comparator<?> order = Ordering.comparatorOf(like);
    if (order == null && sameClass(like) instanceof Collection<?> fresh && fresh.isEmpty()) {
      return fresh;
    } else if (like instanceof PriorityBlockingQueue) {
      return new PriorityBlockingQueue<>(1, order);
    } else if (like instanceof ConcurrentSkipListSet) {
      return new ConcurrentSkipListSet<>(order);
    } else if (Ordering.isSorted(like)) {
      return new TreeSet<>(order);
    } else if (like instanceof Queue) {
      return order == null ? new ArrayDeque<>() : new PriorityQueue<>(order);
    }
    return like instanceof Set ? new LinkedHashSet<>() : new ArrayList<>();
  }

  private static Map<?, ?> emptyMap(Map<?, ?> like) {
    Field state = CollectionSubclasses.ownState(like.getClass());
    if (state != null) {
      Map<?, ?> copy = (Map<?, ?>) CollectionSubclasses.cloned(like, state);
      copy.clear();
      return copy;
    }
    Comparator<?> order = Ordering.comparatorOf(like);
    if (like instanceof EnumMap<?, ?> byEnum) {
      return byEnum.clone(); // every key is put again
    } else if (order == null && sameClass(like) instanceof Map<?, ?> fresh && fresh.isEmpty()) {
      return fresh;
    }
    if (like instanceof ConcurrentSkipListMap) {
      return new ConcurrentSkipListMap<>(order);
    }
    return Ordering.isSorted(like) ? new TreeMap<>(order) : new LinkedHashMap<>();
  }

  private static @Nullable Object sameClass(Object like) {
    Constructor<?> constructor = EMPTY_CONSTRUCTOR.get(like.getClass()).orElse(null);
    try {
      return constructor == null ? null : constructor.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(
          "Cannot make a new " + like.getClass().getName() + ". Send a List, Set or Map.", e);
    }
  }
}
