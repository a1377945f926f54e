package io.drl.vertx.impl.cleaner;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Lets a young collection find a forgotten handle although more survives than the JVM has room for.
 * Thread-safe.
 *
 * <p>HotSpot promotes what does not fit, and a promoted phantom reference keeps its anchor until
 * the whole heap is collected. A burst of actors does just that to the one handle that keeps them
 * all. But every collection sweeps the table of interned strings. So a handle also keeps a string
 * that nothing else has: if an equal one can be interned in its place, the handle is unreachable.
 * That costs a microsecond, so only a few handles get one.
 */
public final class InternedWitnesses {
  private static final long LEAST_GAP_NANOS = 1_000_000;

  /** By then a collection has seen the handle, or the heap is too quiet to overflow. */
  private static final long KEPT_NANOS = 2_000_000_000;

  private static final AtomicLong lastNumber = new AtomicLong();

  private record Witness(long number, long madeAt, AnchorPhantom phantom) {}

  private final Queue<Witness> oldestFirst = new ArrayDeque<>();
  private volatile long lastMadeAt = System.nanoTime() - LEAST_GAP_NANOS;

  /** Returns what a handle is to point to in place of an anchor that it has to itself. */
  public Anchor add(Anchor anchor) {
    long now = System.nanoTime();
    if (now - lastMadeAt < LEAST_GAP_NANOS) {
      return anchor;
    }
    lastMadeAt = now;
    long number = lastNumber.incrementAndGet();
    Anchor witnessed = new Anchor.Witnessed(anchor, text(number).intern());
    synchronized (this) {
      expire(now);
      oldestFirst.add(new Witness(number, now, anchor.phantom));
    }
    return witnessed;
  }

  /** Releases the refobs of those that a collection has found. */
  public void releaseFound() {
    List<AnchorPhantom> found = new ArrayList<>();
    synchronized (this) {
      oldestFirst.removeIf(each -> isGone(each.number) && found.add(each.phantom));
      expire(System.nanoTime());
    }
    found.forEach(phantom -> phantom.owner.releaseLater(phantom::forgotten, 1));
  }

  public synchronized void clear() {
    oldestFirst.clear();
  }

  private void expire(long now) {
    while (!oldestFirst.isEmpty() && now - oldestFirst.element().madeAt > KEPT_NANOS) {
      oldestFirst.remove();
    }
  }

  @SuppressWarnings("ReferenceEquality") // which instance is interned is the question
  private static boolean isGone(long number) {
    String equal = text(number);
    return equal.intern() == equal;
  }

  private static String text(long number) {
    return "io.drl.vertx witness " + number;
  }
}
