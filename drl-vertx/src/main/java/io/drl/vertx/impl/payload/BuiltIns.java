package io.drl.vertx.impl.payload;

import io.drl.vertx.ActorRef;
import io.drl.vertx.impl.message.RxRefs;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Numbers the forms that need no registration, and finds the one for a class. Any thread. */
final class BuiltIns {
  private static final int FIRST_CONTAINER = 64;
  private static final int FIRST_REFERENCE = 96;
  private static final List<Form> REFERENCES =
      List.of(new ReferenceForm(ActorRef.class), new ReferenceForm(Object.class));

  /** From wire format 2: any exception that has no other form. */
  static final Numbered THROWABLE = new Numbered(FIRST_CONTAINER - 1, new ThrowableForm());

  private static final Map<Class<?>, Numbered> SCALARS = new HashMap<>();

  static {
    for (int i = 0; i < Scalars.ALL.size(); i++) {
      SCALARS.put(Scalars.ALL.get(i).type(), new Numbered(i, Scalars.ALL.get(i)));
    }
  }

  private BuiltIns() {}

  /** A built-in form and the number that stands for it on the wire. */
  record Numbered(int number, Form form) {}

  /**
   * A reference, as its place in the envelope's list. The type Object stands for the Rx wrapper.
   */
  private record ReferenceForm(Class<?> type) implements Form {
    @Override
    public void write(PayloadWriter out, Object value, Declared declared) throws IOException {
      out.reference(value instanceof ActorRef<?> core ? core : RxRefs.unwrap(value));
    }

    @Override
    public Object read(PayloadReader in, Declared declared) throws IOException {
      return type == ActorRef.class ? in.reference() : RxRefs.wrap(in.reference());
    }
  }

  private record ThrowableForm() implements Form {
    @Override
    public Class<?> type() {
      return RuntimeException.class;
    }

    @Override
    public void write(PayloadWriter out, Object value, Declared declared) throws IOException {
      out.requireFormatTwo(value);
      out.bytes(Failures.encode((Throwable) value));
    }

    @Override
    public Object read(PayloadReader in, Declared declared) throws IOException {
      return Failures.decode(in.bytes());
    }
  }

  static @Nullable Numbered forClass(Class<?> type) {
    Numbered scalar = SCALARS.get(type);
    if (scalar != null) {
      return scalar;
    }
    if (Buffer.class.isAssignableFrom(type)) {
      return SCALARS.get(Buffer.class);
    }
    if (ZoneId.class.isAssignableFrom(type)) {
      return SCALARS.get(ZoneId.class);
    }
    if (isReference(type)) {
      int which = RxRefs.isWrapper(type) ? 1 : 0;
      return new Numbered(FIRST_REFERENCE + which, REFERENCES.get(which));
    }
    for (int i = 0; i < ContainerForms.ALL.size(); i++) {
      if (ContainerForms.ALL.get(i).takes().isAssignableFrom(type)) {
        return new Numbered(FIRST_CONTAINER + i, ContainerForms.ALL.get(i).form());
      }
    }
    return null;
  }

  static @Nullable Form numbered(int number) {
    if (number >= FIRST_REFERENCE) {
      return number - FIRST_REFERENCE < REFERENCES.size()
          ? REFERENCES.get(number - FIRST_REFERENCE)
          : null;
    }
    if (number >= FIRST_CONTAINER) {
      return number - FIRST_CONTAINER < ContainerForms.ALL.size()
          ? ContainerForms.ALL.get(number - FIRST_CONTAINER).form()
          : null;
    }
    if (number == THROWABLE.number) {
      return THROWABLE.form;
    }
    return number >= 0 && number < Scalars.ALL.size() ? Scalars.ALL.get(number) : null;
  }

  static boolean isReference(Class<?> type) {
    return ActorRef.class.isAssignableFrom(type) || RxRefs.isWrapper(type);
  }

  /** Whether all values of a declared type have the same built-in form. */
  static boolean isExact(Class<?> type) {
    return isReference(type)
        || (SCALARS.containsKey(type) && Modifier.isFinal(type.getModifiers()));
  }

  /** The classes that built-in values are sent or arrive as. */
  static Stream<Class<?>> classes() {
    return Stream.of(
            SCALARS.keySet().stream(),
            Stream.<Class<?>>of(ActorRef.class),
            ContainerForms.ALL.stream()
                .flatMap(kind -> Stream.of(kind.takes(), kind.form().type())))
        .flatMap(each -> each);
  }

  /** Whether some built-in value arrives as an instance of the type. */
  static boolean canFill(Class<?> type) {
    return isReference(type) || classes().anyMatch(type::isAssignableFrom);
  }
}
