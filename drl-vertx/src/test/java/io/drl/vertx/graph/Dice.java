package io.drl.vertx.graph;

import java.util.List;
import java.util.SplittableRandom;

/** The random choices of one player. */
final class Dice {
  private final SplittableRandom random;

  Dice(long seed) {
    random = new SplittableRandom(seed);
  }

  boolean oneIn(int cases) {
    return random.nextInt(cases) == 0;
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  <T> T among(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  long seed() {
    return random.nextLong();
  }
}
