package io.drl.vertx.impl.pacer;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Reads the JVM through {@code java.management}. Owned by the pacer's thread. */
class ManagementProbe extends JvmProbe {
  /** Each counts the collections that reach the old generation. G1 has the second from Java 21. */
  private static final Set<String> WHOLE_HEAP =
      Set.of(
          "G1 Old Generation",
          "G1 Concurrent GC",
          "MarkSweepCompact",
          "PS MarkSweep",
          "ZGC Cycles",
          "ZGC Major Cycles",
          "Shenandoah Cycles");

  private static final Set<String> G1_PAUSES = Set.of("G1 Young Generation", "G1 Old Generation");
  private static final Set<String> G1_FULL = Set.of("G1 Old Generation");
  private static final Set<String> G1_CYCLE = Set.of("G1 Concurrent GC");

  private final List<GarbageCollectorMXBean> collectors =
      ManagementFactory.getGarbageCollectorMXBeans();
  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();

  /** Returns the base type, so that verifying a caller does not load this class. */
  static JvmProbe create() {
    return new ManagementProbe();
  }

  @Override
  boolean isConcurrent() {
    return collectors.stream().anyMatch(collector -> collector.getName().endsWith(" Cycles"));
  }

  @Override
  long wholeHeapCycles() {
    return count(WHOLE_HEAP);
  }

  @Override
  long pausesOfG1() {
    return count(G1_PAUSES);
  }

  /**
   * From Java 21 remark and cleanup are counted. Before that, only a mixed or full collection
   * shows, by renewing the old generation's usage.
   */
  @Override
  BooleanSupplier endOfCycle() {
    if (collectors.stream().anyMatch(collector -> G1_CYCLE.contains(collector.getName()))) {
      long full = count(G1_FULL);
      long pauses = count(G1_CYCLE);
      return () -> count(G1_FULL) > full || count(G1_CYCLE) >= pauses + 2;
    }
    long usage = oldUsageAfterCollection();
    return () -> oldUsageAfterCollection() != usage;
  }

  private static long oldUsageAfterCollection() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getName().equals("G1 Old Gen"))
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }

  private long count(Set<String> names) {
    return collectors.stream()
        .filter(collector -> names.contains(collector.getName()))
        .mapToLong(GarbageCollectorMXBean::getCollectionCount)
        .sum();
  }

  /** Takes half of what has not been through a collection yet for garbage. */
  @Override
  long liveBytes() {
    long eden =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getName().contains("Eden"))
            .mapToLong(pool -> pool.getUsage().getUsed())
            .sum();
    return Math.max(0, super.liveBytes() - eden / 2);
  }

  /** Leaves out the Java threads. The compiler's time stays in. */
  @Override
  CollectorClock estimatingClock() {
    Map<Long, Long> threadsBefore = threadNanos();
    CollectorClock whole = super.estimatingClock();
    return () -> {
      long all = whole.total();
      long application =
          threadNanos().entrySet().stream()
              .mapToLong(each -> each.getValue() - threadsBefore.getOrDefault(each.getKey(), 0L))
              .sum();
      return all - TimeUnit.NANOSECONDS.toMillis(application);
    };
  }

  private Map<Long, Long> threadNanos() {
    Map<Long, Long> nanos = new HashMap<>();
    if (threads.isThreadCpuTimeSupported()) {
      for (long id : threads.getAllThreadIds()) {
        long used = threads.getThreadCpuTime(id);
        if (used >= 0) {
          nanos.put(id, used);
        }
      }
    }
    return nanos;
  }
}
