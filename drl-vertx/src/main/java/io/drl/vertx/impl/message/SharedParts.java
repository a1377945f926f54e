package io.drl.vertx.impl.message;

import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The large parts of a message that one walk has been through, so that its time follows the number
 * of objects and not of paths. Owned by that walk.
 */
final class SharedParts {

  /** Walking fewer values again is cheaper than remembering them. */
  static final int SMALLEST = 64;

  /**
   * A part with references is walked again, so that each place has copies of its own to release.
   * After so many values, the places share them.
   */
  private static final int MOST_REPEATED = 100_000;

  private record Walk(Object result, int steps) {}

  private final IdentityHashMap<Object, Walk> walks = new IdentityHashMap<>();
  private long repeated;

  void walked(Object part, Object result, int steps) {
    walks.put(part, new Walk(result, steps));
  }

  /** What to put in the place of a part, or null if it must be walked. */
  @Nullable Object resultOf(Object part) {
    Walk earlier = walks.get(part);
    if (earlier == null) {
      return null;
    }
    repeated += earlier.result == part ? 0 : earlier.steps;
    return earlier.result == part || repeated > MOST_REPEATED ? earlier.result : null;
  }
}
