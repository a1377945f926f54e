package io.drl.vertx.impl.loop;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Runs on a clock of its own, which moves by a microsecond at each reading. */
class SpinWaitTest {
  private static final int WAITS = 10_000;

  private long nanos;

  /** How many of the waits got an answer that takes so long. */
  private int answered(SpinWait spin, long answerNanos) {
    int answered = 0;
    for (int i = 0; i < WAITS; i++) {
      long due = nanos + answerNanos;
      spin.until(() -> nanos >= due);
      answered += nanos >= due ? 1 : 0;
    }
    return answered;
  }

  private SpinWait onCores(int cores) {
    return new SpinWait(cores, this::tick);
  }

  private long tick() {
    nanos += 1_000;
    return nanos;
  }

  @Test
  void quickAnswersAreWaitedFor() {
    assertThat(answered(onCores(2), 3_000)).isGreaterThan(WAITS * 9 / 10);
  }

  @Test
  void slowAnswersCostUnderAMicrosecondEachEvenAfterQuickOnes() {
    SpinWait spin = onCores(2);
    answered(spin, 3_000);
    long before = nanos;

    assertThat(answered(spin, 1_000_000)).isZero();
    assertThat(nanos - before).isLessThan(WAITS * 1_000L);
  }

  @Test
  void oneCoreNeverSpins() {
    answered(onCores(1), 3_000);

    assertThat(nanos).isZero();
  }
}
