package io.drl.vertx.impl.pacer;

import java.lang.ref.WeakReference;
import java.util.function.LongSupplier;

/**
 * Notices when the heap fills, or references pile up. To the JVM a forgotten actor is live data
 * until one collection has found its reference and another its state, so that must begin before the
 * heap is full. Thread-safe.
 */
final class Growth {
  /**
   * The heap is looked at once in so many new references, and fewer finds do not explain its
   * growth.
   */
  private static final int FEWEST_REFERENCES = 16;

  /** This many new references are worth a collection, unless as many were there before. */
  private static final long MANY_REFERENCES = 20_000;

  /** They must come within this time. Slower growth is not worth a pause that delays requests. */
  private static final long QUICKLY_MILLIS = 2_000;

  private final long maxHeap;
  private final LongSupplier usedHeap;
  private WeakReference<Object> untilNextCollection = new WeakReference<>(new Object());
  private long heapFloor;
  private long retained;
  private long referenceFloor;
  private long referenceFloorAt;

  /** Whether growth caused the last collection, and so is probably going on. */
  private boolean confirmed;

  /** How many references had been found forgotten before it. */
  private long forgottenBefore;

  Growth(long maxHeap, LongSupplier usedHeap) {
    this.maxHeap = maxHeap;
    this.usedHeap = usedHeap;
    heapFloor = usedHeap.getAsLong();
    retained = heapFloor;
  }

  /** Whether to look, when this many references are tracked. */
  static boolean isDue(long tracked) {
    return tracked % FEWEST_REFERENCES == 0;
  }

  /** Whether a collection should come early. Times are milliseconds since the pacer was made. */
  synchronized boolean isFast(long tracked, long forgotten, long now) {
    if (tracked < referenceFloor || now - referenceFloorAt > QUICKLY_MILLIS) {
      referenceFloor = tracked;
      referenceFloorAt = now;
    }
    long used = usedHeap.getAsLong();
    if (untilNextCollection.refersTo(null)) {
      untilNextCollection = new WeakReference<>(new Object());
      retained = used;
      heapFloor = Math.min(heapFloor, used);
    }
    // What has not been through a collection may be ordinary garbage, unless the last found many.
    boolean forgetting = confirmed && forgotten - forgottenBefore >= FEWEST_REFERENCES;
    boolean filling = (forgetting ? used : retained) - heapFloor > (maxHeap - heapFloor) / 3;
    long more = tracked - referenceFloor;
    return (filling && tracked > 0) || more > Math.max(MANY_REFERENCES, referenceFloor);
  }

  synchronized boolean isConfirmed() {
    return confirmed;
  }

  /** A requested collection has ended, and what it found may be yet to be released. */
  synchronized void collected(boolean forGrowth, long tracked, long forgottenBefore, long now) {
    this.forgottenBefore = forgottenBefore;
    confirmed = forGrowth;
    referenceFloor = tracked;
    referenceFloorAt = now;
    heapFloor = usedHeap.getAsLong();
    retained = heapFloor;
    untilNextCollection = new WeakReference<>(new Object());
  }
}
