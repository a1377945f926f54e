package io.drl.vertx.impl.payload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.time.api.DateTimes;

@PropertyDefaults(edgeCases = EdgeCasesMode.NONE) // They would use up all the tries.
class PayloadPropertiesTest {
  private final Payloads payloads = Samples.registered();

  @Property(tries = 500)
  void aMessageArrivesEqual(@ForAll("messages") Object message) {
    assertThat(payloads.decode(payloads.encode(message, Samples::index), Samples::reference))
        .isEqualTo(message);
  }

  @Example
  void everySeedOfTheFuzzerGetsThroughADecoder() {
    assertThat(DecoderFuzzer.seeds())
        .allMatch(seed -> DecoderFuzzer.readsAsPayload(seed) || DecoderFuzzer.readsAsFrame(seed));
  }

  @Provide
  Arbitrary<Object> messages() {
    return Arbitraries.recursive(this::leaves, this::around, 0, 4);
  }

  private Arbitrary<Object> leaves() {
    Arbitrary<String> text = Arbitraries.strings().ofMaxLength(5000);
    return Arbitraries.oneOf(
        text,
        Arbitraries.integers(),
        Arbitraries.longs(),
        Arbitraries.doubles(),
        Arbitraries.floats(),
        Arbitraries.chars(),
        Arbitraries.bigDecimals(),
        DateTimes.instants(),
        DateTimes.offsetDateTimes(),
        Arbitraries.integers().greaterOrEqual(0).map(Samples::reference),
        Combinators.combine(
                Arbitraries.of(Samples.Suit.class).injectNull(0.2),
                Arbitraries.integers(),
                text.injectNull(0.2))
            .as((suit, count, note) -> new Samples.Deal(suit, count, note, new NumberedRef<>(1))));
  }

  private Arbitrary<Object> around(Arbitrary<Object> inner) {
    return Arbitraries.oneOf(
        inner.injectNull(0.1).map(Samples.Box::new),
        inner.map(Optional::of),
        inner.injectNull(0.1).list().ofMaxSize(3),
        inner.set().ofMaxSize(3),
        Arbitraries.maps(inner, inner).ofMaxSize(2));
  }
}
