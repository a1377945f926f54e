package io.drl.vertx.impl.payload;

import com.fasterxml.jackson.core.JsonGenerator;
import io.drl.vertx.ActorRef;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.impl.message.CollectionSubclasses;
import io.drl.vertx.impl.message.KeyedRef;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Writes one message as CBOR. Owned by the sending thread. */
final class PayloadWriter {
  /** After so many values, the whole message is measured, in case its parts are shared. */
  private static final int MANY_VALUES = 20_000;

  private final JsonGenerator cbor;
  private final MessageTypes types;
  private final ToIntFunction<ActorRef<?>> index;
  private final List<String> names = new ArrayList<>();
  private final int format;
  private final List<FieldsForm> described = new ArrayList<>(2);
  private Map<Integer, String> repeated = Map.of();
  private int depth;
  private int values;
  private @Nullable Object message;
  private @Nullable String place;

  /** The outermost field of a plain class that is being written; no reference may be below it. */
  private @Nullable String plainField;

  PayloadWriter(
      JsonGenerator cbor, MessageTypes types, ToIntFunction<ActorRef<?>> index, int format) {
    this.format = format;
    this.cbor = cbor;
    this.types = types;
    this.index = index;
  }

  /** Writes any value, after its type unless the declaration tells that. */
  void value(@Nullable Object value, Declared declared) throws IOException {
    if (value == null) {
      cbor.writeNull();
      return;
    }
    if (++depth > Payloads.MAX_DEPTH) {
      throw refuse(
          value.getClass().getTypeName(),
          "it is nested more than "
              + Payloads.MAX_DEPTH
              + " deep, or contains itself. Flatten it.");
    }
    if (depth == 1) {
      message = value;
    }
    if (++values == MANY_VALUES) {
      new Expansion(types).requireRoom(Objects.requireNonNull(message));
    }
    MessageTypes.Entry entry = types.forValue(value);
    if (entry == null) {
      throw unregistered(value.getClass());
    }
    checkFit(value, entry.form(), declared);
    if (entry.form() == BuiltIns.THROWABLE.form()
        && !Throwable.class.isAssignableFrom(declared.type())
        && types.whyLocal(value.getClass()) != null) {
      throw unregistered(value.getClass()); // its receiver expects the sealed type
    }
    if (entry.name() == null && (value instanceof Collection || value instanceof Map)) {
      checkOnlyElements(value.getClass());
    }
    if (declared.exact()) {
      entry.form().write(this, value, declared);
    } else {
      open(2);
      if (entry.name() == null) {
        integer(entry.number());
      } else {
        name(entry.name());
      }
      entry.form().write(this, value, declared);
      close();
    }
    depth--;
  }

  void field(@Nullable Object value, FieldsForm.Slot slot, boolean ofRecord) throws IOException {
    String outerPlace = place;
    String outerPlain = plainField;
    place = slot.place();
    if (!ofRecord && plainField == null) {
      plainField = place;
    }
    value(value, slot.declared());
    place = outerPlace;
    plainField = outerPlain;
  }

  /** Notes a class for the trailer. */
  void describe(FieldsForm form) {
    if (format > 1 && !described.contains(form)) {
      described.add(form);
    }
  }

  /** The payload with the trailer that describes what has been written. */
  Payload finish(byte[] bytes, Schemas schemas) {
    return described.isEmpty()
        ? new Payload(bytes)
        : new Payload(bytes, schemas.trailer(described, repeated));
  }

  void requireFormatTwo(Object value) {
    if (format == 1) {
      throw refuse(
          value.getClass().getTypeName(),
          "the receiving node has only wire format 1, which has no form for it. Upgrade drl-vertx there.");
    }
  }

  void reference(ActorRef<?> reference) throws IOException {
    if (plainField != null) {
      throw refuse(
          "A reference", "it is inside " + plainField + ", whose class is no record. Make it one.");
    }
    if (!(reference instanceof KeyedRef keyed)) {
      integer(index.applyAsInt(reference));
    } else if (format < ShardMessage.FIRST_FORMAT) {
      throw refuse(
          "A key reference",
          "the receiving node runs a release before 0.3.0, with wire format "
              + format
              + ", which has no key references and hosts no keyed type. Upgrade drl-vertx there.");
    } else {
      open(2);
      text(keyed.type());
      text(keyed.key());
      close();
    }
  }

  /** Refuses an element that would arrive as something that its array cannot hold. */
  void checkElement(@Nullable Object element, Class<?> component) {
    MessageTypes.Entry entry = element == null ? null : types.forValue(element);
    if (element != null && entry != null) {
      checkFit(element, entry.form(), Declared.of(component));
    }
  }

  /** Names a class, as its number of array dimensions and the name of what is left. */
  void className(Class<?> type) throws IOException {
    int dimensions = 0;
    Class<?> base = type;
    for (; base.isArray() && !base.getComponentType().isPrimitive(); dimensions++) {
      base = base.getComponentType();
    }
    if (!types.knows(base)) {
      throw unregistered(base);
    }
    open(2);
    integer(dimensions);
    name(base.getName());
    close();
  }

  void open(int items) throws IOException {
    cbor.writeStartArray(null, items);
  }

  void close() throws IOException {
    cbor.writeEndArray();
  }

  void bool(boolean value) throws IOException {
    cbor.writeBoolean(value);
  }

  void integer(long value) throws IOException {
    cbor.writeNumber(value);
  }

  void real(double value) throws IOException {
    cbor.writeNumber(value);
  }

  void text(String value) throws IOException {
    cbor.writeString(value);
  }

  void bytes(byte[] value) throws IOException {
    cbor.writeBinary(value);
  }

  IllegalArgumentException refuse(String what, String why) {
    return new IllegalArgumentException(
        what + (place == null ? "" : ", in " + place + ",") + " cannot cross the network: " + why);
  }

  /** A name is spelled out once, and after that is -1 for the first name, -2 for the second... */
  private void name(String name) throws IOException {
    int known = names.indexOf(name);
    if (known < 0) {
      names.add(name);
      text(name);
    } else {
      if (repeated.isEmpty()) {
        repeated = new TreeMap<>();
      }
      repeated.put(-1 - known, name);
      integer(-1L - known);
    }
  }

  private void checkFit(Object value, Form form, Declared declared) {
    Class<?> wanted = declared.type();
    boolean arrivesAsSent = form.type() == Object.class || form.type() == Object[].class;
    if (!wanted.isInstance(value) || !(arrivesAsSent || wanted.isAssignableFrom(form.type()))) {
      throw refuse(
          value.getClass().getTypeName(),
          "it would arrive as "
              + form.type().getTypeName()
              + ", which is no "
              + wanted.getTypeName()
              + ". Declare a type that fits, such as "
              + (value instanceof Throwable ? "Throwable." : "List, Set or Map."));
    }
  }

  private void checkOnlyElements(Class<?> container) {
    Field state = CollectionSubclasses.ownState(container);
    if (state != null) {
      throw refuse(
          container.getTypeName(),
          "it would arrive as a standard collection, without its field '"
              + state.getName()
              + "'. Send a record with that field and a plain List, Set or Map.");
    }
  }

  private IllegalArgumentException unregistered(Class<?> type) {
    String why = types.whyLocal(type);
    return refuse(
        type.getTypeName(),
        why != null
            ? why
            : "it is not registered. Call ActorSystem.registerMessageType for it on every node.");
  }
}
