package io.drl.vertx.impl.payload;

import java.io.IOException;
import java.lang.reflect.Array;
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
 * The form of a record or a plain class: a hash of its field names, then each field's value. A node
 * with another version of the class matches the fields by the payload's {@link Schema}. Without
 * one, the hash makes it refuse the message instead of mixing fields up.
 */
final class FieldsForm implements Form {
  /** A field of a plain class that has not arrived keeps what the constructor gave it. */
  private static final Object MISSING = new Object();

  private final Class<?> type;
  private final Constructor<?> constructor;
  private final List<Slot> slots;
  private final int shape;
  final Constants constants;

  /** Whether the class is part of the wire format itself, and so needs no schema. */
  private final boolean fixed;

  /** One field, with the name that error messages call it by. */
  record Slot(Field field, Declared declared, String place) {
    @Nullable Object valueIn(Object owner) {
      try {
        return field.get(owner);
      } catch (IllegalAccessException e) {
        throw new IllegalStateException("Cannot read " + place, e);
      }
    }
  }

  /**
   * Reads a class's structure.
   *
   * @throws NoSuchMethodException if a plain class has no constructor without parameters
   * @throws java.lang.reflect.InaccessibleObjectException if its package is not open to this one
   */
  FieldsForm(Class<?> type, boolean fixed) throws ReflectiveOperationException {
    this.fixed = fixed;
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
    constants = new Constants(type, fields.isEmpty());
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
    String lost = constants.whyLost(value);
    if (lost != null) {
      throw out.refuse(type.getName(), lost);
    }
    if (!fixed) {
      out.describe(this);
    }
    out.open(1 + slots.size());
    out.integer(shape);
    for (int i = 0; i < slots.size(); i++) {
      Slot slot = slots.get(i);
      out.field(slot.valueIn(value), slot, type.isRecord());
    }
    out.close();
  }

  @Override
  public Object read(PayloadReader in, Declared declared) throws IOException {
    int sentShape = in.open().next().int32();
    int[] places = fixed ? null : in.schema.placesIn(this);
    if (places == null && sentShape != shape) {
      throw new UndecodableException(
          type.getName()
              + " has other fields on the sending node. Versions of a class can differ only between nodes that both have wire format 2: upgrade drl-vertx first.");
    }
    @Nullable Object[] values = new Object[slots.size()];
    Arrays.fill(values, MISSING);
    for (int i = 0; i < (places == null ? values.length : places.length); i++) {
      int place = places == null ? i : places[i];
      if (place < 0) {
        in.next().skip();
      } else {
        values[place] = in.next().field(slots.get(place));
      }
    }
    for (int i = 0; type.isRecord() && i < values.length; i++) {
      if (values[i] == MISSING) {
        values[i] = defaultOf(slots.get(i));
      }
    }
    return in.close(make(values));
  }

  List<@Nullable Object> valuesOf(Object value) {
    List<@Nullable Object> values = new ArrayList<>(slots.size());
    slots.forEach(slot -> values.add(slot.valueIn(value)));
    return values;
  }

  /** What {@link #make} takes for a field that a stored state lacks. */
  @Nullable Object absent(Slot slot) {
    if (type.isRecord() && BuiltIns.isReference(slot.field.getType())) {
      throw new IllegalArgumentException(
          slot.place
              + " is missing, and a reference has no default. Declare a new one as Optional<ActorRef<...>>.");
    }
    return type.isRecord() ? defaultOf(slot) : MISSING;
  }

  /** The value of a component that the sender's version of the record lacks. */
  private static @Nullable Object defaultOf(Slot slot) {
    Class<?> type = slot.field.getType();
    if (BuiltIns.isReference(type)) {
      throw new UndecodableException(
          slot.place
              + " is missing on the sending node, and a reference has no default. Declare a new one as Optional<ActorRef<...>>.");
    } else if (type.isPrimitive()) {
      return Array.get(Array.newInstance(type, 1), 0);
    } else if (type.isArray()) {
      return Array.newInstance(type.getComponentType(), 0);
    }
    return ContainerForms.empty(slot.declared);
  }

  /** A new instance, from a record's components or from as many of a class's fields as given. */
  Object make(@Nullable Object... values) {
    Object singleton = constants.singleton();
    if (singleton != null) {
      return singleton;
    }
    try {
      if (type.isRecord()) {
        return constructor.newInstance(values);
      }
      Object made = constructor.newInstance();
      for (int i = 0; i < values.length; i++) {
        if (values[i] != MISSING) {
          slots.get(i).field.set(made, values[i]);
        }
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
