package io.drl.vertx.impl.payload;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The form of a record or a plain class: a hash of its field names, then each field's value. The
 * hash makes a node with another version of the class refuse it, instead of mixing fields up.
 */
final class FieldsForm implements Form {
  private final Class<?> type;
  private final Constructor<?> constructor;
  private final List<Slot> slots;
  private final int shape;

  /** One field, with the name that error messages call it by. */
  record Slot(Field field, Declared declared, String place) {}

  /**
   * Reads a class's structure.
   *
   * @throws NoSuchMethodException if a plain class has no constructor without parameters
   * @throws java.lang.reflect.InaccessibleObjectException if its package is not open to this one
   */
  FieldsForm(Class<?> type) throws ReflectiveOperationException {
    this.type = type;
    List<Field> fields = type.isRecord() ? componentsOf(type) : fieldsOf(type);
    constructor =
        type.isRecord()
            ? type.getDeclaredConstructor(
                fields.stream().map(Field::getType).toArray(Class<?>[]::new))
            : type.getDeclaredConstructor();
    constructor.setAccessible(true);
    fields.forEach(field -> field.setAccessible(true));
    slots =
        fields.stream()
            .map(
                field ->
                    new Slot(
                        field,
                        Declared.of(field.getGenericType()),
                        type.getName() + "." + field.getName()))
            .toList();
    int hash = fields.stream().map(Field::getName).toList().hashCode();
    shape = (hash ^ (hash >>> 16)) & 0xffff;
  }

  @Override
  public Class<?> type() {
    return type;
  }

  List<Slot> slots() {
    return slots;
  }

  @Override
  public void write(PayloadWriter out, Object value, Declared declared) throws IOException {
    out.open(1 + slots.size());
    out.integer(shape);
    for (int i = 0; i < slots.size(); i++) {
      Slot slot = slots.get(i);
      try {
        out.field(slot.field.get(value), slot, type.isRecord());
      } catch (IllegalAccessException e) {
        throw new IllegalStateException("Cannot read " + slot.place, e);
      }
    }
    out.close();
  }

  @Override
  public Object read(PayloadReader in, Declared declared) throws IOException {
    if (in.open().next().int32() != shape) {
      throw new UndecodableException(
          type.getName()
              + " has other fields on the sending node. Run the same version of it on every node,"
              + " or register a MessageCodec that reads both.");
    }
    @Nullable Object[] values = new Object[slots.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.next().value(slots.get(i).declared);
    }
    return in.close(make(values));
  }

  /** A new instance, from a record's components or from as many of a class's fields as given. */
  Object make(@Nullable Object... values) {
    try {
      if (type.isRecord()) {
        return constructor.newInstance(values);
      }
      Object made = constructor.newInstance();
      for (int i = 0; i < values.length; i++) {
        slots.get(i).field.set(made, values[i]);
      }
      return made;
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
      throw new UndecodableException(
          type.getName() + " could not be made from the values that arrived: " + cause, cause);
    }
  }

  private static List<Field> componentsOf(Class<?> type) throws NoSuchFieldException {
    List<Field> fields = new ArrayList<>();
    for (RecordComponent component : type.getRecordComponents()) {
      fields.add(type.getDeclaredField(component.getName()));
    }
    return fields;
  }

  /** Sorted within each class, because reflection promises no order. */
  private static List<Field> fieldsOf(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      Arrays.stream(each.getDeclaredFields())
          .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
          .sorted(Comparator.comparing(Field::getName))
          .forEach(fields::add);
    }
    return fields;
  }
}
