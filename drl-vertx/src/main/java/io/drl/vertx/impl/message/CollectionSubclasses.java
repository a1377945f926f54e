package io.drl.vertx.impl.message;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells the collections and maps that are more than their elements. Stateless. */
public final class CollectionSubclasses {
  /** The fields of these libraries' collections only store the elements. */
  private static final List<String> LIBRARIES =
      List.of(
          "java.",
          "com.google.common.",
          "kotlin.",
          "scala.",
          "io.vavr.",
          "io.vertx.",
          "org.apache.commons.",
          "org.eclipse.collections.",
          "it.unimi.dsi.");

  private static final ClassValue<Optional<Field>> OWN_STATE =
      new ClassValue<>() {
        @Override
        protected Optional<Field> computeValue(Class<?> type) {
          return findOwnState(type);
        }
      };

  private CollectionSubclasses() {}

  /** A field that a copy of the elements would lose, if the class has one. */
  public static @Nullable Field ownState(Class<?> type) {
    return OWN_STATE.get(type).orElse(null);
  }

  /** Whether the class leaves the storing of its elements to a superclass from a library. */
  static boolean inheritsStorage(Class<?> type) {
    return !Modifier.isAbstract(libraryBase(type).getModifiers())
        && libraryBase(type) != Object.class;
  }

  private static Optional<Field> findOwnState(Class<?> type) {
    List<Field> fields =
        DeclaredTypes.instanceFields(type, libraryBase(type)).stream()
            .filter(field -> !field.isSynthetic() && !Modifier.isTransient(field.getModifiers()))
            .toList();
    boolean delegates = fields.stream().map(Field::getType).anyMatch(DeclaredTypes::isContainer);
    return fields.stream()
        .filter(field -> inheritsStorage(type) || !mayBeStorage(field.getType(), delegates))
        .findFirst();
  }

  private static boolean mayBeStorage(Class<?> field, boolean delegates) {
    return field.isArray()
        || field == Object.class
        || field == Comparator.class
        || DeclaredTypes.isContainer(field)
        || DeclaredTypes.isReference(field)
        || (field == int.class && !delegates);
  }

  private static Class<?> libraryBase(Class<?> type) {
    Class<?> base = type;
    while (LIBRARIES.stream().noneMatch(base.getName()::startsWith)) {
      base = Objects.requireNonNull(base.getSuperclass());
    }
    return base;
  }

  /** A copy with the class and the fields of the original, and its elements still. */
  static Object cloned(Object original, Field state) {
    try {
      if (inheritsStorage(original.getClass())) {
        return libraryBase(original.getClass()).getMethod("clone").invoke(original);
      }
    } catch (ReflectiveOperationException noClone) {
      // Refused below.
    }
    throw new IllegalArgumentException(
        "%s holds references, and cannot be copied for the receiver without losing its field '%s'. Send a record with that field and a plain List, Set or Map."
            .formatted(original.getClass().getName(), state.getName()));
  }
}
