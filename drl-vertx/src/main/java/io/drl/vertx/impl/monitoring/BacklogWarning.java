package io.drl.vertx.impl.monitoring;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.host.LoopExecutor;
import java.lang.System.Logger.Level;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Logs, once for each actor of a loop, a backlog that is long and keeps growing. On that loop. */
public final class BacklogWarning {
  /** A shorter one is not looked at. */
  public static final long LONG = 10_000;

  /** One of this length is reported even if it has ceased to grow. */
  private static final long HUGE = 100_000;

  private static final long INTERVAL_MILLIS = 1_000;
  private static final int MOST_REMEMBERED = 1_024;

  private final LoopExecutor executor;
  private final Supplier<List<Backlog>> unbounded;
  private final Set<Address> reported = new HashSet<>(0);
  private Map<Address, Long> before = Map.of();
  private boolean looking;

  /** Takes what reads the backlogs of the actors that have no capacity. */
  public BacklogWarning(LoopExecutor executor, Supplier<List<Backlog>> unbounded) {
    this.executor = executor;
    this.unbounded = unbounded;
  }

  /** The loop as a whole has a {@link #LONG} backlog. */
  public void suspect() {
    if (!looking) {
      look();
    }
  }

  private void look() {
    Map<Address, Long> now = new HashMap<>();
    for (Backlog backlog : unbounded.get()) {
      if (backlog.waiting() >= LONG && !reported.contains(backlog.actor())) {
        Long earlier = before.get(backlog.actor());
        if (earlier != null && (backlog.waiting() > earlier || backlog.waiting() >= HUGE)) {
          report(backlog);
        } else {
          now.put(backlog.actor(), backlog.waiting());
        }
      }
    }
    before = now;
    looking = true;
    executor.schedule(
        INTERVAL_MILLIS,
        () -> {
          if (before.isEmpty()) {
            looking = false;
          } else {
            look();
          }
        });
  }

  private void report(Backlog backlog) {
    if (reported.size() < MOST_REMEMBERED && reported.add(backlog.actor())) {
      Log.LOG.log(
          Level.WARNING,
          "The mailbox of %s at %s keeps growing, and has about %d messages. Send with writeStream() or ask(), or set its mailboxCapacity."
              .formatted(backlog.type(), backlog.actor(), backlog.waiting()));
    }
  }
}
