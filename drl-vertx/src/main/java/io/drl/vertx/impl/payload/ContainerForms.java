package io.drl.vertx.impl.payload;

import io.drl.vertx.impl.message.Ordering;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The forms of collections, maps, arrays and {@code Optional}. None is sized from a count on the
 * wire: each grows as its elements are read.
 */
final class ContainerForms {
  private ContainerForms() {}

  /**
   * A form with the values that it is for.
   *
   * @param takes the supertype of those values
   */
  record Kind(Class<?> takes, Form form) {}

  /** The first kind that takes a value is used. The order also gives the numbers on the wire. */
  @SuppressWarnings("JdkObsolete") // A LinkedList arrives as what it was.
  static final List<Kind> ALL =
      List.of(
          new Kind(Optional.class, new OptionalForm()),
          new Kind(Object[].class, new ArrayForm()),
          elements(LinkedList.class, LinkedList.class, LinkedList::new),
          elements(
              CopyOnWriteArrayList.class, CopyOnWriteArrayList.class, CopyOnWriteArrayList::new),
          elements(List.class, ArrayList.class, ArrayList::new),
          new Kind(EnumSet.class, new EnumSetForm()),
          elements(SortedSet.class, TreeSet.class, TreeSet::new),
          elements(Set.class, LinkedHashSet.class, LinkedHashSet::new),
          elements(PriorityQueue.class, PriorityQueue.class, PriorityQueue::new),
          elements(Queue.class, ArrayDeque.class, ArrayDeque::new),
          elements(Collection.class, ArrayList.class, ArrayList::new),
          new Kind(EnumMap.class, new EnumMapForm()),
          entries(
              ConcurrentNavigableMap.class,
              ConcurrentSkipListMap.class,
              ConcurrentSkipListMap::new),
          entries(SortedMap.class, TreeMap.class, TreeMap::new),
          entries(ConcurrentMap.class, ConcurrentHashMap.class, ConcurrentHashMap::new),
          entries(Map.class, LinkedHashMap.class, LinkedHashMap::new));

  /** An empty container of a declared type, or null if the type is none. */
  static @Nullable Object empty(Declared declared) {
    BuiltIns.Numbered found = BuiltIns.forClass(declared.type());
    Form form = found == null ? null : found.form();
    if (form == null || !declared.type().isAssignableFrom(form.type())) {
      return null;
    } else if (form instanceof CollectionForm collection) {
      return collection.empty.get();
    } else if (form instanceof MapForm map) {
      return map.empty.get();
    } else if (form instanceof EnumSetForm && declared.argument(0, 1).type().isEnum()) {
      return EnumSetForm.emptySet(declared.argument(0, 1).type());
    } else if (form instanceof EnumMapForm && declared.argument(0, 2).type().isEnum()) {
      return EnumMapForm.emptyMap(declared.argument(0, 2).type());
    }
    return form instanceof OptionalForm ? Optional.empty() : null;
  }

  private static Kind elements(
      Class<?> takes, Class<?> type, Supplier<Collection<@Nullable Object>> empty) {
    return new Kind(takes, new CollectionForm(type, empty));
  }

  private static Kind entries(
      Class<?> takes, Class<?> type, Supplier<Map<@Nullable Object, @Nullable Object>> empty) {
    return new Kind(takes, new MapForm(type, empty));
  }

  private record CollectionForm(Class<?> type, Supplier<Collection<@Nullable Object>> empty)
      implements Form {
    @Override
    public void write(PayloadWriter out, Object value, Declared declared) throws IOException {
      requireSameOrder(out, value);
      writeElements(out, ((Collection<?>) value).toArray(), declared.argument(0, 1));
    }

    @Override
    public Object read(PayloadReader in, Declared declared) throws IOException {
      return readElements(in, empty.get(), declared.argument(0, 1));
    }
  }

  private record MapForm(Class<?> type, Supplier<Map<@Nullable Object, @Nullable Object>> empty)
      implements Form {
    @Override
    public void write(PayloadWriter out, Object value, Declared declared) throws IOException {
      requireSameOrder(out, value);
      writeEntries(out, (Map<?, ?>) value, declared);
    }

    @Override
    public Object read(PayloadReader in, Declared declared) throws IOException {
      return readEntries(in, empty.get(), declared);
    }
  }

  private record OptionalForm() implements Form {
    @Override
    public Class<?> type() {
      return Optional.class;
    }

    @Override
    public void write(PayloadWriter out, Object value, Declared declared) throws IOException {
      out.open(1);
      out.value(((Optional<?>) value).orElse(null), declared.argument(0, 1));
      out.close();
    }

    @Override
    public Object read(PayloadReader in, Declared declared) throws IOException {
      return in.close(Optional.ofNullable(in.open().next().value(declared.argument(0, 1))));
    }
  }

  private record ArrayForm() implements Form {
    @Override
    public Class<?> type() {
      return Object[].class;
    }

    @Override
    public void write(PayloadWriter out, Object value, Declared declared) throws IOException {
      out.open(2);
      out.className(value.getClass().getComponentType());
      for (Object element : (Object[]) value) {
        out.checkElement(element, value.getClass().getComponentType());
      }
      writeElements(out, (Object[]) value, element(declared));
      out.close();
    }

