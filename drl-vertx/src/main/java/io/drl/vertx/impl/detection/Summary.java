package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.Gossip.Fact;
import io.drl.vertx.codecs.Gossip.Member;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One version of one node's summary, with enough of its past to bring a peer up to date. Owned by
 * the aggregator's thread. The past is never longer than the summary, since beyond that the whole
 * is cheaper to send; so an empty summary remembers nothing.
 */
final class Summary {

  /** The keys that changed between a version and the next that was held here. */
  private record Step(long from, List<Gossip.Key> keys) {}

  private final long origin;
  private long version;
  private Map<Gossip.Key, Fact> facts = new LinkedHashMap<>();
  private final Deque<Step> past = new ArrayDeque<>();
  private long pastKeys;

  Summary(long origin) {
    this.origin = origin;
  }

  long origin() {
    return origin;
  }

  long version() {
    return version;
  }

  boolean isEmpty() {
    return facts.isEmpty();
  }

  @Nullable Fact get(Gossip.Key key) {
    return facts.get(key);
  }

  /** Whether the change is newer than this version and applies to it. */
  boolean accepts(Change change) {
    return change.base() <= version && version < change.version();
  }

  Diff apply(Change change) {
    Diff diff = change.base() == 0 ? replace(change.facts()) : amend(change);
    version = change.version();
    return diff;
  }

  /** What takes all its facts out of a union. */
  Diff removal() {
    return new Diff(origin, List.copyOf(facts.values()), List.of());
  }

  /** The change for a peer that has at least the given older version. */
  Change since(long known) {
    if (past.isEmpty() || past.getFirst().from() > known) {
      return new Change(origin, 0, version, List.copyOf(facts.values()), List.of());
    }
    Set<Gossip.Key> keys = new LinkedHashSet<>();
    long base = version;
    for (Iterator<Step> steps = past.descendingIterator(); base > known; ) {
      Step step = steps.next();
      keys.addAll(step.keys());
      base = step.from();
    }
    Change change = new Change(origin, base, version, new ArrayList<>(), new ArrayList<>());
    for (Gossip.Key key : keys) {
      Fact fact = facts.get(key);
      if (fact == null) {
        change.dropped().add(key);
      } else {
        change.facts().add(fact);
      }
    }
    return change;
  }

  private Diff replace(List<Fact> whole) {
    Map<Gossip.Key, Fact> before = facts;
    facts = new LinkedHashMap<>();
    List<Fact> added = new ArrayList<>();
    for (Fact fact : whole) {
      Gossip.Key key = fact.key();
      facts.put(key, fact);
      if (isNews(fact, before.remove(key))) {
        added.add(fact);
      }
    }
    // The difference is no step: a peer may hold a version in between, with other keys changed.
    past.clear();
    pastKeys = 0;
    return new Diff(origin, List.copyOf(before.values()), added);
  }

  /** A member always is, since it may have gone and come back, and missed a parent's answer. */
  private static boolean isNews(Fact fact, @Nullable Fact before) {
    return fact instanceof Member || !fact.equals(before);
  }

  private Diff amend(Change change) {
    Diff diff = new Diff(origin, new ArrayList<>(), new ArrayList<>());
    List<Gossip.Key> keys = new ArrayList<>(change.dropped());
    for (Gossip.Key key : change.dropped()) {
      Fact before = facts.remove(key);
      if (before != null) {
        diff.removed().add(before);
      }
    }
    for (Fact fact : change.facts()) {
      Gossip.Key key = fact.key();
      keys.add(key);
      if (isNews(fact, facts.put(key, fact))) {
        diff.added().add(fact);
      }
    }
    past.addLast(new Step(version, keys));
    pastKeys += keys.size();
    while (pastKeys > facts.size()) {
      pastKeys -= past.removeFirst().keys().size();
    }
    if (facts.isEmpty()) {
      facts = new LinkedHashMap<>();
    }
    return diff;
  }
}
