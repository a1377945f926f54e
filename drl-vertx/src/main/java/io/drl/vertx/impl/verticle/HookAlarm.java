package io.drl.vertx.impl.verticle;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts the lasting hooks that the actors of one class open, and says when they are worth a look.
 * Thread-safe.
 */
public final class HookAlarm {
  /** Fewer actors than this are never warned of. */
  public static final int MANY = 100;

  private static final long OFF = Long.MAX_VALUE;

  private final ActorTypes.Counts counts;
  private final AtomicLong opened = new AtomicLong();
  private final AtomicLong ringsAtLive = new AtomicLong(MANY);

  HookAlarm(ActorTypes.Counts counts) {
    this.counts = counts;
  }

  /** Counts a hook, and returns whether the alarm rings. It is then off until it is set again. */
  boolean countHook() {
    long level = ringsAtLive.get();
    return opened.incrementAndGet() >= MANY
        && level != OFF
        && counts.live() >= level
        && ringsAtLive.compareAndSet(level, OFF);
  }

  /** Has it ring at the first hook that opens while so many actors live. */
  public void set(long live) {
    ringsAtLive.set(live);
  }

  public void turnOff() {
    ringsAtLive.set(OFF);
  }
}
