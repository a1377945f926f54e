package io.drl.vertx.impl.payload;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;

/** What the declarations in a state say about how its values are stored. Stateless. */
final class StateTypes {

  /** The types that are stored as text, with how each is read. */
  static final Map<Class<?>, Function<String, ?>> TEXTS =
      Map.ofEntries(
          Map.entry(String.class, text -> text),
          Map.entry(Character.class, StateTypes::character),
          Map.entry(UUID.class, UUID::fromString),
          Map.entry(URI.class, URI::create),
          Map.entry(Instant.class, Instant::parse),
          Map.entry(Duration.class, Duration::parse),
          Map.entry(Period.class, Period::parse),
          Map.entry(LocalDate.class, LocalDate::parse),
          Map.entry(LocalTime.class, LocalTime::parse),
          Map.entry(LocalDateTime.class, LocalDateTime::parse),
          Map.entry(OffsetTime.class, OffsetTime::parse),
          Map.entry(OffsetDateTime.class, OffsetDateTime::parse),
          Map.entry(ZonedDateTime.class, ZonedDateTime::parse),
          Map.entry(ZoneOffset.class, ZoneOffset::of),
          Map.entry(ZoneId.class, ZoneId::of),
          Map.entry(MonthDay.class, MonthDay::parse),
          Map.entry(Year.class, text -> Year.of(Integer.parseInt(text))),
          Map.entry(YearMonth.class, StateTypes::yearMonth));

  /** The types that are stored as numbers, with how each is read without loss. */
  static final Map<Class<?>, Function<String, ?>> NUMBERS =
      Map.of(
          Byte.class,
          text -> new BigDecimal(text).byteValueExact(),
          Short.class,
          text -> new BigDecimal(text).shortValueExact(),
          Integer.class,
          text -> new BigDecimal(text).intValueExact(),
          Long.class,
          text -> new BigDecimal(text).longValueExact(),
          Float.class,
          Float::valueOf,
          Double.class,
          Double::valueOf,
          BigInteger.class,
          BigInteger::new,
          BigDecimal.class,
          BigDecimal::new);

  private static final ClassValue<FieldsForm> FIELDS =
      new ClassValue<>() {
        @Override
        protected FieldsForm computeValue(Class<?> type) {
          try {
            return new FieldsForm(type, true);
          } catch (ReflectiveOperationException | InaccessibleObjectException e) {
            throw new IllegalArgumentException(
                type.getName()
                    + " cannot be stored: it is no record and has no constructor without parameters, or its package is not open to drl-vertx.",
                e);
          }
        }
      };

  private StateTypes() {}

  private static Character character(String text) {
    if (text.length() != 1) {
      throw new IllegalArgumentException("It is not one character.");
    }
    return text.charAt(0);
  }

  /** Its own parser wants a sign before a long year, which it does not write. */
  private static YearMonth yearMonth(String text) {
    int dash = text.lastIndexOf('-');
    return YearMonth.of(
        Integer.parseInt(text.substring(0, Math.max(dash, 0))),
        Integer.parseInt(text.substring(dash + 1)));
  }

  static FieldsForm fieldsOf(Class<?> type) {
    return FIELDS.get(type);
  }

  /** The declaration of a field, with the type arguments of its owner put in. */
  static Declared declarationOf(FieldsForm.Slot slot, Declared owner) {
    return owner.arguments().isEmpty()
        ? slot.declared()
        : resolve(slot.field().getGenericType(), owner);
  }

  private static Declared resolve(Type type, Declared owner) {
    if (type instanceof TypeVariable<?> variable) {
      List<?> variables = List.of(owner.type().getTypeParameters());
      return variables.contains(variable)
          ? owner.argument(variables.indexOf(variable), variables.size())
          : Declared.of(type);
    } else if (type instanceof ParameterizedType generic) {
      Declared raw = Declared.of(generic.getRawType());
      return new Declared(
          raw.type(),
          raw.exact(),
          Arrays.stream(generic.getActualTypeArguments())
              .map(argument -> resolve(argument, owner))
              .toList());
    } else if (type instanceof WildcardType wildcard) {
      return resolve(wildcard.getUpperBounds()[0], owner);
    }
    return Declared.of(type);
  }

