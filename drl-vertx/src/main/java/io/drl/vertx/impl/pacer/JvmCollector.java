package io.drl.vertx.impl.pacer;

import io.drl.vertx.impl.monitoring.Log;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Asks this JVM's collector for a cycle, in the way that disturbs least. Owned by the pacer's
 * thread.
 */
final class JvmCollector {
  /** A string, so that copies of the library in other class loaders share the lock on the flags. */
  private static final Object FLAGS = "io.drl.vertx: the JVM's flags";

  private static final long LONGEST_PAUSE_MILLIS = 100;

  private static final long PATIENCE_MILLIS = 2_500;

  /** Java 17 may give no sign that a cycle is over, so a step with little marking counts as one. */
  private static final long STEP_MILLIS = 100;

  private static final int MOST_STEPS = 300;

  private final JvmProbe jvm = JvmProbe.best();
  private final PauseEstimate pauses = new PauseEstimate();
  private final boolean explicitIgnored = "true".equals(jvm.flag("DisableExplicitGC"));
  private int failures;
  private boolean advised;

  long wholeHeapCycles() {
    return jvm.wholeHeapCycles();
  }

  /**
   * Has the JVM collect, and waits for it.
   *
   * @param urgent whether a short pause now is better than a concurrent cycle within a second
   * @return null if no acceptable way worked
   */
  @Nullable Cycle request(boolean urgent) throws InterruptedException {
    synchronized (FLAGS) {
      // A collection of the whole heap would shrink it, and the application pay to grow it again.
      Runnable restore = jvm.override("MaxHeapFreeRatio", "100");
      try {
        return requestAnyWay(urgent);
      } finally {
        restore.run();
      }
    }
  }

  private @Nullable Cycle requestAnyWay(boolean urgent) throws InterruptedException {
    // The JVM's own collections can make a pause short while G1 has yet to begin a cycle.
    BooleanSupplier explicitIsBetter = () -> (urgent || jvm.isConcurrent()) && explicitWillDo();
    Cycle cycle = null;
    if (hasPeriodicCycles() && !explicitIsBetter.getAsBoolean()) {
      cycle = periodic(explicitIsBetter);
    }
    if (cycle == null && explicitWillDo()) {
      cycle = explicit();
    }
    // While the heap fills, the JVM collects by itself, and the heap may be large only for now.
    failures = cycle != null ? 0 : urgent ? failures : failures + 1;
    // One can fall into such a time. G1 also begins none while a cycle of its own is under way.
    if (failures > (hasPeriodicCycles() ? 3 : 1)) {
      advise();
    }
    return cycle;
  }

  private boolean explicitWillDo() {
    return !explicitIgnored
        && (jvm.isConcurrent()
            || pauses.millis(System.nanoTime(), jvm.liveBytes()) <= LONGEST_PAUSE_MILLIS);
  }

  /** G1 would not notice a new interval before a long one of the user's had passed. */
  private boolean hasPeriodicCycles() {
    return "true".equals(jvm.flag("UseG1GC"))
        && "true".equals(jvm.flag("G1PeriodicGCInvokesConcurrent"))
        && Long.parseLong(Objects.requireNonNullElse(jvm.flag(JvmProbe.PERIODIC_INTERVAL), "0"))
            < PATIENCE_MILLIS;
  }

  private @Nullable Cycle periodic(BooleanSupplier needless) throws InterruptedException {
    CollectorClock clock = jvm.collectorClock();
    long pausesBefore = jvm.pausesOfG1();
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(PATIENCE_MILLIS);
    int requested =
        jvm.beginPeriodicCycle(
            () -> {
              clock.stillWaiting();
              return System.nanoTime() - deadline < 0 && !needless.getAsBoolean();
            });
    if (requested == 0) {
      return null;
    }
    long began = System.nanoTime();
    long marked = clock.marking();
    // Marking may never rest, if the JVM goes on with cycles of its own.
    BooleanSupplier over = jvm.endOfCycle();
    for (int step = 0; step < MOST_STEPS; step++) {
      Thread.sleep(STEP_MILLIS);
      long before = marked;
      marked = clock.marking();
      if (marked - before < STEP_MILLIS / 25 || over.getAsBoolean()) {
        break;
      }
    }
    return new Cycle(began, Math.max(1, clock.ofCycle(requested, jvm.pausesOfG1() - pausesBefore)));
  }

  private @Nullable Cycle explicit() {
    Reference<Object> young = new WeakReference<>(new Object());
    CollectorClock clock = jvm.collectorClock();
    long pausesBefore = jvm.pausesOfG1();
    long began = System.nanoTime();
    System.gc();
    long ended = System.nanoTime();
    if (!young.refersTo(null)) {
      return null;
    }
    if (jvm.isConcurrent()) {
      return new Cycle(began, Math.max(1, clock.ofCycle(1, jvm.pausesOfG1() - pausesBefore)));
    }
    // Time spent waiting for a core says nothing about the next pause.
    long cost = Math.max(1, clock.total());
    long millis = Math.min(TimeUnit.NANOSECONDS.toMillis(ended - began), cost);
    pauses.record(ended, jvm.liveBytes(), millis);
    return new Cycle(began, cost);
  }

  private void advise() {
    if (!advised) {
      advised = true;
      Log.LOG.log(
          System.Logger.Level.WARNING,
          "Actors whose references are forgotten may stay until the JVM collects by itself: "
              + obstacle()
              + " Or call release() on references, and set the option jvmCollectionBudget to 0.");
    }
  }

  private String obstacle() {
    if (jvm.flag("UseG1GC") == null) {
      return "the JVM's flags cannot be read. Add the module jdk.management to the runtime.";
    } else if ("true".equals(jvm.flag("UseG1GC"))) {
      return "G1 starts no periodic concurrent cycle. Leave the G1PeriodicGC flags at their defaults, or set -XX:+ExplicitGCInvokesConcurrent.";
    } else if (explicitIgnored) {
      return "System.gc() does nothing. Remove -XX:+DisableExplicitGC, or set -XX:+UseG1GC.";
    }
    return "this collector cannot be asked without a pause of over %d ms. Set -XX:+UseG1GC or -XX:+UseZGC."
        .formatted(LONGEST_PAUSE_MILLIS);
  }
}
