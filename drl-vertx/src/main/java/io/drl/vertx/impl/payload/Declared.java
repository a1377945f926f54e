package io.drl.vertx.impl.payload;

import java.lang.invoke.MethodType;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * What the source code says about one place in a message. Immutable.
 *
 * @param type the erased type, boxed if it is primitive
 * @param exact whether the type alone tells the value's form, so that the payload need not
 * @param arguments the type arguments, or the element type of an array
 */
record Declared(Class<?> type, boolean exact, List<Declared> arguments) {
  static final Declared ANY = new Declared(Object.class, false, List.of());

  static Declared of(Type type) {
    if (type instanceof ParameterizedType generic) {
      Declared raw = of(generic.getRawType());
      return new Declared(
          raw.type,
          raw.exact,
          Arrays.stream(generic.getActualTypeArguments()).map(Declared::of).toList());
    }
    if (type instanceof GenericArrayType array) {
      Declared element = of(array.getGenericComponentType());
      return new Declared(element.type.arrayType(), false, List.of(element));
    }
    if (type instanceof WildcardType wildcard) {
      return of(wildcard.getUpperBounds()[0]);
    }
    if (type instanceof TypeVariable<?> variable) {
      // Without its arguments, which may name the variable again.
      Type bound = variable.getBounds()[0];
      return of(bound instanceof ParameterizedType generic ? generic.getRawType() : bound);
    }
    Class<?> plain = MethodType.methodType((Class<?>) type).wrap().returnType();
    if (plain.isArray() && !plain.getComponentType().isPrimitive()) {
      return new Declared(plain, false, List.of(of(plain.getComponentType())));
    }
    return new Declared(
        plain, plain.isRecord() || plain.isEnum() || BuiltIns.isExact(plain), List.of());
  }

  /**
   * The type as text, to compare across nodes. A primitive is its box, and an Rx reference a plain
   * one.
   */
  String signature() {
    if (type.isArray() && !arguments.isEmpty()) {
      return arguments.get(0).signature() + "[]";
    }
    String name =
        BuiltIns.isReference(type)
            ? "ActorRef"
            : type.getTypeName().replaceFirst("^java\\.(lang|util)\\.", "");
    return arguments.isEmpty()
        ? name
        : arguments.stream()
            .map(Declared::signature)
            .collect(Collectors.joining(",", name + "<", ">"));
  }

  /** One type argument, if the declaration has as many as the value's class. */
  Declared argument(int index, int of) {
    return arguments.size() == of ? arguments.get(index) : ANY;
  }
}
