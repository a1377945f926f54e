package io.drl.vertx.impl.payload;

import io.drl.vertx.ActorRef;
import io.drl.vertx.StopCause;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.MessageCodec;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.DayOfWeek;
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
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;

/** Message types and values that between them use every form. */
public final class Samples {
  private Samples() {}

  enum Suit {
    HEARTS,
    SPADES {}
  }

  sealed interface Command {}

  record Stop() implements Command {}

  record Deal(Suit suit, int count, String note, ActorRef<String> replyTo) implements Command {}

  record Batch(List<? extends Command> commands) implements Command {}

  record Box<T>(T content) {}

  record Item(long id) {}

  record Nested(Map<String, List<Optional<Box<Item>>>> items, Set<ActorRef<?>> watchers) {}

  record Fitted(
      SortedSet<String> sorted,
      EnumSet<Suit> suits,
      EnumMap<Suit, Integer> scores,
      ConcurrentMap<String, Long> shared) {}

  public static final BusCodecs NO_CODECS =
      new BusCodecs() {
        @Override
        public boolean covers(Class<?> type) {
          return false;
        }

        @Override
        public MessageCodec<?, ?> forValue(Object value) {
          return null;
        }

        @Override
        public MessageCodec<?, ?> named(String name) {
          return null;
        }
      };

  public static Payloads registered() {
    Payloads payloads = new Payloads(NO_CODECS, (type, key) -> reference(0));
    List.of(Command.class, Nested.class, Fitted.class).forEach(payloads::register);
    return payloads;
  }

  public static ActorRef<?> reference(int index) {
    return new NumberedRef<>(index);
  }

  public static int index(ActorRef<?> reference) {
    return NumberedRef.indexOf(reference);
  }

  public static List<Object> values() {
    ZoneId paris = ZoneId.of("Europe/Paris");
    return List.of(
        "",
        "gr\u00fc\u00df \ud83d\ude00",
        true,
        (byte) -128,
        (short) 300,
        '\uffff',
        Integer.MIN_VALUE,
        7L,
        Long.MIN_VALUE,
        0.1f,
        -0.0,
        Double.NaN,
        new byte[] {1, 2},
        Buffer.buffer("buffer"),
        new JsonObject().put("a", new JsonArray().add(1).addNull()),
        new JsonArray().add("x"),
        BigInteger.TEN.pow(40).negate(),
        new BigDecimal("1.500"),
        new UUID(-1, 1),
        URI.create("urn:example:a"),
        Instant.MIN,
        Duration.ofNanos(-1),
        Period.of(1, -2, 3),
        LocalDate.MAX,
        LocalTime.NOON,
        LocalDateTime.MIN,
        OffsetTime.MAX,
        OffsetDateTime.MAX,
        ZonedDateTime.of(2024, 10, 27, 2, 30, 0, 0, paris).withLaterOffsetAtOverlap(),
        paris,
        ZoneOffset.ofHours(-3),
        MonthDay.of(2, 29),
        Year.of(-5),
        YearMonth.of(12345, 1),
        DayOfWeek.FRIDAY,
        StopCause.NODE_LOST,
        new boolean[] {true, false},
        new short[] {-1},
        new char[] {'a'},
        new int[] {1, -1},
        new long[] {Long.MAX_VALUE},
        new float[] {1.5f},
        new double[] {},
        new String[] {"a", null},
        new int[][] {{1}, {}},
        new Command[][] {{new Stop()}},
        Optional.empty(),
        Arrays.asList(1, null, 2L, "three"),
        new TreeMap<>(Map.of(2, "b", 1, "a")),
        Suit.SPADES,
        EnumSet.noneOf(Suit.class),
        reference(3),
        new Batch(List.of(new Stop(), new Deal(null, 0, null, null), new Stop())),
        new Deal(Suit.SPADES, 5, "note", new NumberedRef<>(0)),
        new Box<>(new Box<>(5L)),
        new Nested(
            Map.of("k", List.of(Optional.of(new Box<>(new Item(1))), Optional.empty())),
            Set.of(reference(1), reference(2))),
        new Fitted(
            new TreeSet<>(Set.of("b", "a")),
            EnumSet.of(Suit.SPADES),
            new EnumMap<>(Suit.class),
            new ConcurrentHashMap<>(Map.of("n", 1L))));
  }
}
