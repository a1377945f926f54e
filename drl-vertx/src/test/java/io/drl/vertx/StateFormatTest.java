package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.impl.payload.StateJson;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.charset.StandardCharsets;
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
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The JSON of durable states. */
class StateFormatTest extends OneInstance {

  enum Colour {
    RED,
    GREEN
  }

  sealed interface Shape {}

  record Circle(double radius) implements Shape {}

  enum Point implements Shape {
    ORIGIN
  }

  record Box<T>(T content, List<T> more) {}

  static final class Plain {
    int number = 5;
    String text;
  }

  record Numbers(
      byte b,
      short s,
      int i,
      long l,
      float f,
      double d,
      Double infinite,
      BigInteger big,
      BigDecimal decimal) {}

  record Times(
      Instant instant,
      Duration duration,
      Period period,
      LocalDate date,
      LocalTime time,
      LocalDateTime dateTime,
      OffsetTime offsetTime,
      OffsetDateTime offsetDateTime,
      ZonedDateTime zoned,
      ZoneOffset offset,
      ZoneId zone,
      MonthDay monthDay,
      Year year,
      YearMonth yearMonth) {}

  record Containers(
      List<String> list,
      Set<Colour> set,
      SortedSet<Integer> sorted,
      EnumSet<Colour> colours,
      Map<String, Long> byName,
      Map<Integer, Colour> byNumber,
      Map<Circle, Boolean> byRecord,
      Optional<String> some,
      Optional<String> none,
      int[] ints,
      String[] texts) {}

  record Everything(
      String text,
      char letter,
      boolean flag,
      String absent,
      UUID id,
      URI uri,
      byte[] bytes,
      Buffer buffer,
      JsonObject object,
      JsonArray array,
      Numbers numbers,
      Times times,
      Containers containers,
      List<Shape> shapes,
      Box<Instant> box,
      Plain plain,
      ActorRef<String> key) {}

  private Everything everything() {
    ZonedDateTime then = ZonedDateTime.parse("2026-12-29T10:15:30.123456789+01:00[Europe/Paris]");
    Plain plain = new Plain();
    plain.text = "plain";
    return new Everything(
        "a \"quote\", \0, \u00e9, " + Character.toString(0x1F600) + " and half: " + (char) 0xD800,
        'x',
        true,
        null,
        new UUID(1, 2),
        URI.create("urn:a:b"),
        new byte[] {0, -1},
        Buffer.buffer("hi"),
        JsonObject.of("a", 1, "b", JsonArray.of(1.5, "two", null)),
        JsonArray.of(JsonObject.of(), 1L << 40),
        new Numbers(
            Byte.MIN_VALUE,
            Short.MAX_VALUE,
            -1,
            Long.MAX_VALUE,
            0.1f,
            -0.0,
            Double.NEGATIVE_INFINITY,
            BigInteger.TEN.pow(30),
            new BigDecimal("1.10")),
        new Times(
            then.toInstant(),
            Duration.ofMillis(1_500),
            Period.of(1, 2, 3),
            then.toLocalDate(),
            then.toLocalTime(),
            then.toLocalDateTime(),
            then.toOffsetDateTime().toOffsetTime(),
            then.toOffsetDateTime(),
            then,
            then.getOffset(),
            then.getZone(),
            MonthDay.from(then),
            Year.of(12_345),
            YearMonth.of(-7, 1)),
        new Containers(
            Arrays.asList("a", null),
            Set.of(Colour.GREEN),
            new TreeSet<>(List.of(2, 1)),
            EnumSet.noneOf(Colour.class),
            Map.of("a", 1L),
            Map.of(7, Colour.RED),
            Map.of(new Circle(1), true),
            Optional.of("some"),
            Optional.empty(),
            new int[] {1, 2},
            new String[] {"a"}),
        List.of(new Circle(2), Point.ORIGIN),
        new Box<>(Instant.EPOCH, List.of(Instant.EPOCH)),
        plain,
        system.keyRef("cart", "ada"));
  }

  private <S> S read(String json, Class<S> type) {
    StateJson.check(type);
    return StateJson.read(json, type, system::keyRef);
  }

