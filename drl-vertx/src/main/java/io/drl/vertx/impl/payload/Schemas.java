package io.drl.vertx.impl.payload;

import io.drl.vertx.codecs.Payload;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps the trailers of recent messages, made and parsed, since most repeat. Thread-safe. */
final class Schemas {
  private static final int MOST_KEPT = 512;
  private static final int LARGEST_KEPT = 16 * 1024;

  private final Map<Key, byte[]> made = new ConcurrentHashMap<>();
  private final Map<ByteBuffer, Schema> parsed = new ConcurrentHashMap<>();

  /** The latest trailers by their lengths, since comparing one is far cheaper than hashing it. */
  private final AtomicReferenceArray<@Nullable Parsed> latest = new AtomicReferenceArray<>(64);

  @SuppressWarnings("ArrayRecordComponent") // never compared as a record
  private record Parsed(byte[] trailer, Schema schema) {}

  private record Key(List<FieldsForm> forms, Map<Integer, String> repeated) {}

  byte[] trailer(List<FieldsForm> forms, Map<Integer, String> repeated) {
    return keep(made, new Key(forms, repeated), () -> Schema.trailer(forms, repeated));
  }

  Schema of(Payload payload) {
    byte[] trailer = payload.trailer();
    if (trailer.length == 0) {
      return Schema.NONE;
    }
    if (trailer.length > LARGEST_KEPT) {
      return Schema.of(payload);
    }
    int place = trailer.length % latest.length();
    Parsed known = latest.get(place);
    if (known == null || !Arrays.equals(known.trailer, trailer)) {
      known = new Parsed(trailer, keep(parsed, ByteBuffer.wrap(trailer), () -> Schema.of(payload)));
      latest.lazySet(place, known);
    }
    return known.schema;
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
