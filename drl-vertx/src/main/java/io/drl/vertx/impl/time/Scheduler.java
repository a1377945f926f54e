package io.drl.vertx.impl.time;

/** A clock and timers, whose tasks run on the thread of whoever uses them. */
public interface Scheduler {
  /** Milliseconds from an arbitrary origin. */
  long nowMillis();

  /** Runs a task after a delay, never within this call, and returns what cancels it. */
  Runnable after(long millis, Runnable task);
}
