package io.drl.vertx.impl.remote;

import io.drl.vertx.codecs.Address;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of this node's messages that other nodes have yet to handle, by target. Thread-safe.
 *
 * <p>One actor may take seven eighths of the room that is left. An answer, or a message to an actor
 * that has handled all the earlier ones, may go a fifth beyond it, so slow actors starve nobody. A
 * sender is refused and never made to wait, so nothing can deadlock.
 */
final class CreditLedger {
  private static final int SHARES = 8;

  private static final class Link {
    private final Map<Address, long[]> byTarget = new HashMap<>();
    private long total;

    /** What one large message took beyond its target's share. It is not held against others. */
    private long excess;

    private @Nullable Address excessive;
  }

  private final long limit;
  private final Map<Long, Link> links = new HashMap<>();

  CreditLedger(long limit) {
    this.limit = limit;
  }

  /** An answer waits in no mailbox for long, so only the whole link limits it. */
  synchronized boolean hasRoom(Address target, boolean answer) {
    Link link = links.get(target.node());
    if (link == null) {
      return true;
    }
    long left = limit - (link.total - link.excess);
    long[] own = answer ? null : link.byTarget.get(target);
    return own == null
        ? left > -(limit / 5)
        : own[0] / (SHARES - 1) < left && !target.equals(link.excessive);
  }

  synchronized long charged(Address target) {
    Link link = links.get(target.node());
    long[] own = link == null ? null : link.byTarget.get(target);
    return own == null ? 0 : own[0];
  }

  synchronized void charge(Address target, long bytes) {
    Link link = links.computeIfAbsent(target.node(), node -> new Link());
    link.byTarget.computeIfAbsent(target, key -> new long[1])[0] += bytes;
    link.total += bytes;
    long beyond = Math.min(bytes, link.total - (limit - limit / SHARES));
    if (link.excessive == null && beyond > limit / (2 * SHARES)) {
      link.excessive = target;
      link.excess = beyond;
    }
  }

  synchronized void credit(Address target, long bytes) {
    Link link = links.get(target.node());
    long[] own = link == null ? null : link.byTarget.get(target);
    if (link == null || own == null) {
      return;
    }
    long returned = Math.min(bytes, own[0]);
    own[0] -= returned;
    link.total -= returned;
    if (target.equals(link.excessive)) {
      link.excess = Math.max(0, link.excess - returned);
      link.excessive = link.excess == 0 ? null : target;
    }
    if (own[0] == 0) {
      link.byTarget.remove(target);
    }
    if (link.total == 0) {
      links.remove(target.node());
    }
  }

  synchronized void forget(long node) {
    links.remove(node);
  }
}
