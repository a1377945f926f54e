package io.drl.vertx.graph;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;

/** What a run has done, what it still waits for, and the first rule that it broke. Thread-safe. */
final class Ledger {
  private final String run;
  private final Map<Feature, LongAdder> uses = new EnumMap<>(Feature.class);
  private final Set<Object> open = ConcurrentHashMap.newKeySet();
  private final LongAdder events = new LongAdder();
  private final AtomicReference<AssertionError> violation = new AtomicReference<>();

  /** The text names the run in each failure. */
  Ledger(String run) {
    this.run = run;
    for (Feature feature : Feature.values()) {
      uses.put(feature, new LongAdder());
    }
  }

  void count(Feature feature) {
    uses.get(feature).increment();
  }

  Map<Feature, Long> uses() {
    Map<Feature, Long> sums = new EnumMap<>(Feature.class);
    uses.forEach((feature, count) -> sums.put(feature, count.sum()));
    return sums;
  }

  /** Enters something that must be closed exactly once. */
  void open(Object item) {
    open.add(item);
  }

  void close(Object item) {
    check(open.remove(item), item, "ended twice");
    progressed();
  }

  int openCount() {
    return open.size();
  }

  List<String> someOpen() {
    return open.stream().limit(5).map(Object::toString).toList();
  }

  void progressed() {
    events.increment();
  }

  /** A number that stands still only if the run does. */
  long progress() {
    return events.sum();
  }

  void check(boolean holds, Object subject, String complaint) {
    if (!holds) {
      fail(subject + " " + complaint, null);
    }
  }

  void fail(String complaint, Throwable cause) {
    if (!hasFailed()) {
      violation.compareAndSet(null, new AssertionError(run + ": " + complaint, cause));
    }
  }

  /** Runs a callback, whose exception Vert.x might swallow. */
  void guard(Object who, Runnable code) {
    try {
      code.run();
    } catch (RuntimeException e) {
      fail(who + " got " + e, e);
    }
  }

  boolean hasFailed() {
    return violation.get() != null;
  }

  void throwIfFailed() {
    if (hasFailed()) {
      throw violation.get();
    }
  }
}
