package io.drl.vertx.impl.monitoring;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Logs warnings of one kind at a bounded rate, and says how many it left out. Thread-safe. */
public final class ThrottledLog {
  private final int most;
  private final long periodNanos;
  private long periodStart = System.nanoTime();
  private int logged;
  private long skipped;

  public ThrottledLog(int most, Duration period) {
    this.most = most;
    this.periodNanos = period.toNanos();
  }

  public void warn(String message, @Nullable Throwable cause) {
    long leftOut = admit();
    if (leftOut >= 0) {
      String note = leftOut == 0 ? "" : " (" + leftOut + " earlier ones were not logged.)";
      Log.LOG.log(System.Logger.Level.WARNING, message + note, cause);
    }
  }

  /** Returns how many were skipped before this one, or -1 to skip it too. */
  private synchronized long admit() {
    long now = System.nanoTime();
    if (now - periodStart > periodNanos) {
      periodStart = now;
      logged = 0;
    }
    if (logged == most) {
      skipped++;
      return -1;
    }
    logged++;
    long before = skipped;
    skipped = 0;
    return before;
  }
}
