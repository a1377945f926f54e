package io.drl.vertx.impl.pacer;

import java.lang.ref.SoftReference;
import org.jspecify.annotations.Nullable;

/**
 * Memory that the JVM takes back instead of running out. It has no clock, and times are
 * milliseconds. Thread-safe.
 *
 * <p>A collection that finds forgotten references frees none of their actors. If those fill the
 * heap, the loops need room to stop them before the next collection can. The JVM clears every soft
 * reference before it throws an {@link OutOfMemoryError}, so one gives both the room and the sign.
 */
final class HeapReserve {
  /** The reserve is one of so many parts of the free heap. */
  private static final int PARTS = 5;

  private static final long MOST_BYTES = 64 << 20;

  /** Small enough that no collector needs adjacent regions for one. */
  private static final int CHUNK_BYTES = 32 << 10;

  private static final long KEPT_MILLIS = 10_000;

  private final long maxHeap;
  private volatile @Nullable SoftReference<byte[][]> held;

  /** The size of the last one, or 0 outside a time of growth. */
  private long bytes;

  private long neededAt;

  HeapReserve(long maxHeap) {
    this.maxHeap = maxHeap;
  }

  /** References pile up. Once the heap has been half full, this keeps memory aside. */
  synchronized void needed(long usedHeap, long now) {
    neededAt = now;
    long free = maxHeap - usedHeap;
    if (bytes == 0 && free > maxHeap / 2) {
      return;
    }
    long fitting = Math.min(Math.min(free, maxHeap / 2) / PARTS, MOST_BYTES);
    // What seems free just after one was taken is the room that it has made.
    if (held == null ? fitting > bytes * 3 / 4 : fitting > bytes * 3 / 2) {
      bytes = fitting;
      SoftReference<byte[][]> made = new SoftReference<>(new byte[(int) (bytes / CHUNK_BYTES)][]);
      held = made;
      fill(made);
    }
  }

  /** Holds it only softly during each allocation, so that making it cannot exhaust the heap. */
  private static void fill(SoftReference<byte[][]> reserve) {
    int filled = 0;
    while (store(reserve, filled, new byte[CHUNK_BYTES])) {
      filled++;
    }
  }

  private static boolean store(SoftReference<byte[][]> reserve, int place, byte[] chunk) {
    byte[][] chunks = reserve.get();
    if (chunks == null || place == chunks.length) {
      return false;
    }
    chunks[place] = chunk;
    return true;
  }

  /** How much is set aside now. */
  synchronized long size() {
    return held == null ? 0 : bytes;
  }

  /** Whether the JVM has taken it back. Each time, only one caller hears so. */
  boolean wasTaken() {
    SoftReference<byte[][]> seen = held;
    return seen != null && seen.refersTo(null) && letGo(seen);
  }

  private synchronized boolean letGo(SoftReference<byte[][]> taken) {
    boolean first = taken.equals(held);
    held = first ? null : held;
    return first;
  }

  /** Called every few seconds. Gives it up if it has not been needed for a while. */
  synchronized void expire(long now) {
    if (now - neededAt >= KEPT_MILLIS) {
      drop();
    } else if (held == null) {
      bytes /= 2; // the heap may never again have room for one as large
    }
  }

  synchronized void drop() {
    held = null;
    bytes = 0;
  }
}
