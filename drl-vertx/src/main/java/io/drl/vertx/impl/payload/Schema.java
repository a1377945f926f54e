package io.drl.vertx.impl.payload;

import io.drl.vertx.codecs.Payload;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a trailer says about the classes of its payload, so that a node with other versions of them
 * can read it. Thread-safe.
 */
final class Schema {
  /** That of a payload in wire format 1. */
  static final Schema NONE = new Schema(Map.of(), Map.of());

  private final Map<String, String> fields;
  private final Map<String, String> names;
  private final Map<FieldsForm, int[]> places = new ConcurrentHashMap<>(4);

  private Schema(Map<String, String> fields, Map<String, String> names) {
    this.fields = fields;
    this.names = names;
  }

  static Schema of(Payload payload) {
    return new Schema(Trailer.read(payload, Trailer.FIELDS), Trailer.read(payload, Trailer.NAME));
  }

  /**
   * The trailer for a payload.
   *
   * @param repeated the names that the payload refers back to, by their numbers
   */
  static byte[] trailer(List<FieldsForm> forms, Map<Integer, String> repeated) {
    List<String> texts = new ArrayList<>();
    for (FieldsForm form : forms) {
      texts.add(Trailer.FIELDS + form.type().getName());
      texts.add(
          form.slots().stream()
              .map(slot -> slot.field().getName() + ":" + slot.declared().signature())
              .collect(Collectors.joining(";")));
    }
    repeated.forEach(
        (number, name) -> Collections.addAll(texts, Trailer.NAME + number.toString(), name));
    byte[] trailer = TextLists.encode(texts);
    Payloads.checkSize(trailer.length);
    return trailer;
  }

  /** The name for a number, which a reader that has skipped a value cannot count for itself. */
  @Nullable String name(int number) {
    return names.get(Integer.toString(number));
  }

  /**
   * For each field that the sender wrote, its place among this node's, or -1 if it has none. Null
   * if the trailer does not list the class.
   *
   * @throws UndecodableException if a field has another type here
   */
  int @Nullable [] placesIn(FieldsForm form) {
    int[] known = places.get(form);
    if (known != null) {
      return known;
    }
    String listed = fields.get(form.type().getName());
    return listed == null ? null : places.computeIfAbsent(form, key -> match(form, listed));
  }

  private static int[] match(FieldsForm form, String listed) {
    List<FieldsForm.Slot> unmatched = new ArrayList<>(form.slots());
    return (listed.isEmpty() ? Stream.<String>empty() : Arrays.stream(listed.split(";", -1)))
        .map(field -> take(unmatched, field))
        .mapToInt(slot -> slot == null ? -1 : form.slots().indexOf(slot))
        .toArray();
  }

  /** Takes the first of that name, since a plain class can hide a field of its superclass. */
  private static FieldsForm.@Nullable Slot take(List<FieldsForm.Slot> unmatched, String field) {
    for (FieldsForm.Slot slot : unmatched) {
      String prefix = slot.field().getName() + ":";
      if (field.startsWith(prefix)) {
        String sent = field.substring(prefix.length());
        if (!sent.equals(slot.declared().signature())) {
          throw new UndecodableException(
              "%s is a %s on the sending node, and a %s here. To change a type in an upgrade, add a component with a new name."
                  .formatted(slot.place(), sent, slot.declared().signature()));
        }
        unmatched.remove(slot);
        return slot;
      }
    }
    return null;
  }
}
