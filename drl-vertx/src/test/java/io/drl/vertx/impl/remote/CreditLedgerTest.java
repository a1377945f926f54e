package io.drl.vertx.impl.remote;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.codecs.Address;
import org.junit.jupiter.api.Test;

class CreditLedgerTest {
  private static final long LIMIT = 1 << 20;
  private final CreditLedger ledger = new CreditLedger(LIMIT);

  private static Address actor(int number) {
    return new Address(7, 2L * number);
  }

  private long flood(Address target, long size, boolean answers) {
    long accepted = 0;
    for (; ledger.hasRoom(target, answers); accepted += size) {
      ledger.charge(target, size);
    }
    return accepted;
  }

  @Test
  void slowActorsLeaveRoomForTheirNeighboursAndStayWithinTheLimit() {
    long first = flood(actor(1), 1_000, false);
    long total = first + flood(actor(2), 1_000, false);

    assertThat(first).isBetween(LIMIT * 3 / 4, LIMIT);
    assertThat(total).isLessThan(LIMIT);
    assertThat(ledger.hasRoom(actor(3), false)).isTrue();
    assertThat(ledger.hasRoom(actor(1), true)).as("an answer").isTrue();
  }

  @Test
  void oneMessageLargerThanTheLimitHoldsUpOnlyItsTarget() {
    assertThat(flood(actor(1), 3 * LIMIT, false)).isEqualTo(3 * LIMIT);
    assertThat(flood(actor(2), 1_000, false)).isBetween(1L, LIMIT / 8);

    ledger.credit(actor(1), 3 * LIMIT);
    assertThat(ledger.hasRoom(actor(1), false)).isTrue();
  }

  @Test
  void manyTargetsAndAnswersTogetherAreBounded() {
    long total = flood(actor(0), 1_000, true);
    for (int i = 1; i < 1_000; i++) {
      total += flood(actor(i), 1_000, false);
    }
    assertThat(total).isLessThanOrEqualTo(LIMIT + LIMIT / 5 + 1_000);
  }

  @Test
  void anyNumberOfSlowActorsLeavesRoomForOneThatKeepsUp() {
    CreditLedger ledger = new CreditLedger(4 << 20);
    for (int serial = 2; serial < 40; serial += 2) {
      Address slow = new Address(7, serial);
      while (ledger.hasRoom(slow, false)) {
        ledger.charge(slow, 16 << 10);
      }
    }
    assertThat(ledger.hasRoom(new Address(7, 100), false)).isTrue();
  }
}
