package io.drl.vertx.impl.payload;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.drl.vertx.ActorRef;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads one message from CBOR. Each method reads the item at the current token, and only {@link
 * #next}, {@link #hasNext} and {@link #close} move on. Owned by the receiving thread.
 */
final class PayloadReader {
  final Schema schema;
  private final JsonParser cbor;
  private final MessageTypes types;
  private final IntFunction<ActorRef<?>> references;
  private final BiFunction<String, String, ActorRef<?>> keyRefs;
  private final List<String> names = new ArrayList<>();
  private int depth;
  private boolean skipped;
  private @Nullable String place;

  PayloadReader(
      JsonParser cbor,
      MessageTypes types,
      Schema schema,
      IntFunction<ActorRef<?>> references,
      BiFunction<String, String, ActorRef<?>> keyRefs) {
    this.keyRefs = keyRefs;
    this.schema = schema;
    this.cbor = cbor;
    this.types = types;
    this.references = references;
  }

  /** The message's own type, or else the first registered one in it, once that has been read. */
  String subject() {
    return names.isEmpty() ? "A message" : names.get(0);
  }

  @Nullable Object value(Declared declared) throws IOException {
    if (cbor.hasToken(JsonToken.VALUE_NULL)) {
      return null;
    }
    if (++depth > Payloads.MAX_DEPTH) {
      throw malformed("at most " + Payloads.MAX_DEPTH + " levels of nesting");
    }
    Object value;
    if (declared.exact()) {
      MessageTypes.Entry entry = types.forClass(declared.type());
      Form form = entry == null ? types.named(declared.type().getName()) : entry.form();
      value = form.read(this, declared);
    } else {
      Form form = open().next().form();
      value = close(form.read(next(), declared));
    }
    if (!declared.type().isInstance(value)) {
      throw malformed("a " + declared.type().getTypeName());
    }
    depth--;
    return value;
  }

  @Nullable Object field(FieldsForm.Slot slot) throws IOException {
    String outer = place;
    place = slot.place();
    Object value = value(slot.declared());
    if (value == null && slot.field().getType().isPrimitive()) {
      throw malformed("a " + slot.field().getType() + ", not null");
    }
    place = outer;
    return value;
  }

  /** Passes over a value of a type that this node need not know. */
  void skip() throws IOException {
    skipped = true;
    cbor.skipChildren();
  }

  ActorRef<?> reference() throws IOException {
    return cbor.hasToken(JsonToken.START_ARRAY)
        ? close(keyRefs.apply(next().text(), next().text()))
        : references.apply((int) integer(0, Integer.MAX_VALUE));
  }

  Class<?> className() throws IOException {
    long dimensions = open().next().integer(0, Payloads.MAX_DEPTH);
    Class<?> type = types.classNamed(next().name());
    for (int i = 0; i < dimensions; i++) {
      type = type.arrayType();
    }
    return close(type);
  }

  PayloadReader open() {
    expect(JsonToken.START_ARRAY, "an array");
    return this;
  }

  PayloadReader next() throws IOException {
    if (!hasNext()) {
      throw malformed("another item");
    }
    return this;
  }

  /** Moves to the next item of an array, or past its end. */
  boolean hasNext() throws IOException {
    JsonToken token = cbor.nextToken();
    if (token == null) {
      throw malformed("more bytes");
    }
    return token != JsonToken.END_ARRAY;
  }

  /** Moves past the end of an array, and hands back what was read from it. */
  <T> T close(T result) throws IOException {
    if (hasNext()) {
      throw malformed("the end of an array");
    }
    return result;
  }

  boolean bool() {
    if (cbor.hasToken(JsonToken.VALUE_TRUE)) {
      return true;
    }
    expect(JsonToken.VALUE_FALSE, "a boolean");
    return false;
  }

  long int64() throws IOException {
    expect(JsonToken.VALUE_NUMBER_INT, "an integer");
    return cbor.getLongValue();
  }

  int int32() throws IOException {
    return (int) integer(Integer.MIN_VALUE, Integer.MAX_VALUE);
  }

  long integer(long least, long most) throws IOException {
    long value = int64();
    if (value < least || value > most) {
      throw malformed("an integer from " + least + " to " + most);
    }
    return value;
  }

  double real() throws IOException {
    expect(JsonToken.VALUE_NUMBER_FLOAT, "a floating-point number");
    if (cbor.getNumberType() == JsonParser.NumberType.BIG_DECIMAL) {
      throw malformed("a binary floating-point number");
    }
    return cbor.getDoubleValue();
  }

  String text() throws IOException {
    expect(JsonToken.VALUE_STRING, "text");
    return cbor.getText();
  }

  byte[] bytes() throws IOException {
    expect(JsonToken.VALUE_EMBEDDED_OBJECT, "bytes");
    return cbor.getBinaryValue();
  }

  UndecodableException malformed(String expected) {
    return new UndecodableException(
        subject()
            + " could not be decoded: expected "
            + expected
            + (place == null ? "" : " in " + place)
            + ". Run the same version of the message classes on every node.");
  }

  private Form form() throws IOException {
    if (cbor.hasToken(JsonToken.VALUE_STRING) || int32() < 0) {
      return types.named(name());
    }
    Form form = BuiltIns.numbered(int32());
    if (form == null) {
      throw malformed("a known built-in type, not number " + int32());
    }
    return form;
  }

  private String name() throws IOException {
    if (!cbor.hasToken(JsonToken.VALUE_STRING)) {
      if (!skipped) {
        return names.get((int) (-1 - integer(-names.size(), -1)));
      }
      String listed = schema.name(int32());
      if (listed == null) {
        throw malformed("a name that the trailer lists");
      }
      return listed;
    }
    String name = text();
    names.add(name);
    return name;
  }

  private void expect(JsonToken token, String what) {
    if (!cbor.hasToken(token)) {
      throw malformed(what);
    }
  }
}
