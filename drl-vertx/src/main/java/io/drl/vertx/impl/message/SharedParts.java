package io.drl.vertx.impl.message;

import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The large parts of a message that one walk has been through, so that its time follows the number
 * of objects and not of paths. Owned by that walk.
 *
 * <p>A part with references is walked again, so that each place has copies of its own to release.
 * Only in a message with millions of paths do the places share them.
 */
final class SharedParts {

  /** Walking fewer values again is cheaper than remembering them. */
  static final int SMALLEST = 64;

  /** So many values are walked again before the walk only counts them. */
  private static final int REPEATED_AT_FIRST = 50_000;

  /** If it then counts no more than these, a second walk goes through them all. */
  private static final int MOST_REPEATED = 2_000_000;

  private record Walk(Object result, double values) {}

  private final IdentityHashMap<Object, Walk> walks = new IdentityHashMap<>();
  private final boolean repeatsAll;
  private double repeated;

  /** How many values the walk has passed over in parts with references. */
  double skipped;

  SharedParts(boolean repeatsAll) {
    this.repeatsAll = repeatsAll;
  }

  void walked(Object part, Object result, double values) {
    walks.put(part, new Walk(result, values));
  }

  /** What to put in the place of a part, or null if it must be walked. */
  @Nullable Object resultOf(Object part) {
    Walk earlier = walks.get(part);
    if (earlier == null || earlier.result == part) {
      return earlier == null ? null : part;
    }
    repeated += earlier.values;
    if (repeatsAll || repeated <= REPEATED_AT_FIRST) {
      return null;
    }
    skipped += earlier.values;
    return earlier.result;
  }

  boolean isWorthRepeating() {
    return skipped > 0 && skipped <= MOST_REPEATED;
  }
}
