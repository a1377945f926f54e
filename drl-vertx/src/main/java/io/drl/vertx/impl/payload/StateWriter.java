package io.drl.vertx.impl.payload;

import com.fasterxml.jackson.core.JsonGenerator;
import io.drl.vertx.ActorRef;
import io.drl.vertx.impl.message.KeyedRef;
import io.drl.vertx.impl.message.Ordering;
import io.drl.vertx.impl.message.RxRefs;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.lang.reflect.Array;
import java.time.Instant;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Writes one state as JSON, by its declarations. Owned by the calling thread. */
final class StateWriter {

  private final JsonGenerator json;
  private int depth;

  StateWriter(JsonGenerator json) {
    this.json = json;
  }

  void value(@Nullable Object value, Declared declared, String place) throws IOException {
    if (value == null) {
      json.writeNull();
      return;
    } else if (++depth > Payloads.MAX_DEPTH) {
      throw StateTypes.refusal(
          place,
          value.getClass(),
          "It is nested more than " + Payloads.MAX_DEPTH + " deep, or contains itself.");
    }
    Class<?> type = declared.type();
    if (!type.isInstance(value)) {
      throw StateTypes.refusal(
          place, value.getClass(), "It is declared as " + type.getTypeName() + ".");
    } else if (BuiltIns.isReference(type)) {
      reference(value, place);
    } else if (type == Object.class || type == JsonObject.class || type == JsonArray.class) {
      plain(value, place, type != Object.class);
    } else if (StateTypes.isValue(type)) {
      scalar(value);
    } else if (StateTypes.isContainer(type)) {
      container(value, declared, place);
    } else {
      fields(value, declared, place);
    }
    depth--;
  }

  private void scalar(Object value) throws IOException {
    if (value instanceof Boolean flag) {
      json.writeBoolean(flag);
    } else if (value instanceof byte[] bytes) {
      json.writeBinary(bytes);
    } else if (value instanceof Buffer buffer) {
      json.writeBinary(buffer.getBytes());
    } else if (value instanceof Number number && isFinite(number)) {
      json.writeNumber(number.toString());
    } else {
      json.writeString(text(value));
    }
  }

  private static boolean isFinite(Number number) {
    return !(number instanceof Double || number instanceof Float)
        || Double.isFinite(number.doubleValue());
  }

  private static String text(Object value) {
    return value instanceof Enum<?> constant ? constant.name() : value.toString();
  }

  private void reference(Object value, String place) throws IOException {
    if (!((value instanceof ActorRef ? value : RxRefs.unwrap(value)) instanceof KeyedRef keyed)) {
      throw StateTypes.refusal(
          place,
          ActorRef.class,
          "It refers to one actor, which would not survive a crash. Store a reference from keyRef().");
    }
    json.writeStartObject();
    json.writeStringField("type", keyed.type());
    json.writeStringField("key", keyed.key());
    json.writeEndObject();
  }

  /**
   * A value whose declaration does not say what it is, so that it must come back as it is by
   * itself.
   *
   * @param inJson whether it is within a Vert.x JSON value, whose getters convert
   */
  private void plain(Object value, String place, boolean inJson) throws IOException {
    if (inJson && (value instanceof JsonObject || value instanceof Map)) {
      json.writeStartObject();
      for (Map.Entry<?, ?> member :
          (value instanceof JsonObject object ? object.getMap() : (Map<?, ?>) value).entrySet()) {
        json.writeFieldName(String.valueOf(member.getKey()));
        member(member.getValue(), place);
      }
      json.writeEndObject();
    } else if (inJson && (value instanceof JsonArray || value instanceof List)) {
      json.writeStartArray();
      for (Object element : value instanceof JsonArray array ? array.getList() : (List<?>) value) {
        member(element, place);
      }
      json.writeEndArray();
    } else if (inJson && (value instanceof byte[] || value instanceof Buffer)) {
      json.writeString(JsonArray.of(value).getString(0));
    } else if (value instanceof String
        || value instanceof Boolean
        || value instanceof Integer
        || (inJson
            && (value instanceof Number || value instanceof Enum || value instanceof Instant))) {
      scalar(value);
    } else if (inJson && value instanceof CharSequence) {
      json.writeString(value.toString());
    } else {
      throw StateTypes.refusal(
          place,
          value.getClass(),
          "Its type is not declared, so it would come back as another. Declare it in a record or a sealed type.");
    }
  }

