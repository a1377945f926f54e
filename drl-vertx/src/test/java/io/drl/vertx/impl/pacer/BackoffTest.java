package io.drl.vertx.impl.pacer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BackoffTest {
  private static final long MINUTE = 60_000;
  private final Backoff backoff = new Backoff(0);
  private long now;

  /** Runs the next collection, and returns how long it was waited for. */
  private long cycle(long cost) {
    long before = now;
    now = Math.max(now, backoff.next(now, MINUTE));
    backoff.collected(now, cost);
    return now - before;
  }

  @Test
  void atRestTheWaitGrowsToTheLongest() {
    List<Long> waits = Stream.generate(() -> cycle(10)).limit(30).toList();
    assertThat(waits).isSorted().endsWith(MINUTE, MINUTE);
  }

  @Test
  void aMinuteOfRestLeavesTheWaitUnderHalfAMinute() {
    while (now < MINUTE) {
      assertThat(cycle(10)).isLessThan(MINUTE / 2);
    }
  }

  @Test
  void activityAfterALongRestIsFollowedSoon() {
    IntStream.range(0, 30).forEach(i -> cycle(10));
    now += 10_000;
    backoff.active(now);
    assertThat(cycle(10)).isEqualTo(Backoff.DEBOUNCE);
  }

  @Test
  void costlyCollectionsThatFindNothingBackOffUntilOneFindsSomething() {
    long wait = 0;
    for (int i = 0; i < 10; i++) {
      backoff.active(now);
      wait = cycle(300);
    }
    assertThat(wait).isEqualTo(20_000);

    backoff.found(now);
    backoff.active(now);
    assertThat(cycle(300)).isEqualTo(Backoff.SHORTEST);
  }

  @Test
  void aCollectionOfTheJvmsOwnPutsTheNextOffButDoesNotCancelIt() {
    cycle(10);
    backoff.active(100);
    backoff.collectedUnasked(1_500);
    assertThat(backoff.next(now, MINUTE)).isEqualTo(1_500 + Backoff.SHORTEST);
  }

  @Test
  void aShortLongestWaitOverridesEverything() {
    cycle(1_000);
    assertThat(backoff.next(now, 50)).isEqualTo(now + 50);
  }

  @Test
  void aBusyProgramIsAskedLessOftenAndAsSoonAsItPauses() {
    cycle(10);
    backoff.active(now);
    backoff.made(now + 1_000, 5_000);
    assertThat(backoff.next(now + 1_050, MINUTE)).isEqualTo(now + 20_000);

    backoff.made(now + 1_100, 5_000);
    assertThat(backoff.next(now + 1_100, MINUTE)).isLessThan(now + 1_100);
  }

  @Test
  void theCollectionAfterABurstIsRepeatedThoughItFoundNothing() {
    backoff.active(now);
    backoff.made(now, 30_000);
    cycle(200);

    assertThat(cycle(200)).isEqualTo(Backoff.SHORTEST);
    assertThat(cycle(200)).isGreaterThan(Backoff.SHORTEST);
  }

  @Test
  void aFindIsFollowedUpThoughNoActorRuns() {
    cycle(200);
    backoff.found(now);

    assertThat(cycle(200)).isEqualTo(Backoff.SHORTEST);
  }

  @Test
  void restTakesUnderAHundredthOfACoreAfterItsFirstCollection() {
    backoff.active(now);
    cycle(400);

    assertThat(cycle(400)).isEqualTo(20_000);
    assertThat(Stream.generate(() -> cycle(400)).limit(10)).allMatch(wait -> wait >= 400 * 150);
  }

  @Test
  void onlyTheFirstCollectionAtRestAfterABurstIsOfTheWholeHeap() {
    Backoff paced = new Backoff(0);
    paced.collected(0, 10);
    assertThat(paced.isFirstRestAfterBurst()).isFalse();

    paced.active(100);
    paced.made(100, 5_000);
    paced.collected(1_000, 10);
    assertThat(paced.isFirstRestAfterBurst()).isFalse();
    paced.collected(3_000, 10);
    assertThat(paced.isFirstRestAfterBurst()).isTrue();
    paced.collected(5_000, 10);
    assertThat(paced.isFirstRestAfterBurst()).isFalse();
  }
}
