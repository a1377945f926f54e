package io.drl.vertx.impl.message;

import io.drl.vertx.ActorRef;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells from declared types alone where references can be. Stateless. */
public final class DeclaredTypes {
  private DeclaredTypes() {}

  static boolean isReference(Class<?> type) {
    return ActorRef.class.isAssignableFrom(type) || RxRefs.isWrapper(type);
  }

  /** Whether a value of this type could lead to a reference, and so must be looked at. */
  static boolean mayHold(Type type) {
    return reaches(type, true, new HashSet<>());
  }

  /** A field of a plain class whose declared type names a reference, if there is one. */
  static @Nullable Field referenceField(Class<?> type) {
    for (Field field : instanceFields(type, Object.class)) {
      // What a lambda or an inner class captures is not the message author's field.
      if (!field.isSynthetic() && reaches(field.getGenericType(), false, new HashSet<>())) {
        return field;
      }
    }
    return null;
  }

  /** The instance fields of a class and of its superclasses below {@code limit}. */
  public static List<Field> instanceFields(Class<?> type, Class<?> limit) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> each = type; each != null && each != limit; each = each.getSuperclass()) {
      for (Field field : each.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          fields.add(field);
        }
      }
    }
    return fields;
  }

  /**
   * Follows a type through records and containers.
   *
   * @param open the answer for a type that leaves the class of its values open
   */
  private static boolean reaches(Type type, boolean open, Set<Class<?>> seen) {
    if (type instanceof Class<?> plain) {
      return classReaches(plain, open, seen);
    } else if (type instanceof ParameterizedType generic) {
      Class<?> raw = (Class<?>) generic.getRawType();
      boolean inArguments =
          (isContainer(raw) || raw.isRecord())
              && Arrays.stream(generic.getActualTypeArguments())
                  .anyMatch(argument -> reaches(argument, open, seen));
      boolean argumentsTellAll = isContainer(raw) && raw.getName().startsWith("java.");
      return inArguments || (!argumentsTellAll && classReaches(raw, open, seen));
    } else if (type instanceof GenericArrayType array) {
      return reaches(array.getGenericComponentType(), open, seen);
    } else if (type instanceof WildcardType wildcard) {
      return reaches(wildcard.getUpperBounds()[0], open, seen);
    }
    return open;
  }

  private static boolean classReaches(Class<?> type, boolean open, Set<Class<?>> seen) {
    if (isReference(type)) {
      return true;
    } else if (type.isPrimitive() || type.isEnum() || !seen.add(type)) {
      return false;
    } else if (type.isArray()) {
      return reaches(type.getComponentType(), open, seen);
    } else if (type.isRecord()) {
      return Arrays.stream(type.getRecordComponents())
          .map(RecordComponent::getGenericType)
          .anyMatch(component -> reaches(component, open, seen));
    } else if (type.isSealed() && type.isInterface()) {
      return Arrays.stream(type.getPermittedSubclasses())
          .anyMatch(subtype -> reaches(subtype, open, seen));
    }
    return open
        && (isContainer(type)
            || !Modifier.isFinal(type.getModifiers())
            || referenceField(type) != null);
  }

  static boolean isContainer(Class<?> type) {
    return Collection.class.isAssignableFrom(type)
        || Map.class.isAssignableFrom(type)
        || type == Optional.class;
  }
}
