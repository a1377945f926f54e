package io.drl.vertx.impl.life;

import io.drl.vertx.impl.time.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * Bounds how many actors are in their {@code stop()} at once. Each has its own {@code stopTimeout},
 * so thousands that save to one database must not all begin together. Owned by one thread.
 *
 * <p>The bound grows while stops are quick, and shrinks when they use much of their time. It also
 * grows when none ends, since they may be stuck, or wait for actors that have yet to stop.
 */
public final class StopWindow {

  private static final int FEWEST = 64;
  private static final int MOST = 1_024;

  /** After such a pause, what earlier stops have shown no longer counts. */
  private static final long MEMORY_MILLIS = 1_000;

  /** When a stop last ended in any of the windows that share this. Thread-safe. */
  public static final class Progress {
    private volatile long at = Long.MIN_VALUE / 2;
  }

  private final Scheduler scheduler;
  private final long quickMillis;
  private final int fewest;
  private final int most;
  private final Runnable widened;
  private final Progress progress;
  private long limit;
  private int running;

  /** When the stops began that a lack of progress is held against. */
  private long begunAt;

  private @Nullable Runnable cancelWatch;

  /**
   * Makes a window.
   *
   * @param sharers among how many windows the node's bounds are divided
   * @param widened told when there is room though no stop has ended
   */
  public StopWindow(
      Scheduler scheduler, long stopTimeout, int sharers, Progress progress, Runnable widened) {
    this.progress = progress;
    this.scheduler = scheduler;
    this.widened = widened;
    quickMillis = Math.max(1, Math.min(stopTimeout, 1L << 40) / 8);
    fewest = Math.max(4, FEWEST / sharers);
    most = Math.max(16, MOST / sharers);
    limit = fewest;
  }

  public boolean hasRoom() {
    return running < limit;
  }

  /** A stop begins. {@link #end} or {@link #cancel} must follow. */
  public void begin() {
    if (running++ == 0) {
      begunAt = scheduler.nowMillis();
      limit = begunAt - progress.at > MEMORY_MILLIS ? fewest : limit;
    }
    if (!hasRoom() && cancelWatch == null) {
      cancelWatch = scheduler.after(quickMillis, this::checkProgress);
    }
  }

  public void end(long began) {
    long now = scheduler.nowMillis();
    long took = now - began;
    progress.at = now;
    if (took <= quickMillis && limit < most) {
      limit++;
    } else if (took > 2 * quickMillis && limit > fewest) {
      limit--;
    }
    cancel();
  }

  /** The actor does not stop after all. */
  public void cancel() {
    if (--running == 0 && cancelWatch != null) {
      cancelWatch.run();
      cancelWatch = null;
    }
  }

  private void checkProgress() {
    cancelWatch = null;
    long stalled = scheduler.nowMillis() - Math.max(begunAt, progress.at);
    if (!hasRoom() && stalled < quickMillis) {
      cancelWatch = scheduler.after(quickMillis - stalled, this::checkProgress);
    } else if (!hasRoom()) {
      limit = 4L * running;
      begunAt = scheduler.nowMillis();
      widened.run();
    }
  }
}
