package io.drl.vertx.impl.payload;

import io.drl.vertx.StopCause;
import io.vertx.core.eventbus.MessageCodec;
import io.vertx.core.eventbus.ReplyException;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.time.DayOfWeek;
import java.time.Month;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The types that may cross the network. A name from the wire is only ever looked up here, never
 * loaded. Used from any thread.
 */
final class MessageTypes {
  /** Sets the name of an event-bus codec apart from a class name. */
  private static final String BUS_CODEC = "codec:";

  private static final Entry THROWABLE =
      new Entry(BuiltIns.THROWABLE.form(), null, BuiltIns.THROWABLE.number());

  private final BusCodecs bus;
  private final Map<Class<?>, Entry> registered = new ConcurrentHashMap<>();
  private final Map<Class<?>, Entry> builtIn = new ConcurrentHashMap<>();
  private final Map<String, Form> forms = new ConcurrentHashMap<>();

  /** Every class that may be named as the element type of an array or an enum collection. */
  private final Map<String, Class<?>> classes = new ConcurrentHashMap<>();

  /** Why some types that a registration came across cannot cross. */
  private final Map<Class<?>, String> local = new ConcurrentHashMap<>();

  /** A form with what stands for it on the wire: its name if it has one, or else its number. */
  record Entry(Form form, @Nullable String name, int number) {}

  MessageTypes(BusCodecs bus) {
    this.bus = bus;
    BuiltIns.classes().forEach(this::know);
    List.of(Object.class, Number.class, CharSequence.class).forEach(this::know);
    List.of(DayOfWeek.class, Month.class, ChronoUnit.class, StopCause.class)
        .forEach(type -> register(type, true));
  }

  synchronized void register(Class<?> type, boolean fixed) {
    Registration registration = new Registration(type, fixed, registered::containsKey, bus);
    local.putAll(registration.local);
    registration.seen.forEach(this::know);
    registration.forms.forEach(this::put);
  }

  synchronized void register(Class<?> type, MessageCodec<?, ?> codec) {
    if (type.isPrimitive() || type.isArray() || BuiltIns.canFill(type)) {
      throw new IllegalArgumentException(
          type.getTypeName()
              + " has a built-in form, which a codec cannot replace. Wrap it in a class of your own.");
    }
    know(type);
    put(type, UserForms.ofCodec(codec));
  }

  /** The form of a class that is registered or built in. */
  @Nullable Entry forClass(Class<?> type) {
    Entry entry = registered.get(type);
    if (entry == null) {
      entry = builtIn.get(type);
    }
    if (entry == null) {
      BuiltIns.Numbered found = BuiltIns.forClass(type);
      if (found != null) {
        entry = new Entry(found.form(), null, found.number());
        builtIn.put(type, entry);
      }
    }
    return entry;
  }

  @Nullable Entry forValue(Object value) {
    Class<?> type =
        value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass();
    Entry entry = forClass(type);
    if (entry != null) {
      Class<?> ordered = ContainerForms.orderedClassOf(value, entry.form());
      return ordered == null ? entry : forClass(ordered);
    }
    MessageCodec<?, ?> codec = bus.forValue(value);
    if (codec != null) {
      return new Entry(UserForms.ofCodec(codec), BUS_CODEC + codec.name(), 0);
    }
    entry = inheritedCodec(type);
    if (entry != null) {
      return entry;
    }
    // The event bus sends subclasses of these as the class itself.
    return Stream.of(JsonObject.class, JsonArray.class, ReplyException.class)
        .filter(base -> base.isInstance(value))
        .findFirst()
        .map(this::forClass)
        .orElse(value instanceof Throwable ? THROWABLE : null);
  }

  Form named(String name) {
    Form form = forms.get(name);
    if (form != null) {
      return form;
    }
    if (!name.startsWith(BUS_CODEC)) {
      throw unregistered(name);
    }
    String codecName = name.substring(BUS_CODEC.length());
    MessageCodec<?, ?> codec = bus.named(codecName);
    if (codec == null) {
      throw new UndecodableException(
          "The message needs the codec '"
              + codecName
              + "', which this node's event bus does not have. Register it on every node.");
    }
    return UserForms.ofCodec(codec);
  }

  @Nullable String whyLocal(Class<?> type) {
    return local.get(type);
  }

  boolean knows(Class<?> type) {
    return classes.containsKey(type.getName());
  }

  Class<?> classNamed(String name) {
    Class<?> type = classes.get(name);
    if (type == null) {
      throw unregistered(name);
    }
    return type;
  }

  /** A codec that was registered for a supertype serves its subtypes too. */
  private @Nullable Entry inheritedCodec(Class<?> type) {
    Entry best = null;
    Class<?> nearest = Object.class;
    for (Map.Entry<Class<?>, Entry> each : registered.entrySet()) {
      if (each.getValue().form().type() == Object.class
          && each.getKey().isAssignableFrom(type)
          && nearest.isAssignableFrom(each.getKey())) {
        nearest = each.getKey();
        best = each.getValue();
      }
    }
    return best;
  }

  private void know(Class<?> type) {
    classes.put(type.getName(), type);
  }

  private void put(Class<?> type, Form form) {
    WireName fixed = type.getAnnotation(WireName.class);
    String name = fixed == null ? type.getName() : fixed.value();
    forms.put(name, form);
    registered.put(type, new Entry(form, name, 0));
  }

  private static UndecodableException unregistered(String name) {
    return new UndecodableException(
        name
            + " is not registered on this node. Call ActorSystem.registerMessageType for it on every"
            + " node.");
  }
}
