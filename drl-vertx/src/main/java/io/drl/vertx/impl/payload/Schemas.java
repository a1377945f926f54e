package io.drl.vertx.impl.payload;

import io.drl.vertx.codecs.Payload;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Keeps the trailers of recent messages, made and parsed, since most repeat. Thread-safe. */
final class Schemas {
  private static final int MOST_KEPT = 512;
  private static final int LARGEST_KEPT = 16 * 1024;

  private final Map<Key, byte[]> made = new ConcurrentHashMap<>();
  private final Map<ByteBuffer, Schema> parsed = new ConcurrentHashMap<>();

  private record Key(List<FieldsForm> forms, Map<Integer, String> repeated) {}

  byte[] trailer(List<FieldsForm> forms, Map<Integer, String> repeated) {
    return keep(made, new Key(forms, repeated), () -> Schema.trailer(forms, repeated));
  }

  Schema of(Payload payload) {
    byte[] trailer = payload.trailer();
    if (trailer.length == 0) {
      return Schema.NONE;
    }
    return trailer.length > LARGEST_KEPT
        ? Schema.of(payload)
        : keep(parsed, ByteBuffer.wrap(trailer), () -> Schema.of(payload));
  }

  private static <K, V> V keep(Map<K, V> kept, K key, Supplier<V> make) {
    V value = kept.get(key);
    if (value == null) {
      if (kept.size() >= MOST_KEPT) {
        kept.clear();
      }
      value = make.get();
      kept.put(key, value);
    }
    return value;
  }
}
