package io.drl.vertx.impl.monitoring;

import io.drl.vertx.StopCause;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;

/** One node's running totals. Thread-safe. */
public final class Counters {
  public final LongAdder deadLetters = new LongAdder();
  public final LongAdder restarts = new LongAdder();
  public final LongAdder lateCallbacks = new LongAdder();
  public final LongAdder keys = new LongAdder();
  public final LongAdder snapshots = new LongAdder();
  public final LongAdder verdicts = new LongAdder();
  public final LongAdder refusedVerdicts = new LongAdder();
  public final LongAdder detectionDelay = new LongAdder();

  private final LongAdder[] stops = new LongAdder[StopCause.values().length];

  Counters() {
    Arrays.setAll(stops, cause -> new LongAdder());
  }

  public LongAdder stops(StopCause cause) {
    return stops[cause.ordinal()];
  }
}
