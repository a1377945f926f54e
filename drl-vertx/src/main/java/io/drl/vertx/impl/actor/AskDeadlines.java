package io.drl.vertx.impl.actor;

import io.drl.vertx.impl.host.LoopExecutor;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Times the asks of one loop that have the default timeout. They expire in the order in which they
 * began, so one timer serves them all. Thread-safe.
 */
final class AskDeadlines {
  private final LoopExecutor executor;
  private final long timeoutMillis;
  private @Nullable Entry oldest;
  private @Nullable Entry newest;
  private @Nullable Future<?> timer;
  private boolean closed;

  /** The place of one ask. Guarded by its list. */
  abstract static class Entry {
    private long began;
    private @Nullable Entry older;
    private @Nullable Entry newer;

    /** Called on the loop, with no lock held. */
    abstract void expire();
  }

  AskDeadlines(LoopExecutor executor, long timeoutMillis) {
    this.executor = executor;
    this.timeoutMillis = timeoutMillis;
  }

  /** Takes an ask, or returns false if that needs a timer of its own. */
  synchronized boolean add(Entry entry, long timeout) {
    if (timeout != timeoutMillis || closed) {
      return false;
    }
    entry.began = System.nanoTime();
    if (timer == null) {
      timer = executor.schedule(timeoutMillis, this::expireDue);
    }
    join(newest, entry);
    newest = entry;
    return true;
  }

  synchronized void remove(Entry entry) {
    if (entry.older != null || entry.equals(oldest)) {
      join(entry.older, entry.newer);
      entry.older = null;
      entry.newer = null;
    }
  }

  /** The timer would keep a closed system in the heap. */
  synchronized void close() {
    closed = true;
    if (timer != null && oldest == null) {
      timer.cancel(false);
    }
  }

  private void expireDue() {
    for (Entry entry; (entry = takeDue()) != null; ) {
      entry.expire();
    }
  }

  private synchronized @Nullable Entry takeDue() {
    Entry entry = oldest;
    if (entry == null) {
      timer = null;
      return null;
    }
    long left = timeoutMillis - (System.nanoTime() - entry.began) / 1_000_000;
    if (left > 0) {
      timer = executor.schedule(left, this::expireDue);
      return null;
    }
    remove(entry);
    return entry;
  }

  private void join(@Nullable Entry older, @Nullable Entry newer) {
    if (older == null) {
      oldest = newer;
    } else {
      older.newer = newer;
    }
    if (newer == null) {
      newest = older;
    } else {
      newer.older = older;
    }
  }
}
