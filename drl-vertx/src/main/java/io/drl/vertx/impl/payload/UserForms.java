package io.drl.vertx.impl.payload;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.MessageCodec;
import io.vertx.core.shareddata.ClusterSerializable;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** The forms of an application's types that are not written field by field. */
final class UserForms {
  private UserForms() {}

  /** By name, so that nodes may differ in the order of the constants. */
  static <T> Form ofEnum(Class<T> type) {
    Map<String, T> constants = new HashMap<>();
    for (T constant : type.getEnumConstants()) {
      constants.put(((Enum<?>) constant).name(), constant);
    }
    return Scalars.form(
        type,
        (out, value) -> out.text(((Enum<?>) value).name()),
        in -> {
          String name = in.text();
          T constant = constants.get(name);
          if (constant == null) {
            throw new UndecodableException(
                type.getName()
                    + " has no constant "
                    + name
                    + " on this node. Run the same version of it on every node.");
          }
          return constant;
        });
  }

  /** A codec may decode to any class, so the type of this form is Object. */
  @SuppressWarnings("unchecked") // Callers pair a codec only with values that it was given for.
  static Form ofCodec(MessageCodec<?, ?> codec) {
    return Scalars.bytes(
        Object.class,
        value -> {
          Buffer buffer = Buffer.buffer();
          ((MessageCodec<Object, ?>) codec).encodeToWire(buffer, value);
          return buffer.getBytes();
        },
        bytes -> codec.decodeFromWire(0, Buffer.buffer(bytes)));
  }

  static <T> Form ofClusterSerializable(Class<T> type, Supplier<Object> blank) {
    return Scalars.bytes(
        type,
        value -> {
          Buffer buffer = Buffer.buffer();
          ((ClusterSerializable) value).writeToBuffer(buffer);
          return buffer.getBytes();
        },
        bytes -> {
          ClusterSerializable value = (ClusterSerializable) blank.get();
          value.readFromBuffer(0, Buffer.buffer(bytes));
          return type.cast(value);
        });
  }
}
