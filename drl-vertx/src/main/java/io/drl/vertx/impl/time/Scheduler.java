package io.drl.vertx.impl.time;

import java.util.function.Consumer;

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

  /** The same clock and timers, with each task given to a function that runs it. */
  default Scheduler through(Consumer<Runnable> runner) {
    Scheduler plain = this;
    return new Scheduler() {
      @Override
      public long nowMillis() {
        return plain.nowMillis();
      }

      @Override
      public Runnable after(long millis, Runnable task) {
        return plain.after(millis, () -> runner.accept(task));
      }
    };
  }
}
