package io.drl.vertx.impl.payload;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import io.drl.vertx.ActorRef;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Objects;
import java.util.function.BiFunction;

/**
 * Writes and reads the state of a durable actor as JSON: state format 1, which docs/durable.md
 * describes. What it once wrote must always stay readable. Stateless.
 */
public final class StateJson {

  /** Names the class of a value that is declared as a sealed type. */
  static final String CLASS = "@type";

  /**
   * It has no limits but those of a state, whatever the application has made Jackson's defaults.
   */
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNumberLength(Integer.MAX_VALUE)
                  .maxNameLength(Integer.MAX_VALUE)
                  .maxStringLength(Integer.MAX_VALUE)
                  .build())
          .streamWriteConstraints(StreamWriteConstraints.builder().build())
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .build();

  private static final ClassValue<Boolean> CHECKED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          if (!type.isRecord() && !type.isSealed()) {
            throw new IllegalArgumentException(
                type.getName() + " cannot be the state of a DurableActor. Make it a record.");
          }
          StateTypes.check(Declared.of(type), type.getName(), new HashSet<>());
          return true;
        }
      };

  private StateJson() {}

  /** Throws if the declarations of a class show that it cannot be a state. */
  public static void check(Class<?> type) {
    CHECKED.get(type);
  }

  /** Throws an {@link IllegalArgumentException} that names what cannot be stored. */
  public static String write(Object state, Class<?> type, int mostBytes) {
    ByteArrayOutputStream bytes =
        new ByteArrayOutputStream(128) {
          @Override
          public synchronized void write(byte[] more, int offset, int length) {
            if ((long) size() + length > mostBytes) {
              throw new IllegalArgumentException(
                  "This %s takes more than %d bytes as JSON, and is not saved. Spread it over several keys."
                      .formatted(type.getName(), mostBytes));
            }
            super.write(more, offset, length);
          }
        };
    try {
      // Not closed on failure, where closing would only write more.
      JsonGenerator json = FACTORY.createGenerator(bytes);
      new StateWriter(json).value(state, Declared.of(type), type.getName());
      json.close();
    } catch (IOException e) {
      throw new IllegalArgumentException(
          type.getName() + " cannot be stored: " + e.getMessage(), e);
    }
    return bytes.toString(StandardCharsets.UTF_8);
  }

  /** Throws an {@link IllegalArgumentException} that names what cannot be read. */
  public static <S> S read(
      String text, Class<S> type, BiFunction<String, String, ActorRef<?>> keyRefs) {
    Object tree;
    try (JsonParser json = FACTORY.createParser(text)) {
      json.nextToken();
      tree = StateReader.tree(json);
      if (tree == null || json.nextToken() != null) {
        throw new IllegalArgumentException("It is not exactly one JSON object.");
      }
    } catch (IOException e) {
      throw new IllegalArgumentException("It is no JSON: " + e.getMessage(), e);
    }
    return type.cast(
        Objects.requireNonNull(
            new StateReader(keyRefs).value(tree, Declared.of(type), type.getName())));
  }
}
