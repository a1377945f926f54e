package io.drl.vertx.impl.time;

/** A clock and timers, whose tasks run on the thread of whoever uses them. */
public interface Scheduler {
  /** Milliseconds from an arbitrary origin. */
  long nowMillis();

  /** Runs a task after a delay, never within this call, and returns what cancels it. */
  Runnable after(long millis, Runnable task);

  /** The time after so many milliseconds from now, or one that never comes if they are 0. */
  default long deadlineIn(long millis) {
    return millis == 0 || millis > 1L << 50 ? Long.MAX_VALUE : nowMillis() + millis;
  }
}
