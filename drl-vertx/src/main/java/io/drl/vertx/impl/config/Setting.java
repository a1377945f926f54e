package io.drl.vertx.impl.config;

import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One option's name and its value as the user wrote it, read as the type it needs. Immutable. */
public record Setting(String name, Object value) {

  /** Whether a value stands for "use the default", as an unset environment variable does. */
  public static boolean isEmpty(@Nullable Object value) {
    return value == null || (value instanceof CharSequence text && text.toString().isBlank());
  }

  /** The name that a constant has in JSON. */
  public static String nameOf(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Refuses the null that a setter was given. */
  public static <T> T required(String name, @Nullable T value) {
    if (value == null) {
      throw new IllegalArgumentException(
          "Option '" + name + "' must not be null; leave it unset to get the default");
    }
    return value;
  }

  /** A whole number of milliseconds, no less than {@code least}. */
  public long millis(long least) {
    return wholeNumber("milliseconds", least, Long.MAX_VALUE);
  }

  /** A whole number of bytes, no less than {@code least}. */
  public long bytes(long least) {
    return wholeNumber("bytes", least, Long.MAX_VALUE);
  }

  /** A whole number of messages, from 0. */
  public int messages() {
    return (int) wholeNumber("messages", 0, Integer.MAX_VALUE);
  }

  /** A whole number of actors, from 0. */
  public int actors() {
    return (int) wholeNumber("actors", 0, Integer.MAX_VALUE);
  }

  /** A whole number of restarts, from 0. */
  public int restarts() {
    return (int) wholeNumber("restarts", 0, Integer.MAX_VALUE);
  }

  /** A whole number from 0 to 100. */
  public int percent() {
    return (int) wholeNumber("percent", 0, 100);
  }

  private long wholeNumber(String unit, long least, long most) {
    String allowed = "a whole number of " + unit + " from " + least + " to " + most;
    // In much of the world "30.000" is thirty thousand, so it must not pass for 30.
    if (value instanceof CharSequence && written().contains(".")) {
      throw refused(allowed);
    }
    long number;
    try {
      number = new BigDecimal(written()).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw refused(allowed);
    }
    if (number < least || number > most) {
      throw refused(allowed);
    }
    return number;
  }

  /** True or false, in any case. */
  public boolean flag() {
    return switch (written().toLowerCase(Locale.ROOT)) {
      case "true" -> true;
      case "false" -> false;
      default -> throw refused("true or false");
    };
  }

  /** One of the given constants, in any case. */
  public <E extends Enum<E>> E oneOf(Collection<E> allowed) {
    String written = written();
    for (E constant : allowed) {
      if (constant.name().equalsIgnoreCase(written)) {
        return constant;
      }
    }
    throw refused(
        allowed.stream().map(Setting::nameOf).collect(Collectors.joining(", ", "one of ", "")));
  }

  /** Text without the spaces around it. YAML reads a name such as {@code 7} as a number. */
  public String text() {
    if (value instanceof CharSequence || value instanceof Number) {
      return written();
    }
    throw refused("a string");
  }

  /** A JSON object, which an environment variable gives as its text. */
  public JsonObject object() {
    if (value instanceof JsonObject object) {
      return object;
    }
    if (value instanceof Map<?, ?> map) {
      JsonObject object = new JsonObject();
      map.forEach((key, member) -> object.put(String.valueOf(key), member));
      return object;
    }
    if (!written().startsWith("{")) {
      throw refused("a JSON object");
    }
    try {
      return new JsonObject(written());
    } catch (DecodeException e) {
      IllegalArgumentException refusal = refused("a JSON object");
      refusal.initCause(e);
      throw refusal;
    }
  }

  /** The error for a value that is not what {@code allowed} describes. */
  public IllegalArgumentException refused(String allowed) {
    String shown = value instanceof CharSequence ? "\"" + value + "\"" : value.toString();
    return new IllegalArgumentException(
        "Option '" + name + "' must be " + allowed + ", but is " + shown);
  }

  private String written() {
    return value.toString().strip();
  }
}
