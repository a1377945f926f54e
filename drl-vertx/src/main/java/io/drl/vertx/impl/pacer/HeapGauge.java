package io.drl.vertx.impl.pacer;

import java.lang.ref.WeakReference;

/** Notices the JVM's collections, with or without the pacer. Owned by one thread. */
public final class HeapGauge {
  /** A busy loop fills this between two collections. A small heap is nearly full at one half. */
  private static final long ROOM_BYTES = 256 << 20;

  /** A collection that promotes this does not clear it, so a fall in the heap counts too. */
  private WeakReference<Object> untilNextCollection = new WeakReference<>(new Object());

  private long used;
  private boolean nearlyFull;

  /** Says whether the JVM has collected since the last call. */
  public boolean read() {
    long before = used;
    used = JvmProbe.usedHeap();
    if (used >= before && !untilNextCollection.refersTo(null)) {
      return false;
    }
    untilNextCollection = new WeakReference<>(new Object());
    long max = Runtime.getRuntime().maxMemory();
    nearlyFull = max - used < Math.max(max / 4, Math.min(max / 2, ROOM_BYTES));
    return true;
  }

  /** As of the latest collection that it has noticed. Garbage that this passed over counts. */
  public boolean isNearlyFull() {
    return nearlyFull;
  }
}
