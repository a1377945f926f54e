package io.drl.vertx.impl.inspection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.api.Test;

class SelfKeptTrendTest {
  private static final long HOUR = 3_600_000;

  private final SelfKeptTrend trend = new SelfKeptTrend();

  private static SelfKeptCount selfKept(long count) {
    return new SelfKeptCount(count, count, count, Set.of(), 0);
  }

  @Test
  void oneLookAtAPoolThatIsHalfMadeSetsNoLevel() {
    trend.add(selfKept(150));
    assertThat(trend.showsGrowth(selfKept(400))).isFalse();
    trend.add(selfKept(400));
    assertThat(trend.showsGrowth(selfKept(400))).isFalse();
    assertThat(trend.showsGrowth(selfKept(600))).isTrue();
  }

  @Test
  void thePauseGrowsSlowlyToMinutesAndIsShortAgainAfterAChange() {
    for (long elapsed = 0; elapsed < HOUR; elapsed += trend.pauseMillis()) {
      trend.add(selfKept(400));
      assertThat(trend.pauseMillis()).isLessThanOrEqualTo(250 + elapsed / 4);
    }
    assertThat(trend.pauseMillis()).isEqualTo(120_000);
    trend.add(selfKept(600));
    assertThat(trend.pauseMillis()).isEqualTo(250);
  }

  @Test
  void aSampleGivesBoundsAndAFullCountIsExact() {
    assertThat(SelfKeptCount.low(500, 1_000, 100_000)).isBetween(42_000L, 45_000L);
    assertThat(SelfKeptCount.high(500, 1_000, 100_000)).isBetween(55_000L, 58_000L);
    assertThat(SelfKeptCount.low(0, 1_000, 100_000)).isZero();
    assertThat(SelfKeptCount.low(120, 400, 400)).isEqualTo(120);
    assertThat(SelfKeptCount.high(120, 400, 400)).isEqualTo(120);
  }
}
