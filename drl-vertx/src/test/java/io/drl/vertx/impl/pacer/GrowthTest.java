package io.drl.vertx.impl.pacer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class GrowthTest {
  private final Growth growth = new Growth();

  /** Whether 25,000 further references, made at that rate, call for an early collection. */
  private boolean callsForOne(long before, long perSecond) {
    growth.collected(false, before, 0);
    return LongStream.range(0, 25_000)
        .anyMatch(made -> growth.isFast(before + made, made * 1_000 / perSecond));
  }

  @Test
  void onlyQuickGrowthThatDoublesTheReferencesCallsForAnEarlyCollection() {
    assertThat(callsForOne(0, 100_000)).isTrue();
    assertThat(callsForOne(0, 1_000)).isFalse();
    assertThat(callsForOne(50_000, 100_000)).isFalse();
  }
}
