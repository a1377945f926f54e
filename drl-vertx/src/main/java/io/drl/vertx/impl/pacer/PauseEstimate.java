package io.drl.vertx.impl.pacer;

import java.util.concurrent.TimeUnit;

/** Predicts the pause of a full collection from the last ones. Owned by the pacer's thread. */
final class PauseEstimate {
  /** Small linked objects take about this on two cores. Arrays take less. */
  private static final double MILLIS_PER_BYTE = 0.7 / (1 << 20);

  /** After this long a pause says little, and must not rule out another for good. */
  private static final long VALID_NANOS = TimeUnit.MINUTES.toNanos(2);

  private record Pause(long at, long bytes, long millis) {
    long predict(long live) {
      return live >= bytes
          ? millis + (long) ((live - bytes) * MILLIS_PER_BYTE)
          : millis * live / bytes;
    }
  }

  private static final Pause NONE = new Pause(0, 0, 5);

  private Pause last = NONE;
  private Pause beforeLast = NONE;

  void record(long now, long liveBytes, long millis) {
    beforeLast = last;
    last = new Pause(now, liveBytes, millis);
  }

  /** Goes by the shorter of the last two, since one can be long by chance. */
  long millis(long now, long liveBytes) {
    return now - last.at > VALID_NANOS
        ? NONE.predict(liveBytes)
        : Math.min(last.predict(liveBytes), beforeLast.predict(liveBytes));
  }
}
