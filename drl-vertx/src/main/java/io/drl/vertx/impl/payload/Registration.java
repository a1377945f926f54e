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
import org.jspecify.annotations.Nullable;

/**
 * Works out the forms that one call of {@code registerMessageType} adds, or refuses the whole call.
 * Owned by the calling thread.
 */
final class Registration {
  private static final String REMEDY =
      " Use a record or a type that can cross, or first give it a codec with"
          + " registerMessageType(type, codec).";

  private static final String AS_THROWABLE =
      "would arrive as a RemoteFailureException. Declare Throwable, which needs no registration, or give it a codec with registerMessageType(type, codec).";

  final Map<Class<?>, Form> forms = new HashMap<>();
  final Set<Class<?>> seen = new HashSet<>();

  /** Subtypes, and messages of references, that were left out. Each has the reason. */
  final Map<Class<?>, String> local = new HashMap<>();

  private final boolean fixed;
  private final Class<?> root;
  private final Predicate<Class<?>> registered;
  private final BusCodecs bus;

  Registration(Class<?> root, boolean fixed, Predicate<Class<?>> registered, BusCodecs bus) {
    this.root = root;
    this.fixed = fixed;
    this.registered = registered;
    this.bus = bus;
    try {
      if (isOpen(root) && !root.isSealed() && !BuiltIns.canFill(root)) {
        throw refuse(
            root,
            "",
            "is not sealed, so its subtypes are unknown. Seal it, or register each subtype.");
      }
      add(Declared.of(root), "");
    } catch (Refusal refusal) {
      throw new IllegalArgumentException(
          root.getTypeName() + " cannot cross the network: " + refusal.getMessage());
    }
  }

  private static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Refusal(String why) {
      super(why, null, false, false);
    }
  }

  private void add(Declared declared, String place) {
    Class<?> type = declared.type();
    for (Declared argument : declared.arguments()) {
      if (BuiltIns.isReference(type)) {
        addIfItCrosses(argument, place); // a reference can cross though its messages cannot
      } else {
        add(argument, place);
      }
    }
    if (local.containsKey(type)) {
      throw new Refusal(local.get(type));
    }
    if (type.isArray()
        || !seen.add(type)
        || registered.test(type)
        || BuiltIns.canFill(type)
        || type == Void.class) {
      return;
    }
    if (type.isEnum()) {
      forms.put(type, UserForms.ofEnum(type));
      return;
    }
    if (type.isSealed()) {
      addSubtypes(type, place);
    }
    if (type == Record.class || type == Enum.class || (!type.isRecord() && bus.covers(type))) {
      return;
    }
    if (isPlatform(type) && !ClusterSerializable.class.isAssignableFrom(type)) {
      throw refuse(
          type,
          place,
          Throwable.class.isAssignableFrom(type)
              ? AS_THROWABLE
              : "has no form on the network." + REMEDY);
    }
    if (!isOpen(type)) {
      addConcrete(type, place);
    }
  }

  /** Refuses a sealed type only if no value of it can cross. */
  private void addSubtypes(Class<?> type, String place) {
    Refusal last = null;
    boolean someCross = !isOpen(type);
    for (Class<?> subtype : type.getPermittedSubclasses()) {
      Refusal refusal = addIfItCrosses(Declared.of(subtype), place);
      someCross |= refusal == null;
      last = refusal;
    }
    if (!someCross && last != null) {
      throw last;
    }
  }

  /** Adds all of a type, or none of it, and then returns why not. */
  private @Nullable Refusal addIfItCrosses(Declared declared, String place) {
    Set<Class<?>> before = Set.copyOf(seen);
    try {
      add(declared, place);
      return null;
    } catch (Refusal refusal) {
      seen.retainAll(before);
      forms.keySet().retainAll(before);
      if (declared.arguments().isEmpty()) {
        local.put(declared.type(), String.valueOf(refusal.getMessage()));
      }
      return refusal;
    }
  }

  private void addConcrete(Class<?> type, String place) {
    if (!type.isRecord() && BuiltIns.forClass(type) != null) {
      throw refuse(type, place, "would arrive as a standard collection. Declare List, Set or Map.");
    }
    FieldsForm form;
    boolean thrown = Throwable.class.isAssignableFrom(type);
    try {
      form = new FieldsForm(type, fixed);
    } catch (ReflectiveOperationException e) {
      throw refuse(
          type,
          place,
          thrown
              ? AS_THROWABLE
              : "is no record and has no constructor without parameters." + REMEDY);
    } catch (InaccessibleObjectException e) {
      throw refuse(
          type,
          place,
          thrown
              ? AS_THROWABLE
              : "has fields that are closed to drl-vertx ("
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

  private Refusal refuse(Class<?> type, String place, String why) {
    return new Refusal(
        (type == root ? "it" : type.getTypeName())
            + (place.isEmpty() ? " " : ", in " + place + ", ")
            + why);
  }
}
