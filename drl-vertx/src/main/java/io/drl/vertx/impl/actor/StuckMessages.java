package io.drl.vertx.impl.actor;

import io.drl.vertx.impl.monitoring.ThrottledLog;
import java.time.Duration;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Logs each message that holds an actor of one loop for over a minute. It has a timer only while an
 * actor has a mailbox. Owned by that loop.
 */
final class StuckMessages {
  private static final long LONG_MILLIS = 60_000;
  private static final long LOOK_MILLIS = 5_000;
  private static final ThrottledLog LOG = new ThrottledLog(10, Duration.ofSeconds(60));

  private final ActorLoop loop;
  private Set<Mailbox.InHand> logged = Set.of();
  private @Nullable Runnable cancel;
  private boolean closed;

  StuckMessages(ActorLoop loop) {
    this.loop = loop;
  }

  /** An actor has got a mailbox. */
  void watch() {
    if (cancel == null && !closed) {
      cancel = loop.executor.after(LOOK_MILLIS, this::look);
    }
  }

  void close() {
    closed = true;
    if (cancel != null) {
      cancel.run();
    }
  }

  private void look() {
    cancel = null;
    Set<Mailbox.InHand> stuck = new HashSet<>();
    for (ActorCell cell : loop.withMailbox) {
      Mailbox.InHand held = Objects.requireNonNull(cell.mailbox()).inHand();
      if (held != null
          && held.millis() > LONG_MILLIS
          && stuck.add(held)
          && !logged.contains(held)) {
        LOG.warn(
            "%s %s, and %d messages wait behind it. Give the call or the future that it waits for a timeout."
                .formatted(cell, held.describe(), cell.mailboxSize()),
            null);
      }
    }
    logged = stuck;
    if (!loop.withMailbox.isEmpty()) {
      watch();
    }
  }
}
