package io.drl.vertx.impl.payload;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.drl.vertx.ActorRef;
import io.drl.vertx.impl.message.RxRefs;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.lang.reflect.Array;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes one state from its JSON, by the declarations. Owned by the calling thread. */
final class StateReader {

  private final BiFunction<String, String, ActorRef<?>> keyRefs;

  /** A number as it was written, so that its declared type decides how to read it. */
  private record Digits(String text) {}

  /** Names the innermost place that could not be read. */
  private static final class Unreadable extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    Unreadable(String message, Throwable cause) {
      super(message, cause);
    }
  }

  StateReader(BiFunction<String, String, ActorRef<?>> keyRefs) {
    this.keyRefs = keyRefs;
  }

  /** The value at the parser's token, as maps, lists, texts, booleans and {@link Digits}. */
  static @Nullable Object tree(JsonParser json) throws IOException {
    JsonToken token = json.currentToken();
    if (token == JsonToken.START_OBJECT) {
      Map<String, @Nullable Object> members = new LinkedHashMap<>();
      for (String name; (name = json.nextFieldName()) != null; ) {
        json.nextToken();
        members.put(name, tree(json));
      }
      return members;
    } else if (token == JsonToken.START_ARRAY) {
      List<@Nullable Object> elements = new ArrayList<>();
      while (json.nextToken() != JsonToken.END_ARRAY) {
        elements.add(tree(json));
      }
      return elements;
    } else if (token == null || token == JsonToken.VALUE_NULL) {
      return null;
    }
    return token.isNumeric()
        ? new Digits(json.getText())
        : token.isBoolean() ? (Object) json.getBooleanValue() : json.getText();
  }

  @Nullable Object value(@Nullable Object node, Declared declared, String place) {
    Class<?> type = declared.type();
    try {
      if (type == Optional.class) {
        return Optional.ofNullable(value(node, declared.argument(0, 1), place));
      } else if (node == null) {
        return null;
      } else if (StateTypes.isValue(type)) {
        return scalar(node, type);
      }
      return StateTypes.isContainer(type)
          ? container(node, declared, place)
          : fields(as(Map.class, node), declared);
    } catch (Unreadable inner) {
      throw inner;
    } catch (RuntimeException e) {
      throw new Unreadable(
          "%s is no %s: %s"
              .formatted(
                  place,
                  type.getSimpleName(),
                  Objects.requireNonNullElse(e.getMessage(), e.toString())),
          e instanceof UndecodableException && e.getCause() != null ? e.getCause() : e);
    }
  }

  private Object scalar(Object node, Class<?> type) {
    Function<String, ?> number = StateTypes.NUMBERS.get(type);
    if (number != null) {
      // JSON has no digits for what is not finite.
      return number.apply(
          node instanceof String text && (type == Double.class || type == Float.class)
              ? text
              : as(Digits.class, node).text);
    } else if (type == Boolean.class) {
      return as(Boolean.class, node);
    } else if (type == byte[].class || type == Buffer.class) {
      byte[] bytes = Base64.getDecoder().decode(as(String.class, node));
      return type == Buffer.class ? Buffer.buffer(bytes) : bytes;
    } else if (BuiltIns.isReference(type)) {
      Map<?, ?> members = as(Map.class, node);
      ActorRef<?> ref =
          keyRefs.apply(
              as(String.class, members.get("type")), as(String.class, members.get("key")));
      return RxRefs.isWrapper(type) ? RxRefs.wrap(ref) : ref;
    }
    return StateTypes.isName(type) ? fromText(as(String.class, node), type) : as(type, plain(node));
  }

  private static Object fromText(String text, Class<?> type) {
    if (type.isEnum()) {
      return Arrays.stream(type.getEnumConstants())
          .filter(constant -> ((Enum<?>) constant).name().equals(text))
          .findFirst()
          .orElseThrow(() -> new IllegalArgumentException("There is no constant " + text + "."));
    } else if (type == Boolean.class) {
      return as(Boolean.class, Map.of("true", true, "false", false).get(text));
    }
    return Objects.requireNonNull(StateTypes.TEXTS.getOrDefault(type, StateTypes.NUMBERS.get(type)))
        .apply(text);
  }

  /** As Vert.x would have parsed it. */
  static @Nullable Object plain(@Nullable Object node) {
    if (node instanceof Map<?, ?> members) {
      JsonObject object = new JsonObject();
      members.forEach((name, member) -> object.put((String) name, plain(member)));
      return object;
    } else if (node instanceof List<?> elements) {
      JsonArray array = new JsonArray();
      elements.forEach(element -> array.add(plain(element)));
      return array;
    } else if (node instanceof Digits digits) {
      if (!digits.text.chars().skip(1).allMatch(Character::isDigit)) {
        return Double.valueOf(digits.text);
      }
      BigInteger whole = new BigInteger(digits.text);
      if (whole.bitLength() < Integer.SIZE) {
        return whole.intValue();
      }
      return whole.bitLength() < Long.SIZE ? (Object) whole.longValue() : whole;
    }
    return node;
  }

  @SuppressWarnings("unchecked") // each element is read by the declaration of this container
  private Object container(Object node, Declared declared, String place) {
    Object container = declared.type().isArray() ? null : ContainerForms.empty(declared);
    if (container instanceof Map<?, ?> map) {
      entries(node, (Map<@Nullable Object, @Nullable Object>) map, declared, place);
      return map;
    }
    List<@Nullable Object> elements = new ArrayList<>();
    Declared element = StateTypes.elementOf(declared);
    for (Object each : as(List.class, node)) {
      elements.add(value(each, element, place));
    }
    if (container instanceof Collection<?> collection) {
      ((Collection<@Nullable Object>) collection).addAll(elements);
      return collection;
    }
    Object array = Array.newInstance(declared.type().getComponentType(), elements.size());
    for (int i = 0; i < elements.size(); i++) {
      Array.set(array, i, elements.get(i));
    }
    return array;
  }

  private void entries(
      Object node, Map<@Nullable Object, @Nullable Object> map, Declared declared, String place) {
    Declared keys = declared.argument(0, 2);
    Declared values = declared.argument(1, 2);
    if (node instanceof Map<?, ?> members && StateTypes.isName(keys.type())) {
      members.forEach(
          (name, member) ->
              map.put(fromText((String) name, keys.type()), value(member, values, place)));
      return;
    }
    for (Object entry : as(List.class, node)) {
      List<?> pair = as(List.class, entry);
      map.put(value(pair.get(0), keys, place), value(pair.get(1), values, place));
    }
  }

  private Object fields(Map<?, ?> members, Declared declared) {
    Class<?> type =
        StateTypes.isChoice(declared.type()) ? chosen(members, declared.type()) : declared.type();
    if (type.isEnum()) {
      return fromText(as(String.class, members.get("name")), type);
    }
    FieldsForm form = StateTypes.fieldsOf(type);
    Declared owner = StateTypes.asSubtype(declared, type);
    @Nullable Object[] values = new Object[form.slots().size()];
    for (int i = 0; i < values.length; i++) {
      FieldsForm.Slot slot = form.slots().get(i);
      String name = slot.field().getName();
      values[i] =
          members.containsKey(name)
              ? value(members.get(name), StateTypes.declarationOf(slot, owner), slot.place())
              : form.absent(slot);
      if (values[i] == null && slot.field().getType().isPrimitive()) {
        throw new IllegalArgumentException(slot.place() + " is null.");
      }
    }
    return form.make(values);
  }

  private static Class<?> chosen(Map<?, ?> members, Class<?> sealed) {
    Object name = members.get(StateJson.CLASS);
    return StateTypes.choicesOf(sealed).stream()
        .filter(choice -> choice.getSimpleName().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("It has no subtype " + name + "."));
  }

  private static <T> T as(Class<T> kind, @Nullable Object node) {
    if (!kind.isInstance(node)) {
      String found =
          node instanceof Map
              ? "an object"
              : node instanceof List
                  ? "an array"
                  : node instanceof Digits
                      ? "a number"
                      : node instanceof String ? "a string" : String.valueOf(node);
      throw new IllegalArgumentException("The JSON has " + found + " there.");
    }
    return kind.cast(Objects.requireNonNull(node));
  }
}
