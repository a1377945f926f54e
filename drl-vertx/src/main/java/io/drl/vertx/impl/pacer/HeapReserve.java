package io.drl.vertx.impl.pacer;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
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
  static final int CHUNK_BYTES = 32 << 10;

  /** Few, since each spawn that adds some waits for the memory. */
  private static final int CHUNKS_AT_ONCE = 16;

  private static final long KEPT_MILLIS = 10_000;

  private final long maxHeap;
  private volatile @Nullable SoftReference<List<byte[]>> held;
  private volatile int missing;
  private int chunks;
  private volatile boolean inUse;
  private long neededAt;

  HeapReserve(long maxHeap) {
    this.maxHeap = maxHeap;
  }

  /** References pile up. Once the heap has been half full, this sets how far to {@link #fill}. */
  synchronized void needed(long usedHeap, long now) {
    neededAt = now;
    inUse |= usedHeap > maxHeap / 2;
    if (inUse) {
      long free = Math.min(maxHeap - usedHeap + size(), maxHeap / 2);
      missing = (int) (Math.min(free / PARTS, MOST_BYTES) / CHUNK_BYTES) - chunks;
    }
  }

  /** Adds a little of what is missing. */
  void fill() {
    try {
      for (int i = 0; i < CHUNKS_AT_ONCE && missing > 0; i++) {
        // Allocated apart, while the reserve is held only softly and so can make room.
        add(new byte[CHUNK_BYTES]);
      }
    } catch (OutOfMemoryError full) {
      missing = 0;
    }
  }

  private synchronized void add(byte[] chunk) {
    SoftReference<List<byte[]>> reserve = held;
    if (reserve == null) {
      reserve = new SoftReference<>(new ArrayList<>((int) (MOST_BYTES / CHUNK_BYTES)));
      held = reserve;
    }
    List<byte[]> all = reserve.get();
    if (all == null || missing <= 0) {
      missing = 0;
    } else {
      all.add(chunk);
      missing = missing - 1;
      chunks++;
    }
  }

  /** Whether the heap has lately been growing while over half full. */
  boolean isInUse() {
    return inUse;
  }

  /** How many bytes are set aside. */
  synchronized long size() {
    return (long) chunks * CHUNK_BYTES;
  }

  /** Whether the JVM has taken it back since the last {@link #empty}. */
  boolean isTaken() {
    SoftReference<List<byte[]>> reserve = held;
    return reserve != null && reserve.refersTo(null);
  }

  synchronized void empty() {
    held = null;
    chunks = 0;
    missing = 0;
  }

  /** Gives it up if it has not been needed for a while. */
  synchronized void expire(long now) {
    if (now - neededAt >= KEPT_MILLIS) {
      giveUp();
    }
  }

  synchronized void giveUp() {
    inUse = false;
    empty();
  }
}
