package io.drl.vertx.impl.payload;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import io.drl.vertx.impl.message.RefRewriter;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.EncodeException;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes and reads the {@code JsonObject}s and {@code JsonArray}s of messages. Stateless. */
final class JsonValues {

  /** No number, key or nesting in so few bytes reaches Jackson's default limits. */
  private static final int SHORT_BYTES = 900;

  private static final int MOST_NESTED = StreamReadConstraints.DEFAULT_MAX_DEPTH;

  /** It has the limits that Jackson comes with, whatever the application has made its defaults. */
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(StreamReadConstraints.builder().build())
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .build();

  private JsonValues() {}

  static Form objects() {
    return form(JsonObject.class, JsonObject::toBuffer, JsonObject::new);
  }

  static Form arrays() {
    return form(JsonArray.class, JsonArray::toBuffer, JsonArray::new);
  }

  /**
   * The parser has limits that the encoder lacks, so the sender tries it on all but short JSON
   * without surrogates.
   */
  private static <T> Form form(
      Class<T> type, Function<T, Buffer> encode, Function<Buffer, T> parse) {
    return Scalars.form(
        type,
        (out, value) -> {
          try {
            inspect(out, value, 0, 0);
            Buffer json = encode.apply(value);
            if (Payloads.checkSize(json.length()) > SHORT_BYTES
                || json.toString().contains("\\uD")) {
              Objects.requireNonNull(read(type, parse, json.getBytes()));
            }
            out.bytes(json.getBytes());
          } catch (EncodeException
              | DecodeException
              | IllegalStateException
              | StackOverflowError e) {
            throw out.refuse(type.getSimpleName(), "it is no JSON that a node can read. " + e);
          }
        },
        in -> read(type, parse, in.bytes()));
  }

  /**
   * Refuses a reference, which the application's mapper would take for a bean, and shared parts
   * that would expand past the limit.
   *
   * @return the bytes so far, at least
   */
  private static long inspect(PayloadWriter out, @Nullable Object value, long before, int depth) {
    if (depth > MOST_NESTED) {
      throw new EncodeException(
          "It is nested more than " + MOST_NESTED + " deep, or contains itself.");
    }
    long bytes =
        Payloads.checkSize(before + (value instanceof String text ? 3 + text.length() : 2));
    Iterable<?> parts = partsOf(value);
    if (parts != null) {
      for (Object part : parts) {
        bytes = inspect(out, part, bytes, depth + 1);
      }
    } else if (value != null && !RefRewriter.isOpaque(value)) {
      RefRewriter.replaceEach(
          value,
          ref -> {
            throw out.refuse(
                "A reference", "it is inside JSON. Send it beside the JSON, in a record.");
          });
    }
    return bytes;
  }

  private static @Nullable Iterable<?> partsOf(@Nullable Object value) {
    if (value instanceof JsonObject object) {
      return object.getMap().values();
    } else if (value instanceof JsonArray array) {
      return array.getList();
    } else if (value instanceof Map<?, ?> map) {
      return map.values();
    } else if (value instanceof Object[] array) {
      return Arrays.asList(array);
    }
    return value instanceof Collection<?> collection ? collection : null;
  }

  /** Vert.x's codec comes first, since the application may have chosen how it reads numbers. */
  private static <T> T read(Class<T> type, Function<Buffer, T> parse, byte[] json) {
    try {
      return parse.apply(Buffer.buffer(json));
    } catch (DecodeException refused) {
      try (JsonParser parser = FACTORY.createParser(json)) {
        parser.nextToken();
        Object value = StateReader.plain(StateReader.tree(parser));
        if (type.isInstance(value) && parser.nextToken() == null) {
          return type.cast(value);
        }
      } catch (IOException again) {
        refused.addSuppressed(again);
      }
      throw refused;
    }
  }
}
