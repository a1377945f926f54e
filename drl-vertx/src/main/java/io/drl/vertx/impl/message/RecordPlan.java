package io.drl.vertx.impl.message;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rebuilds a record through its canonical constructor. Immutable once in use. */
final class RecordPlan implements Plan {
  private static final MethodType OBJECT_TO_OBJECT = MethodType.genericMethodType(1);

  private final Class<?> type;
  private final RecordComponent[] components;
  private final boolean[] mayHold;
  private final MethodHandle[] getters;

  /** Null if the record's module keeps it closed. */
  private final @Nullable MethodHandle constructor;

  /** The places of the components that may hold references. */
  private final int[] holders;

  /**
   * Copies a record around new values for its one or two holders, with no array and no boxing. Null
   * if it has more.
   */
  private final @Nullable MethodHandle copier;

  RecordPlan(Class<?> type) {
    this.type = type;
    components = type.getRecordComponents();
    mayHold = new boolean[components.length];
    getters = new MethodHandle[components.length];
    MethodHandle canonical;
    MethodHandle direct = null;
    try {
      MethodHandles.Lookup lookup = MethodHandles.publicLookup();
      for (int i = 0; i < components.length; i++) {
        mayHold[i] = DeclaredTypes.mayHold(components[i].getGenericType());
        getters[i] = lookup.unreflect(opened(components[i].getAccessor())).asType(OBJECT_TO_OBJECT);
      }
      Class<?>[] parameters =
          Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
      MethodHandle make =
          lookup
              .unreflectConstructor(opened(type.getDeclaredConstructor(parameters)))
              .asFixedArity();
      direct = copierOf(make, lookup);
      canonical =
          make.asSpreader(Object[].class, components.length)
              .asType(MethodType.methodType(Object.class, Object[].class));
    } catch (ReflectiveOperationException closed) {
      canonical = null;
    }
    constructor = canonical;
    holders = IntStream.range(0, mayHold.length).filter(i -> mayHold[i]).toArray();
    copier = direct;
  }

  /** Takes the old record, and the values of the first and the second holder. */
  private @Nullable MethodHandle copierOf(MethodHandle make, MethodHandles.Lookup lookup)
      throws IllegalAccessException {
    MethodHandle copy = make;
    int[] sources = new int[components.length];
    int holder = 0;
    for (int i = 0; i < components.length; i++) {
      if (mayHold[i]) {
        sources[i] = ++holder;
      } else {
        copy =
            MethodHandles.filterArguments(
                copy, i, lookup.unreflect(opened(components[i].getAccessor())));
      }
    }
    return holder == 0 || holder > 2
        ? null
        : MethodHandles.permuteArguments(
            copy.asType(MethodType.genericMethodType(components.length)),
            MethodType.genericMethodType(3),
            sources);
  }

  @Override
  public Object rewrite(Object record, RefRewriter rewriter) {
    if (constructor == null) {
      rewriter.unreadable(
          "%s may hold references but cannot be read. Add 'opens %s to io.drl.vertx;' to module %s."
              .formatted(type.getName(), type.getPackageName(), type.getModule().getName()));
      return record;
    }
    return copier != null
        ? rewriteFew(record, rewriter, copier)
        : rewriteMany(record, rewriter, constructor);
  }

  @Override
  public @Nullable Object soleHolder(Object record) {
    return holders.length == 1 && constructor != null ? read(record, holders[0]) : null;
  }

  @Override
  public Object withSoleHolder(Object record, Object replacement) {
    return copyFew(record, replacement, null, Objects.requireNonNull(copier));
  }

  private Object rewriteFew(Object record, RefRewriter rewriter, MethodHandle copy) {
    RecordComponent outer = rewriter.component;
    rewriter.component = components[holders[0]];
    Object first = read(record, holders[0]);
    Object newFirst = rewriter.rewriteNullable(first);
    Object second = null;
    Object newSecond = null;
    if (holders.length == 2) {
      rewriter.component = components[holders[1]];
      second = read(record, holders[1]);
      newSecond = rewriter.rewriteNullable(second);
    }
    rewriter.component = outer;
    return newFirst == first && newSecond == second
        ? record
        : copyFew(record, newFirst, newSecond, copy);
  }

  private Object copyFew(
      Object record, @Nullable Object first, @Nullable Object second, MethodHandle copy) {
    try {
      return copy.invokeExact(record, first, second);
    } catch (Throwable e) {
      throw cannotRebuild(e);
    }
  }

  private Object rewriteMany(Object record, RefRewriter rewriter, MethodHandle canonical) {
    RecordComponent outer = rewriter.component;
    @Nullable Object[] values = new Object[getters.length];
    boolean changed = false;
    for (int i = 0; i < values.length; i++) {
      if (mayHold[i]) {
        rewriter.component = components[i];
        Object value = read(record, i);
        values[i] = rewriter.rewriteNullable(value);
        changed |= values[i] != value;
      }
    }
    rewriter.component = outer;
    return changed ? copy(record, values, canonical) : record;
  }

  private Object copy(Object record, @Nullable Object[] values, MethodHandle canonical) {
    for (int i = 0; i < values.length; i++) {
      if (!mayHold[i]) {
        values[i] = read(record, i);
      }
    }
    try {
      return canonical.invokeExact(values);
    } catch (Throwable e) {
      throw cannotRebuild(e);
    }
  }

  private IllegalArgumentException cannotRebuild(Throwable e) {
    return new IllegalArgumentException(
        ("Cannot rebuild %s around the receiver's references: %s. Its constructor must take"
                + " references without using them, and collections as List, Set or Map.")
            .formatted(type.getName(), e),
        e);
  }

  private @Nullable Object read(Object record, int index) {
    try {
      return getters[index].invokeExact(record);
    } catch (Throwable e) {
      throw new IllegalArgumentException(
          "Cannot read field '%s' of %s".formatted(components[index].getName(), type.getName()), e);
    }
  }

  private static <T extends AccessibleObject> T opened(T member) throws IllegalAccessException {
    if (!member.trySetAccessible()) {
      throw new IllegalAccessException(member.toString());
    }
    return member;
  }
}
