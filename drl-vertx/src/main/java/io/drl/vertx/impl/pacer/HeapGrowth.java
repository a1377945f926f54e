package io.drl.vertx.impl.pacer;

import java.lang.ref.WeakReference;

/**
 * Notices when the heap fills as references pile up. To the JVM a forgotten actor is live data
 * until one collection has found its reference and another its state, so that must begin before the
 * heap is full. Thread-safe.
 */
final class HeapGrowth {
  /** Fewer new references than this do not explain a growing heap. */
  private static final int FEWEST_REFERENCES = 16;

  private final Runtime runtime = Runtime.getRuntime();
  private WeakReference<Object> untilNextCollection = new WeakReference<>(new Object());
  private long floor = used();
  private long retained = floor;

  /** Whether the last early collection showed that the growth was forgotten actors. */
  private boolean confirmed;

  /** Whether to look at the heap, when this many references are tracked. */
  static boolean isDue(long tracked) {
    return tracked % FEWEST_REFERENCES == 0;
  }

  /** Whether a collection should come early. */
  synchronized boolean isFilling() {
    long used = used();
    if (untilNextCollection.refersTo(null)) {
      untilNextCollection = new WeakReference<>(new Object());
      retained = used;
      floor = Math.min(floor, used);
    }
    // Until it is confirmed, what has not been through a collection may be ordinary garbage.
    return (confirmed ? used : retained) - floor > (runtime.maxMemory() - floor) / 4;
  }

  /** A requested collection has ended. */
  synchronized void collected(boolean early) {
    confirmed = early;
    floor = used();
    retained = floor;
    untilNextCollection = new WeakReference<>(new Object());
  }

  private long used() {
    return runtime.totalMemory() - runtime.freeMemory();
  }
}
