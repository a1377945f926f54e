package io.drl.vertx.impl.payload;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The instances of one class that static fields hold, and that code may compare by identity.
 * Thread-safe.
 */
final class Constants {
  private final Class<?> type;
  private final boolean stateless;

  /**
   * Whether callers cannot make instances, not even by a factory method, and each equals only
   * itself.
   */
  private final boolean unique;

  private final List<Field> holders;

  Constants(Class<?> type, boolean stateless) {
    this.type = type;
    this.stateless = stateless;
    unique =
        Arrays.stream(type.getDeclaredConstructors())
                .allMatch(made -> made.isSynthetic() || Modifier.isPrivate(made.getModifiers()))
            && Arrays.stream(type.getMethods())
                .anyMatch(
                    method ->
                        method.getName().equals("equals")
                            && method.getDeclaringClass() == Object.class)
            && Arrays.stream(type.getDeclaredMethods())
                .noneMatch(
                    method ->
                        method.getReturnType() == type
                            && method.getParameterCount() > 0
                            && Modifier.isStatic(method.getModifiers()));
    holders =
        !stateless && !unique
            ? List.of()
            : Stream.of(
                    Stream.of(type, type.getDeclaringClass()),
                    Stream.of(type.getInterfaces()),
                    Stream.of(type.getDeclaredClasses()))
                .<Class<?>>flatMap(each -> each)
                .filter(Objects::nonNull)
                .distinct()
                .flatMap(each -> Stream.of(each.getDeclaredFields()))
                .filter(
                    field ->
                        Modifier.isStatic(field.getModifiers())
                            && field.getType() != Object.class
                            && field.getType().isAssignableFrom(type)
                            && field.trySetAccessible())
                .toList();
  }

  /** The one constant of a class without fields, as which each of its values arrives. */
  @Nullable Object singleton() {
    Object sole = null;
    for (int i = 0; stateless && i < holders.size(); i++) {
      Object held = valueOf(holders.get(i));
      if (held != null
          && held.getClass() == type
          && held != sole
          && Modifier.isFinal(holders.get(i).getModifiers())) {
        if (sole != null) {
          return null;
        }
        sole = held;
      }
    }
    return sole;
  }

  /** Why a copy of a value would not do for it, or null if one would. */
  @Nullable String whyLost(Object value) {
    for (int i = 0; unique && i < holders.size(); i++) {
      if (valueOf(holders.get(i)) == value && value != singleton()) {
        return "it is the singleton '%s', and a copy would not be equal to it. Make it an enum constant or a record."
            .formatted(holders.get(i).getName());
      }
    }
    return null;
  }

  private static @Nullable Object valueOf(Field holder) {
    try {
      return holder.get(null);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("Cannot read " + holder, e);
    }
  }
}
