package io.drl.vertx.impl.loop;

import io.drl.vertx.Placement;
import java.util.Arrays;

/**
 * Chooses the event loop of each child of one spawning thread, which owns it. A child whose class
 * is known to be cheap comes here as {@code LOCAL}.
 *
 * <p>A message to another loop costs a thread's wake-up, so a few children stay with their spawner.
 * A burst is dealt out in runs that grow with it: the loops get near equal shares, and neighbours
 * in the burst mostly stay neighbours.
 */
public final class Placer {
  /** How many children of a burst stay with their spawner before any leaves. */
  private static final int KEPT = 4;

  /** A pause of this many milliseconds ends a burst. */
  private static final long PAUSE = 10;

  /** A loop with this much more work than the spawner's gets no children until it catches up. */
  private static final long OVERLOAD = 4096;

  private final Dispatcher[] loops;
  private final int[] dealt;

  /** Spreading over more loops than there are cores would add hops and gain nothing. */
  private final int width;

  private int burst;
  private int unstarted;
  private int current;
  private int runLeft;
  private int lastSpread;
  private long lastSpawn;

  public Placer(Dispatcher[] loops) {
    this.loops = loops;
    dealt = new int[loops.length];
    width = Math.min(loops.length, Runtime.getRuntime().availableProcessors());
  }

  public int place(Placement placement, int own, long now) {
    if (placement == Placement.SPREAD) {
      lastSpread = (lastSpread + 1) % dealt.length;
      return (own + lastSpread) % dealt.length;
    }
    int loop = placement == Placement.LOCAL ? own : deal(own, now);
    if (loop == own) {
      unstarted++;
    }
    return loop;
  }

  /** A child has started on the spawning loop. Once none waits there, the burst is over. */
  public void started() {
    if (unstarted > 0 && --unstarted == 0) {
      burst = 0;
    }
  }

  private int deal(int own, long now) {
    if (now - lastSpawn > PAUSE || burst == Integer.MAX_VALUE) {
      burst = 0;
    }
    lastSpawn = now;
    if (++burst <= KEPT) {
      return own;
    }
    if (burst == KEPT + 1) {
      Arrays.fill(dealt, 0);
      dealt[own] = KEPT;
      runLeft = 0;
    }
    if (runLeft == 0) {
      current = leastDealt(own);
      runLeft = Math.min(Math.max(1, burst / (2 * width)), 256);
    }
    runLeft--;
    dealt[current]++;
    return current;
  }

  private int leastDealt(int own) {
    int first = Math.min(own / width * width, dealt.length - width);
    int least = own;
    for (int loop = first; loop < first + width; loop++) {
      if (dealt[loop] < dealt[least] && loops[loop].backlog() < loops[own].backlog() + OVERLOAD) {
        least = loop;
      }
    }
    return least;
  }
}
