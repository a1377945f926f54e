package io.drl.vertx.sim;

import io.drl.vertx.impl.time.Scheduler;
import java.util.Comparator;
import java.util.PriorityQueue;

/** The timers of every simulated thread, on a clock that moves only when told to. */
final class Timers {
  private static final class Timer {
    long due;
    long number;
    TaskQueue thread;
    Runnable task;
  }

  private final PriorityQueue<Timer> pending =
      new PriorityQueue<>(
          Comparator.<Timer>comparingLong(timer -> timer.due)
              .thenComparingLong(timer -> timer.number));
  private long now;
  private long made;

  /** The scheduler whose tasks run on a thread. */
  Scheduler on(TaskQueue thread) {
    return new Scheduler() {
      @Override
      public long nowMillis() {
        return now;
      }

      @Override
      public Runnable after(long millis, Runnable task) {
        Timer timer = new Timer();
        timer.due = now + millis;
        timer.number = made++;
        timer.thread = thread;
        timer.task = task;
        pending.add(timer);
        return () -> {
          pending.remove(timer);
          timer.task = () -> {};
        };
      }
    };
  }

  void advance(long millis) {
    now += millis;
    while (!pending.isEmpty() && pending.peek().due <= now) {
      Timer timer = pending.remove();
      timer.thread.post(() -> timer.task.run());
    }
  }

  /** Whether only threads of one kind have timers. */
  boolean areAllOf(Class<? extends TaskQueue> threads) {
    return pending.stream().allMatch(timer -> threads.isInstance(timer.thread));
  }

  /** Moves on to the next timer, and says whether there was any. */
  boolean skipAhead() {
    boolean any = !pending.isEmpty();
    if (any) {
      advance(Math.max(0, pending.peek().due - now));
    }
    return any;
  }
}
