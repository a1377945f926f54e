package io.drl.vertx.impl.pacer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HeapReserveTest {
  private static final long CHUNK = HeapReserve.CHUNK_BYTES;

  private final HeapReserve reserve = new HeapReserve(1_000 * CHUNK);

  /** The chunks of the reserve, after many spawns with so many of the heap's 1,000 in use. */
  private long sizeWhenNeeded(long used, long now) {
    reserve.needed(used * CHUNK, now);
    IntStream.range(0, 100).forEach(spawn -> reserve.fill());
    return reserve.size() / CHUNK;
  }

  @Test
  void nothingIsSetAsideUntilTheHeapIsHalfFull() {
    assertThat(sizeWhenNeeded(400, 0)).isZero();
    assertThat(sizeWhenNeeded(600, 0)).isEqualTo(80);
    assertThat(reserve.isTaken()).isFalse();
  }

  @Test
  void onlySpawnsAllocateItAndEachOnlyALittle() {
    reserve.needed(600 * CHUNK, 0);
    assertThat(reserve.size()).isZero();

    reserve.fill();
    assertThat(reserve.size()).isEqualTo(16 * CHUNK);
  }

  @Test
  void inAFullHeapItLeavesMostOfTheRoomAndGrowsWhenThereIsMore() {
    assertThat(sizeWhenNeeded(950, 0)).isEqualTo(10);
    assertThat(sizeWhenNeeded(100, 0)).isEqualTo(100);
    assertThat(sizeWhenNeeded(990, 0)).isEqualTo(100);
  }

  @Test
  void itIsGivenUpTenSecondsAfterItWasLastNeeded() {
    sizeWhenNeeded(600, 0);
    sizeWhenNeeded(600, 5_000);
    reserve.expire(14_999);
    assertThat(reserve.size()).isPositive();

    reserve.expire(15_000);
    assertThat(sizeWhenNeeded(400, 15_000)).isZero();
  }
}
