package io.drl.vertx.impl.payload;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.ReplyException;
import io.vertx.core.eventbus.ReplyFailure;
import java.io.IOException;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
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
import java.util.List;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;

/** The forms of the built-in types that hold no other values. */
final class Scalars {
  /** A form's place in this list is its number on the wire, so the order never changes. */
  static final List<Form> ALL =
      List.of(
          form(String.class, PayloadWriter::text, PayloadReader::text),
          form(Boolean.class, PayloadWriter::bool, PayloadReader::bool),
          form(Byte.class, (out, v) -> out.integer(v), in -> (byte) in.integer(-128, 127)),
          form(Short.class, (out, v) -> out.integer(v), in -> (short) in.integer(-32768, 32767)),
          form(Character.class, (out, v) -> out.integer(v), in -> (char) in.integer(0, 65535)),
          form(Integer.class, (out, v) -> out.integer(v), PayloadReader::int32),
          form(Long.class, PayloadWriter::integer, PayloadReader::int64),
          form(Float.class, (out, v) -> out.real(v), in -> (float) in.real()),
          form(Double.class, PayloadWriter::real, PayloadReader::real),
          bytes(byte[].class, v -> v, v -> v),
          bytes(Buffer.class, Buffer::getBytes, Buffer::buffer),
          JsonValues.objects(),
          JsonValues.arrays(),
          form(ReplyException.class, Scalars::writeFailure, Scalars::readFailure),
          bytes(BigInteger.class, BigInteger::toByteArray, BigInteger::new),
          form(BigDecimal.class, Scalars::writeDecimal, Scalars::readDecimal),
          pair(UUID.class, UUID::getMostSignificantBits, UUID::getLeastSignificantBits, UUID::new),
          text(URI.class, URI::create),
          pair(Instant.class, Instant::getEpochSecond, Instant::getNano, Instant::ofEpochSecond),
          pair(Duration.class, Duration::getSeconds, Duration::getNano, Duration::ofSeconds),
          text(Period.class, Period::parse),
          text(LocalDate.class, LocalDate::parse),
          text(LocalTime.class, LocalTime::parse),
          text(LocalDateTime.class, LocalDateTime::parse),
          text(OffsetTime.class, OffsetTime::parse),
          text(OffsetDateTime.class, OffsetDateTime::parse),
          text(ZonedDateTime.class, ZonedDateTime::parse),
          text(ZoneOffset.class, ZoneOffset::of),
          text(ZoneId.class, ZoneId::of),
          text(MonthDay.class, MonthDay::parse),
          form(Year.class, (out, v) -> out.integer(v.getValue()), in -> Year.of(in.int32())),
          pair(
              YearMonth.class,
              YearMonth::getYear,
              YearMonth::getMonthValue,
              (year, month) -> YearMonth.of(Math.toIntExact(year), Math.toIntExact(month))),
          bytes(boolean[].class, Scalars::fromBooleans, Scalars::toBooleans),
          packed(
              short[].class,
              2,
              short[]::new,
              (b, v) -> b.asShortBuffer().put(v),
              (b, v) -> b.asShortBuffer().get(v)),
          packed(
              char[].class,
              2,
              char[]::new,
              (b, v) -> b.asCharBuffer().put(v),
              (b, v) -> b.asCharBuffer().get(v)),
          packed(
              int[].class,
              4,
              int[]::new,
              (b, v) -> b.asIntBuffer().put(v),
              (b, v) -> b.asIntBuffer().get(v)),
          packed(
              long[].class,
              8,
              long[]::new,
              (b, v) -> b.asLongBuffer().put(v),
              (b, v) -> b.asLongBuffer().get(v)),
          packed(
              float[].class,
              4,
              float[]::new,
              (b, v) -> b.asFloatBuffer().put(v),
              (b, v) -> b.asFloatBuffer().get(v)),
          packed(
              double[].class,
              8,
              double[]::new,
              (b, v) -> b.asDoubleBuffer().put(v),
              (b, v) -> b.asDoubleBuffer().get(v)));

  private Scalars() {}

  interface Write<T> {
    void write(PayloadWriter out, T value) throws IOException;
  }

  interface Read<T> {
    T read(PayloadReader in) throws IOException;
  }

  private record Scalar<T>(Class<T> type, Write<T> writer, Read<T> reader) implements Form {
    @Override
    public void write(PayloadWriter out, Object value, Declared declared) throws IOException {
      writer.write(out, type.cast(value));
    }

    @Override
    public Object read(PayloadReader in, Declared declared) throws IOException {
      return reader.read(in);
    }
  }

  static <T> Form form(Class<T> type, Write<T> write, Read<T> read) {
    return new Scalar<>(type, write, read);
  }

  static <T> Form bytes(Class<T> type, Function<T, byte[]> to, Function<byte[], T> from) {
    return form(type, (out, value) -> out.bytes(to.apply(value)), in -> from.apply(in.bytes()));
  }

  private static <T> Form text(Class<T> type, Function<String, T> parse) {
    return form(type, (out, value) -> out.text(value.toString()), in -> parse.apply(in.text()));
  }

  private static <T> Form pair(
      Class<T> type,
      ToLongFunction<T> first,
      ToLongFunction<T> second,
      BiFunction<Long, Long, T> make) {
    return form(
        type,
        (out, value) -> {
          out.open(2);
          out.integer(first.applyAsLong(value));
          out.integer(second.applyAsLong(value));
          out.close();
        },
        in -> in.close(make.apply(in.open().next().int64(), in.next().int64())));
  }

  private static <T> Form packed(
      Class<T> type,
      int width,
      IntFunction<T> make,
      BiConsumer<ByteBuffer, T> put,
      BiConsumer<ByteBuffer, T> get) {
    return form(
        type,
        (out, array) -> {
          long size = (long) width * Array.getLength(array);
          ByteBuffer buffer = ByteBuffer.allocate(Payloads.checkSize(size));
          put.accept(buffer, array);
          out.bytes(buffer.array());
        },
        in -> {
          byte[] bytes = in.bytes();
          if (bytes.length % width != 0) {
            throw in.malformed("whole elements of " + type.getTypeName());
          }
          T array = make.apply(bytes.length / width);
          get.accept(ByteBuffer.wrap(bytes), array);
          return array;
        });
  }

  private static byte[] fromBooleans(boolean[] values) {
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      bytes[i] = (byte) (values[i] ? 1 : 0);
    }
    return bytes;
  }

  private static boolean[] toBooleans(byte[] bytes) {
    boolean[] values = new boolean[bytes.length];
    for (int i = 0; i < bytes.length; i++) {
      values[i] = bytes[i] != 0;
    }
    return values;
  }

  private static void writeDecimal(PayloadWriter out, BigDecimal value) throws IOException {
    out.open(2);
    out.bytes(value.unscaledValue().toByteArray());
    out.integer(value.scale());
    out.close();
  }

  private static BigDecimal readDecimal(PayloadReader in) throws IOException {
    return in.close(new BigDecimal(new BigInteger(in.open().next().bytes()), in.next().int32()));
  }

  private static void writeFailure(PayloadWriter out, ReplyException failure) throws IOException {
    out.open(3);
    out.text(failure.failureType().name());
    out.integer(failure.failureCode());
    out.value(failure.getMessage(), Declared.of(String.class));
    out.close();
  }

  private static ReplyException readFailure(PayloadReader in) throws IOException {
    return in.close(
        new ReplyException(
            ReplyFailure.valueOf(in.open().next().text()),
            in.next().int32(),
            (String) in.next().value(Declared.of(String.class))));
  }
}
