package io.drl.vertx.impl.host;

import io.vertx.core.Vertx;
import java.lang.reflect.Field;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads private fields of Vert.x's objects, which only the class path allows. Stateless. */
final class HiddenFields {
  private HiddenFields() {}

  /** A reader that gives null where the field cannot be read. */
  static Function<Object, @Nullable Object> reader(String className, String name) {
    return reader(className, name, null);
  }

  /** A reader that gives a stand-in where the field cannot be read, or the object lacks it. */
  static Function<Object, @Nullable Object> reader(
      String className, String name, @Nullable Object unknown) {
    try {
      return reader(Class.forName(className, false, Vertx.class.getClassLoader()), name, unknown);
    } catch (ClassNotFoundException absent) {
      return owner -> unknown;
    }
  }

  static Function<Object, @Nullable Object> reader(
      Class<?> type, String name, @Nullable Object unknown) {
    try {
      Field field = type.getDeclaredField(name);
      if (field.trySetAccessible()) {
        return owner -> field.getDeclaringClass().isInstance(owner) ? read(field, owner) : unknown;
      }
    } catch (ReflectiveOperationException anotherVersion) {
      // Each caller has a slower way.
    }
    return owner -> unknown;
  }

  private static @Nullable Object read(Field field, Object hook) {
    try {
      return field.get(hook);
    } catch (IllegalAccessException e) {
      return null;
    }
  }
}
