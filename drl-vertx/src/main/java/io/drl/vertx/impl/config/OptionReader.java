package io.drl.vertx.impl.config;

import io.vertx.core.json.JsonObject;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** Hands each member of a JSON object to the reader of its key. Used by one thread, once. */
public final class OptionReader {
  private final Map<String, Consumer<Setting>> readers = new LinkedHashMap<>();

  /** Declares a key and what to do with its value. */
  public OptionReader on(String key, Consumer<Setting> reader) {
    readers.put(key, reader);
    return this;
  }

  /** Reads every member. Empty values are skipped, so that their defaults stay. */
  public void read(JsonObject json) {
    // YAML can put numbers and booleans where JsonObject promises string keys.
    Map<?, ?> members = json.getMap();
    members.forEach(
        (written, value) -> {
          String key = String.valueOf(written).strip();
          Consumer<Setting> reader = readers.get(key);
          if (reader == null) {
            throw unknown(key);
          }
          if (!Setting.isEmpty(value)) {
            reader.accept(new Setting(key, value));
          }
        });
  }

  private IllegalArgumentException unknown(String key) {
    String hint =
        readers.keySet().stream()
            .filter(known -> letters(known).equals(letters(key)))
            .map(known -> " Did you mean '" + known + "'?")
            .findFirst()
            .orElse("");
    return new IllegalArgumentException(
        "Unknown option '"
            + key
            + "'."
            + hint
            + " The options are "
            + String.join(", ", readers.keySet()));
  }

  private static String letters(String key) {
    return key.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
  }
}
