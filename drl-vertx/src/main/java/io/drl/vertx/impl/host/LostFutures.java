package io.drl.vertx.impl.host;

import java.lang.ref.WeakReference;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Has the JVM find the futures of one node's actors that nothing can complete any more, so that
 * they keep no actor for good. Thread-safe.
 */
public final class LostFutures {
  /** A future that is pending after up to this long may cost a JVM collection. */
  private static final long AGE_MILLIS = 1_000;

  /** The ways to the JVM's collector. */
  public interface Finder {
    /** Refers weakly to an object, and runs a brief action once that is gone. */
    <T> WeakReference<T> weakly(T referent, Runnable whenGone);

    /** The number of objects that are worth a collection has changed. */
    void seek(int change);
  }

  /** Whether each future records the code that made it. */
  final boolean debug;

  private final LoopExecutor timers;
  private final Finder finder;
  private final Set<PendingWork> withYoung = ConcurrentHashMap.newKeySet();
  private final Set<PendingWork> withOld = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean timerSet = new AtomicBoolean();

  public LostFutures(LoopExecutor timers, Finder finder, boolean debug) {
    this.timers = timers;
    this.finder = finder;
    this.debug = debug;
  }

  /** Lets the next JVM collection find any future that is pending now. */
  public void ageAll() {
    List.copyOf(withYoung).forEach(PendingWork::age);
  }

  /** Acts on what the last JVM collection has found. */
  public void endLost() {
    withOld.forEach(PendingWork::endLost);
  }

  void hasYoung(PendingWork work) {
    withYoung.add(work);
    if (!timerSet.get() && timerSet.compareAndSet(false, true)) {
      Contexts.guarded(() -> timers.schedule(AGE_MILLIS, this::timerFired));
    }
  }

  private void timerFired() {
    timerSet.set(false);
    ageSome(List.copyOf(withYoung).iterator());
  }

  private void ageSome(Iterator<PendingWork> due) {
    for (int i = 0; i < 512 && due.hasNext(); i++) {
      due.next().age();
    }
    if (due.hasNext()) {
      timers.schedule(0, () -> ageSome(due));
    }
  }

  void hasNoYoung(PendingWork work) {
    withYoung.remove(work);
  }

  void hasOld(PendingWork work) {
    withOld.add(work);
  }

  void hasNoOld(PendingWork work) {
    withOld.remove(work);
  }

  <T> WeakReference<T> weakly(T referent, Runnable whenGone) {
    return finder.weakly(referent, whenGone);
  }

  void seek(int change) {
    if (change != 0) {
      finder.seek(change);
    }
  }
}
