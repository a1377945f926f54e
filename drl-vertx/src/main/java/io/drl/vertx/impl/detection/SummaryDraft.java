package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.Gossip.Fact;
import io.drl.vertx.codecs.Gossip.Kind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The next version of this node's summary, as its difference from the last, so that a change which
 * is undone in time is never sent. Owned by the aggregator's thread.
 */
final class SummaryDraft {
  private final Summary published;

  /** In both maps, null stands for a fact that is gone. */
  private Map<Gossip.Key, @Nullable Fact> unpublished = new LinkedHashMap<>();

  private Map<Gossip.Key, @Nullable Fact> fresh = new LinkedHashMap<>();
  private Set<Gossip.Key> repeated = new LinkedHashSet<>();

  SummaryDraft(Summary published) {
    this.published = published;
  }

  void set(Gossip.Key key, @Nullable Fact fact) {
    fresh.put(key, fact);
  }

  /** Ends a run of calls to {@link #set}, and returns what they changed, if there were any. */
  @Nullable Diff flush() {
    if (fresh.isEmpty()) {
      return null;
    }
    Diff diff = new Diff(published.origin(), new ArrayList<>(), new ArrayList<>());
    for (Map.Entry<Gossip.Key, @Nullable Fact> entry : fresh.entrySet()) {
      record(entry.getKey(), entry.getValue(), diff);
    }
    fresh = new LinkedHashMap<>();
    return diff;
  }

  /**
   * Sends a member again even if it ends up unchanged. A parent answers once for each time that it
   * hears of a member, and the last answer came while the snapshot was withdrawn.
   */
  void repeat(Address actor) {
    Gossip.Key key = new Gossip.Key(Kind.MEMBER, actor.node(), actor.serial());
    if (published.get(key) != null) {
      repeated.add(key);
    }
  }

  boolean hasChanges() {
    return !unpublished.isEmpty() || !repeated.isEmpty();
  }

  /** Makes the draft the summary's next version. */
  void publish() {
    for (Gossip.Key key : repeated) {
      unpublished.put(key, current(key));
    }
    repeated = new LinkedHashSet<>();
    List<Fact> facts = new ArrayList<>();
    List<Gossip.Key> dropped = new ArrayList<>();
    for (Map.Entry<Gossip.Key, @Nullable Fact> entry : unpublished.entrySet()) {
      Fact fact = entry.getValue();
      if (fact == null) {
        dropped.add(entry.getKey());
      } else {
        facts.add(fact);
      }
    }
    unpublished = new LinkedHashMap<>();
    long version = published.version();
    published.apply(new Change(published.origin(), version, version + 1, facts, dropped));
  }

  private @Nullable Fact current(Gossip.Key key) {
    return unpublished.containsKey(key) ? unpublished.get(key) : published.get(key);
  }

  private void record(Gossip.Key key, @Nullable Fact fact, Diff diff) {
    Fact before = current(key);
    if (fact != null && !fact.equals(before)) {
      diff.added().add(fact);
    } else if (fact == null && before != null) {
      diff.removed().add(before);
    }
    if (Objects.equals(fact, published.get(key))) {
      unpublished.remove(key);
    } else {
      unpublished.put(key, fact);
    }
  }
}
