package io.drl.vertx.impl.pacer;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HeapReserveTest {
  private static final long HEAP = 1_000_000;

  private final HeapReserve reserve = new HeapReserve(HEAP);

  @Test
  void nothingIsSetAsideUntilTheHeapIsHalfFull() {
    reserve.needed(400_000, 0);
    assertThat(reserve.size()).isZero();

    reserve.needed(600_000, 0);
    assertThat(reserve.size()).isEqualTo(80_000);
    assertThat(reserve.wasTaken()).isFalse();
  }

  @Test
  void oneThatWasMadeInAFullHeapGrowsWhenThereIsRoom() {
    reserve.needed(950_000, 0);
    reserve.needed(100_000, 0);

    assertThat(reserve.size()).isEqualTo(HEAP / 10);
  }

  @Test
  void itIsGivenUpTenSecondsAfterItWasLastNeeded() {
    reserve.needed(600_000, 0);
    reserve.needed(600_000, 5_000);
    reserve.expire(14_999);
    assertThat(reserve.size()).isPositive();

    reserve.expire(15_000);
    reserve.needed(400_000, 15_000);
    assertThat(reserve.size()).isZero();
  }
}
