package io.drl.vertx.impl.loop;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * The periodic timers of one loop. Those of one period form a queue in order of time, and share one
 * of the event loop's timers. Periods that a busy loop has missed are not made up for. Owned by
 * that loop.
 */
public final class PeriodicTimers {
  private static final long NANOS_PER_MILLI = 1_000_000;

  /** Keeps the sum of a time and a period from overflowing. */
  private static final long LONGEST_PERIOD_MILLIS = 1L << 40;

  private final Dispatcher loop;
  private final Map<Long, Period> periods = new HashMap<>();

  /** One timer in its circular queue. */
  public static final class Timer {
    private final Period period;
    private final Runnable task;
    private long dueNanos;
    private Timer previous = this;
    private Timer next = this;

    private Timer(Period period, Runnable task) {
      this.period = period;
      this.task = task;
    }

    public void cancel() {
      unlink();
      period.dropIfEmpty();
    }

    private void unlink() {
      previous.next = next;
      next.previous = previous;
      previous = this;
      next = this;
    }
  }

  private final class Period {
    private final long millis;
    private final Timer head = new Timer(this, () -> {});
    private @Nullable Future<?> wakeUp;

    /** Whether a look is queued or under way, and will set the next. */
    private boolean looking;

    Period(long millis) {
      this.millis = millis;
    }

    /** Nearly always at the end, since no earlier timer can be due later than a period from now. */
    void add(Timer timer, long dueNanos) {
      Timer before = head.previous;
      for (int passed = 0;
          passed < 8 && !before.equals(head) && before.dueNanos - dueNanos > 0;
          passed++) {
        before = before.previous;
      }
      timer.dueNanos = dueNanos;
      timer.previous = before;
      timer.next = before.next;
      before.next.previous = timer;
      before.next = timer;
    }

    void schedule(long now) {
      if (wakeUp == null && !looking && !head.next.equals(head)) {
        long wait = Math.max(0, head.next.dueNanos - now);
        wakeUp = loop.executor.schedule((wait + NANOS_PER_MILLI - 1) / NANOS_PER_MILLI, this::wake);
      }
    }

    private void wake() {
      wakeUp = null;
      looking = true;
      loop.enqueue(this::runDue); // not first, or a slow task would shut out all other work
    }

    /** Stops for the loop's other work after a slice, or after a millisecond. */
    private void runDue() {
      long began = System.nanoTime();
      long now = began;
      try {
        for (int run = 1;
            isDue(began) && run <= Dispatcher.SLICE && now - began < NANOS_PER_MILLI;
            run++) {
          Timer timer = head.next;
          long next = timer.dueNanos + millis * NANOS_PER_MILLI;
          timer.unlink();
          add(timer, next - now > 0 ? next : now + millis * NANOS_PER_MILLI);
          timer.task.run();
          now = Integer.bitCount(run) == 1 || run % 16 == 0 ? System.nanoTime() : now;
        }
      } finally {
        looking = isDue(began);
        if (looking) {
          loop.enqueue(this::runDue);
        }
        loop.endStride();
        schedule(System.nanoTime());
      }
    }

    private boolean isDue(long now) {
      return !head.next.equals(head) && head.next.dueNanos - now <= 0;
    }

    void dropIfEmpty() {
      if (head.next.equals(head)) {
        periods.remove(millis, this);
        if (wakeUp != null) {
          wakeUp.cancel(false);
          wakeUp = null;
        }
      }
    }
  }

  public PeriodicTimers(Dispatcher loop) {
    this.loop = loop;
  }

  /** Runs a task from the loop's queue once a period, beginning a period from now. */
  public Timer start(long periodMillis, Runnable task) {
    Period period =
        periods.computeIfAbsent(Math.min(periodMillis, LONGEST_PERIOD_MILLIS), Period::new);
    Timer timer = new Timer(period, task);
    long now = System.nanoTime();
    period.add(timer, now + period.millis * NANOS_PER_MILLI);
    period.schedule(now);
    return timer;
  }
}
