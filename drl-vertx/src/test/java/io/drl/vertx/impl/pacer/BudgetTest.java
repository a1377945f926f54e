package io.drl.vertx.impl.pacer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class BudgetTest {
  @Property(tries = 100)
  void aPacerThatAlwaysWantsMoreStaysWithinTheBudget(
      @ForAll @IntRange(min = 1, max = 25) int percent,
      @ForAll @IntRange(min = 100, max = 20_000) int cost,
      @ForAll boolean urgent) {
    Budget budget = new Budget();
    List<Long> times = new ArrayList<>();
    long now = 0;
    while (times.size() < 100 || now < 300_000) {
      now = budget.earliest(now, percent, urgent);
      budget.charge(now, cost);
      times.add(now);
      now += 1;
    }

    long allowance = 600L * percent;
    int first = 0;
    for (int last = 0; last < times.size(); last++) {
      while (times.get(first) <= times.get(last) - 60_000) {
        first++;
      }
      // A collection cannot be cut short, so the one that crosses the line counts apart.
      assertThat((long) (last - first) * cost).isLessThanOrEqualTo(allowance);
    }
    assertThat((times.size() - 1L) * cost)
        .as("it also uses the budget")
        .isGreaterThan(now * percent / 400);
  }

  @Test
  void costlyCollectionsAreSpacedEvenly() {
    Budget budget = new Budget();
    long now = 0;
    for (int i = 0; i < 20; i++) {
      budget.charge(now, 1_000);
      long next = budget.earliest(now, 5, false);
      assertThat(next - now).isBetween(20_000L, 25_000L);
      now = next;
    }
  }
}