    @Override
    public Object read(PayloadReader in, Declared declared) throws IOException {
      Class<?> component = in.open().next().className();
      List<@Nullable Object> elements = new ArrayList<>();
      readElements(in.next(), elements, element(declared));
      return in.close(elements.toArray((Object[]) Array.newInstance(component, elements.size())));
    }

    private static Declared element(Declared declared) {
      return declared.type().isArray() ? declared.argument(0, 1) : Declared.ANY;
    }
  }

  private record EnumSetForm() implements Form {
    @Override
    public Class<?> type() {
      return EnumSet.class;
    }

    @Override
    public void write(PayloadWriter out, Object value, Declared declared) throws IOException {
      EnumSet<?> set = (EnumSet<?>) value;
      Class<?> type = enumOf(out, set.isEmpty() ? EnumSet.complementOf(set) : set, declared, 1);
      out.open(2);
      out.className(type);
      writeElements(out, set.toArray(), Declared.of(type));
      out.close();
    }

    @Override
    public Object read(PayloadReader in, Declared declared) throws IOException {
      Class<?> type = in.open().next().className();
      return in.close(readElements(in.next(), emptySet(type), Declared.of(type)));
    }

    @SuppressWarnings("unchecked") // EnumSet checks the class and each element.
    private static <E extends Enum<E>> Collection<@Nullable Object> emptySet(Class<?> type) {
      return (Collection<@Nullable Object>) (Collection<?>) EnumSet.noneOf((Class<E>) type);
    }
  }

  private record EnumMapForm() implements Form {
    @Override
    public Class<?> type() {
      return EnumMap.class;
    }

    @Override
    public void write(PayloadWriter out, Object value, Declared declared) throws IOException {
      EnumMap<?, ?> map = (EnumMap<?, ?>) value;
      out.open(2);
      out.className(enumOf(out, map.keySet(), declared, 2));
      writeEntries(out, map, declared);
      out.close();
    }

    @Override
    public Object read(PayloadReader in, Declared declared) throws IOException {
      Class<?> type = in.open().next().className();
      return in.close(readEntries(in.next(), emptyMap(type), declared));
    }

    @SuppressWarnings("unchecked") // EnumMap checks the class and each key.
    private static <E extends Enum<E>> Map<@Nullable Object, @Nullable Object> emptyMap(
        Class<?> type) {
      return (Map<@Nullable Object, @Nullable Object>) (Map<?, ?>) new EnumMap<>((Class<E>) type);
    }
  }

  private static Class<?> enumOf(
      PayloadWriter out, Set<? extends Enum<?>> sample, Declared declared, int arguments) {
    if (!sample.isEmpty()) {
      return sample.iterator().next().getDeclaringClass();
    }
    Class<?> type = declared.argument(0, arguments).type();
    if (!type.isEnum()) {
      throw out.refuse(
          "An empty EnumMap or EnumSet",
          "its enum is not known. Declare the enum in a record component, or send another map or set.");
    }
    return type;
  }

  private static void requireSameOrder(PayloadWriter out, Object value) {
    String why = Ordering.whyLost(value);
    if (why != null) {
      throw out.refuse(value.getClass().getName(), why);
    }
  }

  /**
   * The class to send a container as, if its own does not show that it keeps its elements in order.
   */
  static @Nullable Class<?> orderedClassOf(Object container, Form form) {
    if (form.type() == ArrayDeque.class) {
      return Ordering.isPriorityQueue(container) ? PriorityQueue.class : null;
    } else if (form.type() == LinkedHashSet.class) {
      return Ordering.isSorted(container) ? TreeSet.class : null;
    }
    return form.type() == LinkedHashMap.class && Ordering.isSorted(container)
        ? TreeMap.class
        : null;
  }

  private static void writeElements(
      PayloadWriter out, @Nullable Object[] elements, Declared declared) throws IOException {
    out.open(elements.length);
    for (Object element : elements) {
      out.value(element, declared);
    }
    out.close();
  }

  private static Object readElements(
      PayloadReader in, Collection<@Nullable Object> into, Declared declared) throws IOException {
    List<@Nullable Object> elements = new ArrayList<>();
    for (in.open(); in.hasNext(); ) {
      elements.add(in.value(declared));
    }
    // In one step, since adding one at a time to a CopyOnWriteArrayList is quadratic.
    into.addAll(elements);
    return into;
  }

  private static void writeEntries(PayloadWriter out, Map<?, ?> map, Declared declared)
      throws IOException {
    List<Map.Entry<?, ?>> entries = new ArrayList<>(map.entrySet());
    out.open(2 * entries.size());
    for (Map.Entry<?, ?> entry : entries) {
      out.value(entry.getKey(), declared.argument(0, 2));
      out.value(entry.getValue(), declared.argument(1, 2));
    }
    out.close();
  }

  private static Object readEntries(
      PayloadReader in, Map<@Nullable Object, @Nullable Object> into, Declared declared)
      throws IOException {
    for (in.open(); in.hasNext(); ) {
      into.put(in.value(declared.argument(0, 2)), in.next().value(declared.argument(1, 2)));
    }
    return into;
  }
}
