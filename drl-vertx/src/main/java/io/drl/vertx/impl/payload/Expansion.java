package io.drl.vertx.impl.payload;

import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds out, in a time that follows the number of objects, whether the shared parts of a message
 * expand past the limit. Owned by the sending thread.
 */
final class Expansion {

  /** Measuring a smaller part again is cheaper than remembering it. */
  private static final int SMALLEST = 64;

  private final MessageTypes types;
  private final IdentityHashMap<Object, Integer> sizes = new IdentityHashMap<>();

  Expansion(MessageTypes types) {
    this.types = types;
  }

  void requireRoom(Object message) {
    leastBytes(message, 1);
  }

  /** What has no form is left for the writer to refuse. */
  private int leastBytes(@Nullable Object value, int depth) {
    if (value == null) {
      return 1;
    } else if (depth > Payloads.MAX_DEPTH) {
      throw new IllegalArgumentException(
          "The message cannot cross the network: it is nested more than "
              + Payloads.MAX_DEPTH
              + " deep, or contains itself. Flatten it.");
    } else if (value instanceof String text) {
      return 1 + text.length();
    }
    Integer known = value instanceof Number ? null : sizes.get(value);
    Collection<?> parts = known == null ? partsOf(value) : null;
    if (parts == null) {
      return known == null ? 1 : known;
    }
    int bytes = 1;
    for (Object part : parts) {
      bytes = Payloads.checkSize((long) bytes + leastBytes(part, depth + 1));
    }
    if (bytes >= SMALLEST) {
      sizes.put(value, bytes);
    }
    return bytes;
  }

  private @Nullable Collection<?> partsOf(Object value) {
    MessageTypes.Entry entry = types.forClass(value.getClass());
    if (entry != null && entry.form() instanceof FieldsForm form) {
      return form.valuesOf(value);
    } else if (entry == null || entry.name() != null) {
      return null;
    } else if (value instanceof Map<?, ?> map) {
      return Stream.concat(map.keySet().stream(), map.values().stream()).toList();
    } else if (value instanceof Optional<?> optional) {
      return optional.stream().toList();
    } else if (value instanceof Object[] array) {
      return Arrays.asList(array);
    }
    return value instanceof Collection<?> collection ? collection : null;
  }
}
