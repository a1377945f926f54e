package io.drl.vertx.sim;

import java.util.List;
import java.util.SplittableRandom;

/** The only source of chance in a run, so that its seed replays it. */
final class SeededRandom {
  private final SplittableRandom random;

  SeededRandom(long seed) {
    random = new SplittableRandom(seed);
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  int between(int least, int most) {
    return least + below(most - least + 1);
  }

  boolean percent(int chance) {
    return below(100) < chance;
  }

  int oneOf(int... values) {
    return values[below(values.length)];
  }

  <T> T pick(List<T> values) {
    return values.get(below(values.size()));
  }

  long bits() {
    return random.nextLong();
  }
}
