package io.drl.vertx.impl.pacer;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.OperatingSystemMXBean;
import io.drl.vertx.impl.monitoring.Log;
import java.lang.management.ManagementFactory;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import javax.management.ListenerNotFoundException;
import javax.management.NotificationEmitter;
import javax.management.NotificationListener;
import javax.management.openmbean.CompositeData;
import org.jspecify.annotations.Nullable;

/** Reads and sets HotSpot's flags through {@code jdk.management}. Owned by the pacer's thread. */
final class HotSpotProbe extends ManagementProbe {
  private static final long POLL_MILLIS = 10;
  private static final int MOST_POLLS = 200;

  private final HotSpotDiagnosticMXBean flags;

  private HotSpotProbe(HotSpotDiagnosticMXBean flags) {
    this.flags = flags;
  }

  /** Returns the base type, so that verifying a caller does not load this class. */
  static JvmProbe create() {
    try {
      HotSpotDiagnosticMXBean flags =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return flags == null ? ManagementProbe.create() : new HotSpotProbe(flags);
    } catch (IllegalArgumentException anotherJvm) {
      return ManagementProbe.create();
    }
  }

  @Override
  boolean isConcurrent() {
    return super.isConcurrent()
        || ("true".equals(flag("UseG1GC")) && "true".equals(flag("ExplicitGCInvokesConcurrent")));
  }

  @Override
  long processNanos() {
    return ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system
        ? system.getProcessCpuTime()
        : super.processNanos();
  }

  @Override
  @Nullable String flag(String name) {
    try {
      return flags.getVMOption(name).getValue();
    } catch (IllegalArgumentException unknown) {
      return null;
    }
  }

  @Override
  Runnable override(String name, String value) {
    String before = flag(name);
    if (before == null || before.equals(value)) {
      return () -> {};
    }
    flags.setVMOption(name, value);
    return () -> {
      // A value that somebody else has set meanwhile stands.
      if (value.equals(flag(name))) {
        flags.setVMOption(name, before);
      }
    };
  }

  /** G1 reads the interval once a second, and then waits for it to pass with no collection. */
  @Override
  int beginPeriodicCycle(BooleanSupplier wanted) throws InterruptedException {
    CountDownLatch begun = new CountDownLatch(1);
    AtomicInteger pauses = new AtomicInteger();
    NotificationListener listener =
        (notification, unused) -> {
          if (notification.getUserData() instanceof CompositeData data
              && "G1 Periodic Collection".equals(data.get("gcCause"))) {
            pauses.incrementAndGet();
            begun.countDown();
          }
        };
    NotificationEmitter young =
        (NotificationEmitter)
            ManagementFactory.getGarbageCollectorMXBeans().stream()
                .filter(each -> each.getName().equals("G1 Young Generation"))
                .findAny()
                .orElseThrow();
    young.addNotificationListener(listener, null, null);
    Runnable restore = override(PERIODIC_INTERVAL, "20");
    try {
      return awaitCycle(begun, wanted) ? pauses.get() : 0;
    } finally {
      restore.run();
      try {
        young.removeNotificationListener(listener);
      } catch (ListenerNotFoundException impossible) {
        Log.LOG.log(System.Logger.Level.DEBUG, "The pacer's listener was gone", impossible);
      }
    }
  }

  /**
   * After a cycle, the next periodic pauses only clean up behind it, and look the same from here.
   * So this waits on until G1's marking thread runs, where that shows.
   */
  private static boolean awaitCycle(CountDownLatch paused, BooleanSupplier wanted)
      throws InterruptedException {
    LongSupplier progress =
        Objects.requireNonNullElse(ProcfsClock.cycleProgress(), System::nanoTime);
    long before = progress.getAsLong();
    while (!paused.await(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
      if (!wanted.getAsBoolean()) {
        return false;
      }
      before = progress.getAsLong();
    }

    for (int poll = 0; poll < MOST_POLLS && progress.getAsLong() == before; poll++) {
      Thread.sleep(POLL_MILLIS);
    }
    return true;
  }
}
