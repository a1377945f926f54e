package io.drl.vertx.impl.services;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.codecs.Payload;
import io.drl.vertx.impl.payload.Payloads;
import io.drl.vertx.impl.payload.Samples;
import io.drl.vertx.impl.services.SystemMessagesTest.Recorded;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The messages that formats 2 and 3 add for keys, against the bytes that they first had. A failure
 * means that nodes of two builds would misunderstand each other.
 */
class KeyMessagesTest {
  private final Payloads payloads = KeyMessageSamples.register(new Payloads(Samples.NO_CODECS));

  static Stream<Recorded> recorded() {
    return Stream.of(
        new Recorded(
            KeyMessageSamples.OF_CLAIMS.get(0), "00826764726c2e4861738419e14463616e6ef500"),
        new Recorded(
            KeyMessageSamples.OF_CLAIMS.get(1),
            "00826864726c2e46696e6484195ba0646361727463616e6e00"),
        new Recorded(
            KeyMessageSamples.OF_CLAIMS.get(2),
            "00826c64726c2e57697468647261778419557c63616e6e0700"),
        new Recorded(
            KeyMessageSamples.OF_CLAIMS.get(3),
            "00826c64726c2e4c6973744b6579738519a9796463617274010200"),
        new Recorded(
            KeyMessageSamples.OF_CLAIMS.get(4), "00826864726c2e4b65797382192e218218448163616e6e"),
        new Recorded(
            KeyMessageSamples.OF_CLAIMS.get(5), "00826964726c2e46726565648319a2e363616e6e00"),
        new Recorded(
            KeyMessageSamples.OF_SEARCHES.get(0), "00826a64726c2e536561726368831928f663616e6e00"),
        new Recorded(
            KeyMessageSamples.OF_SEARCHES.get(1),
            "00826b64726c2e4d6174636865738219bb4c82184481851991d38319c3b73b0e0d0c0b0a0908"
                + "07046162626279f5"),
        new Recorded(
            KeyMessageSamples.OF_SEARCHES.get(2),
            "00827064726c2e4c697374526573746172747383194f1d8319c3b73b0e0d0c0b0a0908070400"),
        new Recorded(
            KeyMessageSamples.OF_SEARCHES.get(3),
            "00826d64726c2e52657374617274656482193e12821844818719d02d8319c3b73b0e0d0c0b0a"
                + "090807046443617274016377687902f4"),
        new Recorded(
            KeyMessageSamples.OBTAIN, "00826a64726c2e4f627461696e84195ba0646361727463616e6e00"),
        new Recorded(
            KeyMessageSamples.TAKE_SNAPSHOTS,
            "00827164726c2e54616b65536e617073686f74738319e168821844818319c3b73b0e0d0c0b0a"
                + "0908070400"),
        new Recorded(
            KeyMessageSamples.ELSEWHERE,
            "00826d64726c2e456c736577686572658219ae123b0e0d0c0b0a090807"),
        new Recorded(
            KeyMessageSamples.TAKEN,
            "00826964726c2e54616b656e8219ed11821844818619da008319c3b71b010203040506070802"
                + "03821844818519d309861944203b0e0d0c0b0a090807058319c3b73b0e0d0c0b0a0908070483"
                + "19c3b71b01020304050607080206f5f4098218448184194c64861944201b0102030405060708"
                + "078319c3b71b0102030405060708028319c3b73b0e0d0c0b0a09080704000a82184481861944"
                + "201b0102030405060708088319c3b73b0e0d0c0b0a090807048319c3b73b0e0d0c0b0a090807"
                + "040050000000000000000b000000000000000c"));
  }

  private static Payload payload(String hex) {
    return new Payload(HexFormat.of().parseHex(hex));
  }

  @ParameterizedTest
  @MethodSource("recorded")
  void isWrittenAsRecorded(Recorded recorded) {
    Payload payload = payloads.encode(recorded.message(), Samples::index);
    assertThat(HexFormat.of().formatHex(payload.bytes())).isEqualTo(recorded.hex());
  }

  @ParameterizedTest
  @MethodSource("recorded")
  void isReadAsRecorded(Recorded recorded) {
    assertThat(payloads.decode(payload(recorded.hex()), Samples::reference))
        .hasSameClassAs(recorded.message())
        .usingRecursiveComparison() // a snapshot has an array
        .isEqualTo(recorded.message());
  }
}
