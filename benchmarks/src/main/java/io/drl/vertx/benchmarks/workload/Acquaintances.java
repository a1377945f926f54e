package io.drl.vertx.benchmarks.workload;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The few others that one actor of the random graph knows. Owned by that actor. */
public final class Acquaintances<R> {
  /** How many messages wander through the graph at once. */
  public static final int WALKERS = 100;

  private static final int MOST = 4;
  private static final int STEPS_PER_SPAWN = 8;

  private final List<R> known = new ArrayList<>(MOST);
  private final SplittableRandom random;

  public Acquaintances(long seed) {
    random = new SplittableRandom(seed);
  }

  /** Whether the actor that a walker visits with this many steps left adds a new actor. */
  public static boolean spawnsAt(int stepsLeft) {
    return stepsLeft % STEPS_PER_SPAWN == 0;
  }

  /** Returns the one that was forgotten to make room, if any. */
  public @Nullable R add(R other) {
    if (known.size() < MOST) {
      known.add(other);
      return null;
    }
    return known.set(random.nextInt(MOST), other);
  }

  public R any() {
    return known.get(random.nextInt(known.size()));
  }

  public long nextSeed() {
    return random.nextLong();
  }
}
