package io.drl.vertx.impl.payload;

import io.drl.vertx.impl.message.RefRewriter;
import io.vertx.core.shareddata.ClusterSerializable;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Works out the forms that one call of {@code registerMessageType} adds, or refuses the whole call.
 * Owned by the calling thread.
 */
final class Registration {
  private static final String REMEDY =
      " Use a record or a type that can cross, or first give it a codec with"
          + " registerMessageType(type, codec).";

  final Map<Class<?>, Form> forms = new HashMap<>();
  final Set<Class<?>> seen = new HashSet<>();
  private final Class<?> root;
  private final Predicate<Class<?>> registered;
  private final BusCodecs bus;

  Registration(Class<?> root, Predicate<Class<?>> registered, BusCodecs bus) {
    this.root = root;
    this.registered = registered;
    this.bus = bus;
    if (isOpen(root) && !root.isSealed() && !BuiltIns.canFill(root)) {
      throw refuse(
          root,
          "",
          "is not sealed, so its subtypes are unknown. Seal it, or register each subtype.");
    }
    add(Declared.of(root), "");
  }

  private void add(Declared declared, String place) {
    declared.arguments().forEach(argument -> add(argument, place));
    Class<?> type = declared.type();
    if (type.isArray() || !seen.add(type) || registered.test(type) || BuiltIns.canFill(type)) {
      return;
    }
    if (type.isEnum()) {
      forms.put(type, UserForms.ofEnum(type));
      return;
    }
    if (type.isSealed()) {
      for (Class<?> subtype : type.getPermittedSubclasses()) {
        add(Declared.of(subtype), place);
      }
    }
    if (type == Record.class || type == Enum.class || (!type.isRecord() && bus.covers(type))) {
      return;
    }
    if (isPlatform(type) && !ClusterSerializable.class.isAssignableFrom(type)) {
      throw refuse(type, place, "has no form on the network." + REMEDY);
    }
    if (!isOpen(type)) {
      addConcrete(type, place);
    }
  }

  private void addConcrete(Class<?> type, String place) {
    if (!type.isRecord() && BuiltIns.forClass(type) != null) {
      throw refuse(type, place, "would arrive as a standard collection. Declare List, Set or Map.");
    }
    FieldsForm form;
    try {
      form = new FieldsForm(type);
    } catch (ReflectiveOperationException e) {
      throw refuse(type, place, "is no record and has no constructor without parameters." + REMEDY);
    } catch (InaccessibleObjectException e) {
      throw refuse(
          type,
          place,
          "has fields that are closed to drl-vertx ("
              + e.getMessage()
              + "). Open the package, or give it a codec with registerMessageType(type, codec).");
    }
    if (!type.isRecord() && ClusterSerializable.class.isAssignableFrom(type)) {
      forms.put(type, UserForms.ofClusterSerializable(type, form::make));
      return;
    }
    forms.put(type, form);
    for (FieldsForm.Slot slot : form.slots()) {
      if (!type.isRecord() && mentionsReference(slot.declared())) {
        throw refuse(
            type,
            place,
            "is no record, but has a reference in "
                + slot.place()
                + ". "
                + RefRewriter.howToMakeARecord(type));
      }
      add(slot.declared(), slot.place());
    }
  }

  private static boolean mentionsReference(Declared declared) {
    return BuiltIns.isReference(declared.type())
        || declared.arguments().stream().anyMatch(Registration::mentionsReference);
  }

  /** Whether values of the type are always of some other class, which decides their form. */
  private static boolean isOpen(Class<?> type) {
    return Modifier.isAbstract(type.getModifiers())
        && !type.isArray()
        && !type.isPrimitive()
        && !type.isEnum();
  }

  private static boolean isPlatform(Class<?> type) {
    return type.getName().startsWith("java.") || type.getName().startsWith("io.vertx.core.");
  }

  private IllegalArgumentException refuse(Class<?> type, String place, String why) {
    return new IllegalArgumentException(
        root.getTypeName()
            + " cannot cross the network: "
            + (type == root ? "it" : type.getTypeName())
            + (place.isEmpty() ? " " : ", in " + place + ", ")
            + why);
  }
}
