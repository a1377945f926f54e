package io.drl.vertx.impl.time;

/** Bounds a wait: of its end and its expiry, only the first counts. Thread-safe. */
public final class Deadline {
  private boolean over;
  private Runnable cancel = () -> {};

  private Deadline() {}

  /** Begins a wait, and runs the action if that lasts too long. */
  public static Deadline after(Scheduler scheduler, long millis, Runnable expired) {
    Deadline deadline = new Deadline();
    deadline.cancel =
        scheduler.after(
            millis,
            () -> {
              if (deadline.end()) {
                expired.run();
              }
            });
    return deadline;
  }

  /** Ends the wait, and says whether that was in time. A second call says no. */
  public boolean meet() {
    cancel.run();
    return end();
  }

  private synchronized boolean end() {
    boolean first = !over;
    over = true;
    return first;
  }
}
