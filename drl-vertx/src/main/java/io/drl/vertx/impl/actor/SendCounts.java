package io.drl.vertx.impl.actor;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * How often one node has sent a message in each way, so that tests can show that they reach them
 * all. It counts only while assertions are on. Thread-safe.
 */
public final class SendCounts {
  private static final boolean ENABLED = SendCounts.class.desiredAssertionStatus();

  /** The ways of sending. A message goes one of the first seven, and may add one of the others. */
  public enum Way {
    DEFERRED_BARE,
    DEFERRED_WITH_ONE_REFERENCE,
    DEFERRED_WITH_TRANSFER,
    WITHIN_A_LOOP,
    TO_ANOTHER_LOOP,
    TO_ANOTHER_NODE,
    AS_AN_ANSWER,
    FROM_ANOTHER_THREAD,
    FROM_OUTSIDE_CODE,
    WITH_OUTSIDE_REFERENCE
  }

  private final AtomicLongArray counts = new AtomicLongArray(Way.values().length);

  SendCounts() {}

  public long of(Way way) {
    return counts.get(way.ordinal());
  }

  static void count(Node node, Way way) {
    if (ENABLED) {
      node.sendCounts.counts.incrementAndGet(way.ordinal());
    }
  }

  static void count(ActorRefImpl<?> via, RefobOwner sender, boolean deferred) {
    if (ENABLED) {
      count(via.node, deferred ? Way.DEFERRED_WITH_TRANSFER : wayWithToken(via, sender));
    }
  }

  private static Way wayWithToken(ActorRefImpl<?> via, RefobOwner sender) {
    if (via.askId() != 0) {
      return Way.AS_AN_ANSWER;
    } else if (via.target.node() != via.node.id) {
      return Way.TO_ANOTHER_NODE;
    }
    return sender.loop.hosts(via.target) ? Way.WITHIN_A_LOOP : Way.TO_ANOTHER_LOOP;
  }
}
