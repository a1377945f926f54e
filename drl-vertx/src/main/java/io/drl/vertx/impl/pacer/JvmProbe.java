package io.drl.vertx.impl.pacer;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What can be read of the JVM with {@code java.base} alone. Subclasses use further modules. */
class JvmProbe {
  static final String PERIODIC_INTERVAL = "G1PeriodicGCInterval";

  /** The most informative probe that this runtime allows. */
  static JvmProbe best() {
    if (!canRead("java.management")) {
      return new JvmProbe();
    }
    return canRead("jdk.management") ? HotSpotProbe.create() : ManagementProbe.create();
  }

  private static boolean canRead(String module) {
    return ModuleLayer.boot()
        .findModule(module)
        .filter(JvmProbe.class.getModule()::canRead)
        .isPresent();
  }

  /** Whether the collector does a requested collection beside the application, as ZGC does. */
  boolean isConcurrent() {
    return false;
  }

  /** How many collections of the whole heap have shown so far. */
  long wholeHeapCycles() {
    return 0;
  }

  /** How many young and full collections G1 has made so far, or 0 with another collector. */
  long pausesOfG1() {
    return 0;
  }

  /** Returns what tells whether G1's current concurrent cycle is known to be over. */
  BooleanSupplier endOfCycle() {
    return () -> false;
  }

  /** An estimate of the bytes that a full collection would find live. */
  long liveBytes() {
    return usedHeap();
  }

  /** The bytes of the heap that are in use, garbage included. For any thread. */
  static long usedHeap() {
    Runtime runtime = Runtime.getRuntime();
    long total = runtime.totalMemory();
    long free = runtime.freeMemory();
    // A collection between the two readings may have shrunk the heap, which would then seem full.
    return Math.max(0, Math.min(total, runtime.totalMemory()) - free);
  }

  /** The processor time of the whole JVM so far, or 0 if the system does not tell. */
  long processNanos() {
    return ProcessHandle.current().info().totalCpuDuration().map(Duration::toNanos).orElse(0L);
  }

  final CollectorClock collectorClock() {
    CollectorClock exact = ProcfsClock.start();
    return exact != null ? exact : estimatingClock();
  }

  /** Takes all of the process's time for the collector's. */
  CollectorClock estimatingClock() {
    long before = processNanos();
    return () -> TimeUnit.NANOSECONDS.toMillis(processNanos() - before);
  }

  /** The value of a flag, or null if it cannot be read. */
  @Nullable String flag(String name) {
    return null;
  }

  /** Sets a flag that can be read and is manageable, until the result is run. */
  Runnable override(String name, String value) {
    return () -> {};
  }

  /**
   * Has G1 begin a concurrent cycle.
   *
   * @return how many young collections that took, or 0 if none began while one was wanted
   */
  int beginPeriodicCycle(BooleanSupplier wanted) throws InterruptedException {
    return 0;
  }
}
