package io.drl.vertx.impl.message;

import io.drl.vertx.ActorRef;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Catches a reference that reached a new verticle's fields by capture. It only makes the error
 * early: a reference that it misses still throws when the wrong actor uses it. Immutable.
 */
public final class FieldCheck {
  /** How many elements to look at in one field, which may lead to a large shared cache. */
  private static final int MOST_ELEMENTS = 256;

  private final Class<?> type;
  private final List<Field> fields;

  /** Looks at the fields of a class and of its superclasses below {@code base}. */
  public FieldCheck(Class<?> type, Class<?> base) {
    this.type = type;
    fields =
        DeclaredTypes.instanceFields(type, base).stream()
            .filter(field -> DeclaredTypes.mayHold(field.getGenericType()))
            .filter(Field::trySetAccessible)
            .toList();
  }

  /** Throws if a field leads to a reference for which {@code foreign} is true. */
  public void check(Object verticle, Predicate<ActorRef<?>> foreign) {
    for (int i = 0; i < fields.size(); i++) {
      Field field = fields.get(i);
      try {
        Object value = field.get(verticle);
        if (value != null && !RefRewriter.isOpaque(value)) {
          new Search(field, foreign).rewrite(value);
        }
      } catch (IllegalAccessException
          | RefRewriter.TooDeep
          | ConcurrentModificationException
          | IndexOutOfBoundsException e) {
        // A verticle's state, unlike a message, may be cyclic or shared with other threads.
      }
    }
  }

  private final class Search extends RefRewriter {
    private final Field field;
    private final Predicate<ActorRef<?>> foreign;
    private int elementsLeft = MOST_ELEMENTS;

    Search(Field field, Predicate<ActorRef<?>> foreign) {
      this.field = field;
      this.foreign = foreign;
    }

    @Override
    protected ActorRef<?> replace(ActorRef<?> ref) {
      if (foreign.test(ref)) {
        throw new IllegalArgumentException(
            ("Field '%s' of the new %s holds a reference that belongs to another actor. Pass it as"
                    + " the spawn argument, as in spawn(Child::new, ref), or in a message.")
                .formatted(field.getName(), type.getName()));
      }
      return ref;
    }

    @Override
    protected boolean enters(Object container) {
      int size;
      if (container instanceof Object[] array) {
        size = array.length;
      } else if (!container.getClass().getName().startsWith("java.")) {
        return false; // it may be remote or lazy
      } else {
        size = container instanceof Map<?, ?> map ? map.size() : ((Collection<?>) container).size();
      }
      if (size > elementsLeft) {
        return false;
      }
      elementsLeft -= size;
      return true;
    }

    @Override
    protected void unreadable(String why) {}
  }
}
