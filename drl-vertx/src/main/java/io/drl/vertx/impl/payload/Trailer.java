package io.drl.vertx.impl.payload;

import io.drl.vertx.codecs.Payload;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The parts of a payload that wire format 1 leaves out, as keys and values. A key's first character
 * says what it is for, and a reader passes over those that it does not know. Stateless.
 */
public final class Trailer {
  /** Followed by the name of a header of the message's trace. */
  public static final char TRACE = 't';

  /** From format 3. Followed by the place of a reply reference that the sender passes on. */
  public static final char PASSED_ON = 'p';

  /** Followed by a class's name. The value lists its fields and their types. */
  static final char FIELDS = 'f';

  /** Followed by the number that stands for a name in the payload. The value is that name. */
  static final char NAME = 'n';

  private Trailer() {}

  /** The payload with further entries of one kind. */
  public static Payload with(Payload payload, char kind, Map<String, String> entries) {
    List<String> texts =
        payload.trailer().length == 0 ? new ArrayList<>() : TextLists.decode(payload.trailer());
    entries.forEach(
        (key, value) -> {
          texts.add(kind + key);
          texts.add(value);
        });
    byte[] trailer = TextLists.encode(texts);
    Payloads.checkSize(trailer.length);
    return new Payload(payload.bytes(), trailer);
  }

  /** The entries of one kind. */
  public static Map<String, String> read(Payload payload, char kind) {
    byte[] trailer = payload.trailer();
    if (trailer.length == 0) {
      return Map.of();
    }
    List<String> texts = TextLists.decode(payload.trailer());
    Map<String, String> entries = new LinkedHashMap<>();
    for (int i = 0; i + 1 < texts.size(); i += 2) {
      if (texts.get(i).indexOf(kind) == 0) {
        entries.put(texts.get(i).substring(1), texts.get(i + 1));
      }
    }
    return entries;
  }
}
