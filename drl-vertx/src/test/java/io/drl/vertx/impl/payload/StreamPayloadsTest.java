package io.drl.vertx.impl.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.ActorRef;
import io.drl.vertx.codecs.Payload;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The payloads that format 2 adds for write streams, against the bytes that they first had. A
 * failure means that nodes of two builds would misunderstand each other.
 */
class StreamPayloadsTest {
  private static final HexFormat HEX = HexFormat.of();

  private final Payloads payloads = Samples.registered();

  private Payload encode(Object message) {
    return payloads.encode(message, Samples::index);
  }

  private void assertRecorded(Object message, Payload encoded, String hex) {
    assertThat(HEX.formatHex(encoded.bytes())).isEqualTo(hex);
    assertThat(payloads.decode(new Payload(HEX.parseHex(hex)), Samples::reference))
        .isEqualTo(message);
  }

  @Test
  void aFlush() {
    Signal flush = new Signal.Flush(new NumberedRef<>(0), 9);
    assertRecorded(flush, encode(flush), "0500000009");
  }

  @Test
  void aReceipt() {
    Signal receipt = new Signal.Receipt(3, 1_024);
    assertRecorded(receipt, encode(receipt), "060000000300000400");
  }

  @Test
  void aWrittenText() {
    assertRecorded("hi", Payloads.written(encode("hi"), 9), "0700000009016869");
  }

  @Test
  void aWrittenRecordKeepsItsBytesAndItsTrailer() {
    Object box = new Samples.Box<>(7);
    Payload plain = encode(box);
    Payload written = Payloads.written(plain, 9);
    assertRecorded(box, written, "0700000009" + HEX.formatHex(plain.bytes()));
    assertThat(written.trailer()).isNotEmpty().isEqualTo(plain.trailer());
    assertThat(payloads.decode(written, Samples::reference)).isEqualTo(box);
  }

  /** A flush with no reference, signals of a wrong size, and marks with no batch or no message. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "05",
        "0500000009",
        "06",
        "06000000030000040000",
        "07",
        "0700000009",
        "0700000000016869",
        "07000000090700000009016869"
      })
  void aBrokenOneIsUndecodable(String hex) {
    List<ActorRef<?>> carried = List.of();
    assertThatThrownBy(() -> payloads.decode(new Payload(HEX.parseHex(hex)), carried::get))
        .isInstanceOf(UndecodableException.class);
  }
}
