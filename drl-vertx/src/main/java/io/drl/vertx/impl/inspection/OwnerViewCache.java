package io.drl.vertx.impl.inspection;

import io.drl.vertx.codecs.Address;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** The latest views of one search, fetched on demand. Owned by the search's thread. */
public final class OwnerViewCache {
  /** How many actors a query should name as coming next. */
  static final int AHEAD = 256;

  private static final int MOST_KEPT = 16_384;

  private final Function<Query, List<OwnerView>> source;
  private final long deadlineNanos;
  private final Map<Address, OwnerView> kept = new LinkedHashMap<>(64, 0.75f, true);

  /**
   * Starts empty.
   *
   * @param source blocks until it has the view of the query's owner, which comes first
   */
  public OwnerViewCache(Function<Query, List<OwnerView>> source, long deadlineNanos) {
    this.source = source;
    this.deadlineNanos = deadlineNanos;
  }

  boolean isOutOfTime() {
    return System.nanoTime() - deadlineNanos > 0;
  }

  OwnerView get(Address owner, Supplier<Query> query) {
    OwnerView known = kept.get(owner);
    if (known != null) {
      return known;
    }
    List<OwnerView> taken = source.apply(query.get());
    for (OwnerView view : taken) {
      if (kept.putIfAbsent(view.address(), view) == null && kept.size() > MOST_KEPT) {
        kept.remove(kept.keySet().iterator().next());
      }
    }
    return taken.get(0);
  }

  /** A view with only the refobs to one actor, however many others the owner has. */
  OwnerView focused(Address owner, Address target) {
    return source.apply(new Query(owner, target, Integer.MAX_VALUE, List.of(), false)).get(0);
  }
}
