package io.drl.vertx.impl.pacer;

import io.drl.vertx.impl.monitoring.Log;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The one thread that asks the JVM for collections, for all open actor systems. It runs from the
 * first reference that could be forgotten until the last system closes. Thread-safe.
 */
final class Pacer {
  /** How soon the JVM's own collections, and what they found, are noticed. */
  private static final long LONGEST_SLEEP_MILLIS = 2_000;

  /** Guarded by the class. */
  private static @Nullable Pacer shared;

  private final List<PacedSystem> systems = new CopyOnWriteArrayList<>();
  private final long maxHeap = Runtime.getRuntime().maxMemory();
  private final Growth growth = new Growth(maxHeap, JvmProbe::usedHeap);
  private final HeapReserve reserve = new HeapReserve(maxHeap);
  private final long origin = System.nanoTime();
  private final Promise<Void> ended = Promise.promise();
  private volatile @Nullable Thread thread;
  private volatile boolean filling;

  // Owned by the thread.
  private final Budget budget = new Budget();
  private final Backoff backoff = new Backoff(0);
  private long forgottenSeen;
  private long cyclesSeen;

  private Pacer() {}

  static synchronized Pacer join(PacedSystem system) {
    if (shared == null) {
      shared = new Pacer();
    }
    shared.systems.add(system);
    return shared;
  }

  Future<Void> leave(PacedSystem system) {
    Thread running;
    synchronized (Pacer.class) {
      systems.remove(system);
      running = thread;
      if (!systems.isEmpty()) {
        return Future.succeededFuture();
      }
      shared = null;
    }
    if (running == null) {
      return Future.succeededFuture();
    }
    running.interrupt();
    return ended.future();
  }

  /** A system has begun to track one more reference, which makes so many. */
  void trackedMore(long tracked) {
    if (thread == null) {
      start();
    }
    if (Growth.isDue(tracked)) {
      checkGrowth(now());
    }
  }

  /**
   * Looks at the heap, whatever may have filled it, and says whether it is short of room. Outside
   * any rule.
   */
  boolean watchHeap() {
    if (thread != null) {
      checkGrowth(now());
      tendReserve();
    }
    return reserve.isInUse();
  }

  private void checkGrowth(long now) {
    if (!filling
        && growth.isFast(total(PacedSystem::tracked), total(PacedSystem::forgotten), now)) {
      filling = true;
      wake();
    }
    if (filling || growth.isConfirmed()) {
      reserve.needed(JvmProbe.usedHeap(), now);
    }
  }

  /** Adds to the reserve, or tells every system if the JVM has had to take it. */
  void tendReserve() {
    if (!reserve.isTaken()) {
      reserve.fill();
      return;
    }
    // Some flags have the JVM clear soft references in a heap that has room.
    if (JvmProbe.usedHeap() > maxHeap / 2) {
      systems.forEach(PacedSystem::heapFull);
    }
    reserve.empty();
  }

  void wake() {
    LockSupport.unpark(thread);
  }

  private void start() {
    synchronized (Pacer.class) {
      if (thread == null && !systems.isEmpty()) {
        Thread made = new Thread(null, this::run, "drl-pacer", 0, false);
        made.setDaemon(true);
        // Not the caller's, which may belong to a deployment that ends first.
        made.setContextClassLoader(Pacer.class.getClassLoader());
        thread = made;
        made.start();
      }
    }
  }

  private void run() {
    try {
      JvmCollector collector = new JvmCollector();
      while (!systems.isEmpty()) {
        try {
          step(collector);
        } catch (RuntimeException | OutOfMemoryError e) {
          Log.LOG.log(System.Logger.Level.WARNING, "The pacer failed, and will try again", e);
          Thread.sleep(LONGEST_SLEEP_MILLIS);
        }
      }
    } catch (InterruptedException closed) {
      // The last system has left.
    } finally {
      Thread.interrupted();
      ended.complete();
    }
  }

  private void step(JvmCollector collector) throws InterruptedException {
    List<PacedSystem> tracking = systems.stream().filter(PacedSystem::isTracking).toList();
    if (tracking.isEmpty()) {
      awaitReferences();
      return;
    }
    long now = now();
    observe(collector, tracking, now);
    reserve.expire(now);
    int percent = tracking.stream().mapToInt(each -> each.budgetPercent).max().orElseThrow();
    long longest = tracking.stream().mapToLong(each -> each.longestWaitMillis).min().orElseThrow();
    long ordinary = Math.max(backoff.next(now, longest), budget.earliest(now, percent, false));
    boolean lastOfBurst = growth.isConfirmed() && backoff.isAfterBurst(now);
    boolean early = (filling || lastOfBurst) && budget.earliest(now, percent, true) <= now;
    if (early || ordinary <= now) {
      collect(collector, tracking, early);
    } else {
      LockSupport.parkNanos(
          TimeUnit.MILLISECONDS.toNanos(
              Math.min(
                  ordinary - now,
                  backoff.isInBurst() ? Backoff.BURST_PAUSE : LONGEST_SLEEP_MILLIS)));
    }
  }

  private void awaitReferences() throws InterruptedException {
    // Or a program whose references come and go would wake this thread for each.
    Thread.sleep(Backoff.DEBOUNCE / 10);
    systems.forEach(PacedSystem::clearActive);
    filling = false;
    if (systems.stream().noneMatch(PacedSystem::isTracking)) {
      reserve.giveUp();
      LockSupport.park();
    } else {
      backoff.active(now());
    }
  }

  private void observe(JvmCollector collector, List<PacedSystem> tracking, long now) {
    if (tracking.stream().anyMatch(PacedSystem::isActive)) {
      backoff.active(now);
    }
    long forgotten = total(PacedSystem::forgotten);
    if (forgotten != forgottenSeen) {
      forgottenSeen = forgotten;
      backoff.found(now);
    }
    backoff.made(now, total(PacedSystem::made));
    long cycles = collector.wholeHeapCycles();
    if (cycles != cyclesSeen) {
      cyclesSeen = cycles;
      backoff.collectedUnasked(now);
    }
  }

  private void collect(JvmCollector collector, List<PacedSystem> tracking, boolean early)
      throws InterruptedException {
    tracking.forEach(PacedSystem::clearActive);
    boolean growing = early && filling;
    Cycle cycle = collector.request(early || backoff.isFirstRestAfterBurst());
    long beganAt = cycle == null ? now() : millis(cycle.beganNanos());
    long cost = cycle == null ? 0 : cycle.processorMillis();
    backoff.collected(beganAt, cost);
    cyclesSeen = collector.wholeHeapCycles();
    growth.collected(growing && cycle != null, total(PacedSystem::tracked), forgottenSeen, now());
    filling = false;
    if (cycle != null) {
      budget.charge(beganAt, cost);
      tracking.forEach(system -> system.collected(cost));
    } else {
      // However short the longest wait, a JVM that cannot be asked is not tried without a pause.
      Thread.sleep(Backoff.DEBOUNCE);
    }
  }

  private long total(ToLongFunction<PacedSystem> number) {
    long sum = 0;
    for (PacedSystem system : systems) {
      sum += number.applyAsLong(system);
    }
    return sum;
  }

  private long now() {
    return millis(System.nanoTime());
  }

  private long millis(long nanoTime) {
    return TimeUnit.NANOSECONDS.toMillis(nanoTime - origin);
  }
}
