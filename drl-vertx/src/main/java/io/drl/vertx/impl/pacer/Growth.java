package io.drl.vertx.impl.pacer;

import java.lang.ref.WeakReference;

/**
 * Notices when references pile up. To the JVM a forgotten actor is live data until one collection
 * has found its reference and another its state, so that must begin before the heap is full.
 * Thread-safe.
 */
final class Growth {
  /** Fewer new references than this do not explain a growing heap. */
  private static final int FEWEST_REFERENCES = 16;

  /** This many new references are worth a collection, unless as many were there before. */
  private static final long MANY_REFERENCES = 20_000;

  /** They must come within this time. Slower growth is not worth a pause that delays requests. */
  private static final long QUICKLY_MILLIS = 2_000;

  private final Runtime runtime = Runtime.getRuntime();
  private WeakReference<Object> untilNextCollection = new WeakReference<>(new Object());
  private long heapFloor = used();
  private long retained = heapFloor;
  private long referenceFloor;
  private long referenceFloorAt;

  /** Whether growth caused the last collection, and so is probably going on. */
  private boolean confirmed;

  /** Whether to look, when this many references are tracked. */
  static boolean isDue(long tracked) {
    return tracked % FEWEST_REFERENCES == 0;
  }

  /** Whether a collection should come early. Times are milliseconds since the pacer was made. */
  synchronized boolean isFast(long tracked, long now) {
    if (tracked < referenceFloor || now - referenceFloorAt > QUICKLY_MILLIS) {
      referenceFloor = tracked;
      referenceFloorAt = now;
    }
    long used = used();
    if (untilNextCollection.refersTo(null)) {
      untilNextCollection = new WeakReference<>(new Object());
      retained = used;
      heapFloor = Math.min(heapFloor, used);
    }
    // Until it is confirmed, what has not been through a collection may be ordinary garbage.
    boolean filling =
        (confirmed ? used : retained) - heapFloor > (runtime.maxMemory() - heapFloor) / 3;
    return filling || tracked - referenceFloor > Math.max(MANY_REFERENCES, referenceFloor);
  }

  synchronized boolean isConfirmed() {
    return confirmed;
  }

  /** A requested collection has ended, and what it found may be yet to be released. */
  synchronized void collected(boolean forGrowth, long tracked, long now) {
    confirmed = forGrowth;
    referenceFloor = tracked;
    referenceFloorAt = now;
    heapFloor = used();
    retained = heapFloor;
    untilNextCollection = new WeakReference<>(new Object());
  }

  long used() {
    return runtime.totalMemory() - runtime.freeMemory();
  }
}
