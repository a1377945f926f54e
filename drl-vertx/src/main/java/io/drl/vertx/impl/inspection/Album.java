package io.drl.vertx.impl.inspection;

import io.drl.vertx.codecs.Address;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** The latest portraits of one search, fetched on demand. Owned by the search's thread. */
public final class Album {
  /** How many actors a query should name as coming next. */
  static final int AHEAD = 256;

  private static final int MOST_KEPT = 16_384;

  private final Function<Query, List<Portrait>> source;
  private final long deadlineNanos;
  private final Map<Address, Portrait> kept = new LinkedHashMap<>(64, 0.75f, true);

  /**
   * Starts empty.
   *
   * @param source blocks until it has the portrait of the query's owner, which comes first
   */
  public Album(Function<Query, List<Portrait>> source, long deadlineNanos) {
    this.source = source;
    this.deadlineNanos = deadlineNanos;
  }

  boolean isOutOfTime() {
    return System.nanoTime() - deadlineNanos > 0;
  }

  Portrait get(Address owner, Supplier<Query> query) {
    Portrait known = kept.get(owner);
    if (known != null) {
      return known;
    }
    List<Portrait> taken = source.apply(query.get());
    for (Portrait portrait : taken) {
      if (kept.putIfAbsent(portrait.address(), portrait) == null && kept.size() > MOST_KEPT) {
        kept.remove(kept.keySet().iterator().next());
      }
    }
    return taken.get(0);
  }

  /** A portrait with only the refobs to one actor, however many others the owner has. */
  Portrait focused(Address owner, Address target) {
    return source.apply(new Query(owner, target, Integer.MAX_VALUE, List.of(), false)).get(0);
  }
}
