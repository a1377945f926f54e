package io.drl.vertx.impl.pacer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class PauseEstimateTest {
  private static final long MB = 1 << 20;
  private final PauseEstimate pauses = new PauseEstimate();

  @Test
  void aLargeHeapIsTakenForALongPauseBeforeAnyIsMeasured() {
    assertThat(pauses.millis(0, 30 * MB)).isLessThan(100);
    assertThat(pauses.millis(0, 500 * MB)).isGreaterThan(100);
  }

  @Test
  void twoLongPausesRuleOutAThirdForAWhileButOneDoesNot() {
    pauses.record(0, 30 * MB, 400);
    assertThat(pauses.millis(0, 30 * MB)).isLessThan(100);
    pauses.record(0, 30 * MB, 400);
    assertThat(pauses.millis(0, 30 * MB)).isEqualTo(400);
    assertThat(pauses.millis(TimeUnit.HOURS.toNanos(1), 30 * MB)).isLessThan(100);
  }
}
