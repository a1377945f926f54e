package io.drl.vertx.impl.pacer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class GrowthTest {
  private long usedHeap;
  private final Growth growth = new Growth(1_000, () -> usedHeap);

  /** Whether 25,000 further references, made at that rate, call for an early collection. */
  private boolean callsForOne(long before, long perSecond) {
    growth.collected(false, before, 0, 0);
    return LongStream.range(0, 25_000)
        .anyMatch(made -> growth.isFast(before + made, 0, made * 1_000 / perSecond));
  }

  @Test
  void onlyQuickGrowthThatDoublesTheReferencesCallsForAnEarlyCollection() {
    assertThat(callsForOne(0, 100_000)).isTrue();
    assertThat(callsForOne(0, 1_000)).isFalse();
    assertThat(callsForOne(50_000, 100_000)).isFalse();
  }

  @Test
  void aFillingHeapCallsForOneIfAnyReferenceCouldBeForgotten() {
    growth.collected(false, 15, 0, 0);
    usedHeap = 600;
    System.gc();

    assertThat(growth.isFast(0, 0, 1)).isFalse();
    assertThat(growth.isFast(15, 0, 2)).isTrue();
  }

  @Test
  void anEarlyCollectionThatFindsNothingIsNotRepeatedForOrdinaryGarbage() {
    System.gc(); // so that none comes unasked in the middle
    growth.collected(true, 0, 100, 0);
    usedHeap = 600;

    assertThat(growth.isFast(64, 103, 1)).isFalse();
    assertThat(growth.isFast(64, 200, 2)).isTrue();
  }
}
