package io.drl.vertx.impl.pacer;

import io.vertx.core.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** What one actor system tells the {@link Pacer}, and what that has done for it. Thread-safe. */
public final class PacedSystem {
  final int budgetPercent;
  final long longestWaitMillis;

  private final AtomicLong tracked = new AtomicLong();
  private final LongAdder made = new LongAdder();
  private final LongAdder forgotten = new LongAdder();
  private final AtomicLong collections = new AtomicLong();
  private final AtomicLong collectionMillis = new AtomicLong();
  private volatile @Nullable Pacer pacer;
  private volatile Runnable whenHeapFull = () -> {};

  /** Whether a reference could have been forgotten since the pacer last took note. */
  private volatile boolean active;

  public PacedSystem(int budgetPercent, long longestWaitMillis) {
    this.budgetPercent = budgetPercent;
    // A year is as good as for ever, and keeps sums of times from overflowing.
    this.longestWaitMillis = Math.min(longestWaitMillis, TimeUnit.DAYS.toMillis(365));
  }

  /**
   * Joins the pacer, if there is a budget.
   *
   * @param whenHeapFull has what the JVM has found released without delay. Any thread may run it.
   */
  public void open(Runnable whenHeapFull) {
    this.whenHeapFull = whenHeapFull;
    if (budgetPercent > 0) {
      pacer = Pacer.join(this);
    }
  }

  /** If this is the last system, completes once the pacer has put back every flag and ended. */
  public Future<Void> close() {
    Pacer joined = pacer;
    pacer = null;
    return joined == null ? Future.succeededFuture() : joined.leave(this);
  }

  /** The number of references that could be forgotten has changed. */
  public void tracked(int change) {
    long count = tracked.addAndGet(change);
    Pacer joined = pacer;
    if (change > 0) {
      made.increment();
    }
    if (change > 0 && joined != null) {
      ownerRan();
      joined.trackedMore(count);
    }
  }

  /** A new actor has its state, which may have filled the heap. Call it outside any rule. */
  public void spawning() {
    Pacer joined = pacer;
    if (joined != null) {
      joined.tendReserve();
    }
  }

  /**
   * Code has run or the JVM has collected. Returns whether the heap is short of room. Call it
   * outside any rule.
   */
  public boolean watchHeap() {
    Pacer joined = pacer;
    return joined != null && isTracking() && joined.watchHeap();
  }

  /** Code that has references has run, and may have forgotten some. */
  public void ownerRan() {
    if (!active) {
      active = true;
      Pacer joined = pacer;
      if (joined != null) {
        joined.wake();
      }
    }
  }

  /** The JVM has found some references unreachable. */
  public void forgot(long references) {
    forgotten.add(references);
  }

  public long forgotten() {
    return forgotten.sum();
  }

  public long collections() {
    return collections.get();
  }

  public long collectionMillis() {
    return collectionMillis.get();
  }

  void heapFull() {
    whenHeapFull.run();
  }

  boolean isTracking() {
    return tracked.get() > 0;
  }

  long tracked() {
    return tracked.get();
  }

  /** How many references have been tracked so far. */
  public long made() {
    return made.sum();
  }

  boolean isActive() {
    return active;
  }

  void clearActive() {
    active = false;
  }

  void collected(long millis) {
    collectionMillis.addAndGet(millis);
    collections.incrementAndGet();
  }
}