  private void member(@Nullable Object value, String place) throws IOException {
    if (value == null) {
      json.writeNull();
    } else if (++depth > Payloads.MAX_DEPTH) {
      throw StateTypes.refusal(
          place,
          JsonObject.class,
          "It is nested more than " + Payloads.MAX_DEPTH + " deep, or contains itself.");
    } else {
      plain(value, place, true);
      depth--;
    }
  }

  private void container(Object value, Declared declared, String place) throws IOException {
    String lost = whyLost(value, declared.type());
    if (lost != null) {
      throw StateTypes.refusal(place, value.getClass(), "I" + lost.substring(1));
    } else if (value instanceof Optional<?> optional) {
      if (optional.orElse(null) instanceof Optional) {
        throw StateTypes.refusal(place, Optional.class, "It holds another Optional.");
      }
      value(optional.orElse(null), declared.argument(0, 1), place);
    } else if (value instanceof Map<?, ?> map) {
      entries(map, declared.argument(0, 2), declared.argument(1, 2), place);
    } else {
      Object elements = value instanceof Collection<?> collection ? collection.toArray() : value;
      Declared element = StateTypes.elementOf(declared);
      json.writeStartArray();
      for (int i = 0; i < Array.getLength(elements); i++) {
        value(Array.get(elements, i), element, place);
      }
      json.writeEndArray();
    }
  }

  /** Why the declared type would not come back with the behaviour of the value, or null. */
  private static @Nullable String whyLost(Object value, Class<?> declared) {
    if (declared == Queue.class && Ordering.isPriorityQueue(value)) {
      return "it would come back as a plain queue. Declare a PriorityQueue.";
    } else if ((declared == Queue.class || declared == Deque.class)
        && ((Collection<?>) value).stream().anyMatch(Objects::isNull)) {
      return "it holds null, as the queue that comes back cannot. Declare a List.";
    }
    return Ordering.whyLost(value);
  }

  private void entries(Map<?, ?> map, Declared keys, Declared values, String place)
      throws IOException {
    if (StateTypes.isName(keys.type()) && map.keySet().stream().allMatch(keys.type()::isInstance)) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(text(entry.getKey()));
        value(entry.getValue(), values, place);
      }
      json.writeEndObject();
      return;
    }
    json.writeStartArray();
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      json.writeStartArray();
      value(entry.getKey(), keys, place);
      value(entry.getValue(), values, place);
      json.writeEndArray();
    }
    json.writeEndArray();
  }

  private void fields(Object value, Declared declared, String place) throws IOException {
    Class<?> type =
        value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass();
    if (type != declared.type() && !StateTypes.choicesOf(declared.type()).contains(type)) {
      throw StateTypes.refusal(
          place,
          type,
          "It would come back as " + declared.type().getTypeName() + ". Seal that type.");
    }
    json.writeStartObject();
    if (StateTypes.isChoice(declared.type())) {
      json.writeStringField(StateJson.CLASS, type.getSimpleName());
    }
    if (type.isEnum()) {
      json.writeStringField("name", text(value));
    } else {
      String lost = StateTypes.fieldsOf(type).constants.whyLost(value);
      if (lost != null) {
        throw StateTypes.refusal(place, type, "I" + lost.substring(1));
      }
      Declared owner = StateTypes.asSubtype(declared, type);
      for (FieldsForm.Slot slot : StateTypes.fieldsOf(type).slots()) {
        json.writeFieldName(slot.field().getName());
        value(slot.valueIn(value), StateTypes.declarationOf(slot, owner), slot.place());
      }
    }
    json.writeEndObject();
  }
}