  /**
   * The declaration of a value's own class, with the type arguments that its sealed type passes on.
   */
  static Declared asSubtype(Declared declared, Class<?> type) {
    if (type == declared.type()) {
      return declared;
    }
    for (Type parent : type.getGenericInterfaces()) {
      if (parent instanceof ParameterizedType generic && generic.getRawType() == declared.type()) {
        List<Type> passed = List.of(generic.getActualTypeArguments());
        return new Declared(
            type,
            true,
            Arrays.stream(type.getTypeParameters())
                .map(
                    variable ->
                        passed.contains(variable)
                            ? declared.argument(passed.indexOf(variable), passed.size())
                            : Declared.of(variable))
                .toList());
      }
    }
    return Declared.of(type);
  }

  /** Whether a value names its class, among the subtypes of this. */
  static boolean isChoice(Class<?> type) {
    return type.isSealed() && !type.isEnum() && !TEXTS.containsKey(type);
  }

  /** The classes that a value of a sealed type can have. */
  static List<Class<?>> choicesOf(Class<?> type) {
    if (!isChoice(type)) {
      return List.of(type);
    }
    Stream<Class<?>> itself =
        Modifier.isAbstract(type.getModifiers()) ? Stream.of() : Stream.of(type);
    return Stream.concat(
            itself,
            Arrays.stream(type.getPermittedSubclasses())
                .flatMap(subtype -> choicesOf(subtype).stream()))
        .distinct()
        .toList();
  }

  /** Whether a map with such keys is a JSON object. Any other is a list of pairs. */
  static boolean isName(Class<?> key) {
    return TEXTS.containsKey(key)
        || NUMBERS.containsKey(key)
        || key.isEnum()
        || key == Boolean.class;
  }

  static Declared elementOf(Declared container) {
    Class<?> type = container.type();
    return type.isArray() && container.arguments().isEmpty()
        ? Declared.of(type.getComponentType())
        : container.argument(0, 1);
  }

  static boolean isContainer(Class<?> type) {
    return type.isArray()
        || type == Optional.class
        || Collection.class.isAssignableFrom(type)
        || Map.class.isAssignableFrom(type);
  }

  /** Whether a class has a form that is neither a container's nor that of its fields. */
  static boolean isValue(Class<?> type) {
    return isName(type)
        || BuiltIns.isReference(type)
        || Set.of(Object.class, Buffer.class, byte[].class, JsonObject.class, JsonArray.class)
            .contains(type);
  }

  /** Throws for a declaration of which no value could be read again. */
  static void check(Declared declared, String place, Set<Class<?>> seen) {
    Class<?> type = declared.type();
    if (isValue(type)) {
      return;
    }
    declared.arguments().forEach(argument -> check(argument, place, seen));
    if (isContainer(type)) {
      if (!type.isArray() && ContainerForms.empty(declared) == null) {
        throw refusal(place, type, "Declare a List, Set, Queue or Map.");
      }
    } else if (isChoice(type) && seen.add(type)) {
      List<Class<?>> choices = choicesOf(type);
      if (choices.stream().map(Class::getSimpleName).distinct().count() < choices.size()) {
        throw refusal(place, type, "Give each of its subtypes a simple name of its own.");
      }
      choices.forEach(choice -> checkClass(choice, place, seen));
    } else if (seen.add(type)) {
      checkClass(type, place, seen);
    }
  }

  private static void checkClass(Class<?> type, String place, Set<Class<?>> seen) {
    if (type.isEnum()) {
      return;
    } else if (Modifier.isAbstract(type.getModifiers())
        || type.getName().startsWith("java.")
        || type.getName().startsWith("io.vertx.")) {
      throw refusal(
          place,
          type,
          "Declare a record, a sealed type, or one of the values that docs/durable.md lists.");
    }
    List<FieldsForm.Slot> slots = fieldsOf(type).slots();
    if (slots.stream().map(slot -> slot.field().getName()).distinct().count() < slots.size()) {
      throw refusal(place, type, "It has a field with the name of a superclass's. Rename one.");
    }
    slots.forEach(slot -> check(slot.declared(), slot.place(), seen));
  }

  static IllegalArgumentException refusal(String place, Class<?> type, String remedy) {
    return new IllegalArgumentException(
        "%s, in %s, cannot be stored. %s".formatted(type.getTypeName(), place, remedy));
  }
}