  private static String write(Object state) {
    StateJson.check(state.getClass());
    return StateJson.write(state, state.getClass(), StateStore.MAX_STATE_BYTES);
  }

  private void assertIsEverything(Everything read) {
    assertThat(read)
        .usingRecursiveComparison()
        .withEqualsForFields(Object::equals, "key")
        .withEqualsForType(Buffer::equals, Buffer.class)
        .withEqualsForType(JsonObject::equals, JsonObject.class)
        .withEqualsForType(JsonArray::equals, JsonArray.class)
        .isEqualTo(everything());
  }

  /**
   * The file was written by the first version that stored anything. When this fails, change the
   * code.
   */
  @Test
  void aStateOfFormatOneOpens() throws IOException {
    try (InputStream sample = getClass().getResourceAsStream("/state-format-1.json")) {
      assertIsEverything(
          read(new String(sample.readAllBytes(), StandardCharsets.UTF_8), Everything.class));
    }
  }

  @Test
  void everyKindOfValueComesBack() {
    assertIsEverything(read(write(everything()), Everything.class));
  }

  record Later(
      String name, int count, List<String> tags, Optional<ActorRef<String>> owner, Plain plain) {}

  @Test
  void aRecordMayGainAndLoseComponents() {
    Later read = read("{\"gone\": {\"a\": [1]}, \"name\": \"ada\", \"plain\": {}}", Later.class);

    assertThat(read).isEqualTo(new Later("ada", 0, List.of(), Optional.empty(), read.plain));
    assertThat(read.plain.number).isEqualTo(5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "null",
        "[]",
        "{",
        "{} {}",
        "{\"count\": 1.5}",
        "{\"count\": 3000000000}",
        "{\"count\": null}",
        "{\"count\": \"1\"}",
        "{\"name\": 1}",
        "{\"tags\": {}}",
        "{\"owner\": {\"type\": \"t\"}}"
      })
  void whatDoesNotFitIsRefusedAndNotGuessed(String json) {
    assertThatThrownBy(() -> read(json, Later.class)).isInstanceOf(IllegalArgumentException.class);
  }

  record Anything(Object value) {}

  record Sorted(SortedSet<String> values) {}

  record Open(Runnable task) {}

  @Test
  void whatWouldNotComeBackIsRefusedByName() {
    ActorRef<String> actor =
        system.spawn(
            () ->
                new Actor<String>() {
                  @Override
                  protected void receive(String message) {}
                });

    assertThatThrownBy(() -> write(new Later("", 0, List.of(), Optional.of(actor), null)))
        .hasMessageContainingAll("Later.owner", "keyRef()");
    assertThatThrownBy(() -> write(new Anything(1L)))
        .hasMessageContainingAll("Anything.value", "Long");
    assertThatThrownBy(() -> write(new Sorted(new TreeSet<>(Comparator.reverseOrder()))))
        .hasMessageContaining("comparator");
    assertThatThrownBy(() -> StateJson.check(Open.class))
        .hasMessageContainingAll("Open.task", "Runnable");
    assertThatThrownBy(() -> StateJson.check(String.class))
        .hasMessageContaining("Make it a record");
  }

  record Line(Queue<Integer> waiting) {}

  record Index(Map<String, Integer> byName) {}

  static class Base {
    int id;
  }

  static final class Hiding extends Base {
    @SuppressWarnings("HidingField")
    int id;
  }

  record Hides(Hiding value) {}

  @Test
  void whatWouldComeBackChangedIsRefused() {
    assertThatThrownBy(() -> write(new Line(new PriorityQueue<>(List.of(3, 1, 2)))))
        .hasMessageContaining("Declare a PriorityQueue");
    @SuppressWarnings("JdkObsolete")
    Queue<Integer> withNull = new LinkedList<>(Arrays.asList(1, null));
    assertThatThrownBy(() -> write(new Line(withNull))).hasMessageContaining("holds null");
    assertThatThrownBy(
            () ->
                write(
                    new Index(
                        Collections.unmodifiableMap(new TreeMap<>(String.CASE_INSENSITIVE_ORDER)))))
        .hasMessageContainingAll("Index.byName", "comparator");
    assertThatThrownBy(() -> StateJson.check(Hides.class)).hasMessageContaining("Rename one");
  }
}
