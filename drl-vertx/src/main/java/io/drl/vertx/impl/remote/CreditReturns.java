package io.drl.vertx.impl.remote;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.cluster.ClusterMember;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.host.LoopExecutor;
import java.util.HashMap;
import java.util.Map;

/**
 * Gathers the credit that this node owes to others, so that it leaves in few items. Thread-safe.
 */
final class CreditReturns {
  private static final long DELAY_MILLIS = 10;

  /** This much leaves at once, since its sender may be waiting for it. */
  private static final long PROMPT_BYTES = 256 * 1024;

  private record Creditor(long node, Address target) {}

  private final LinkQueue queue;
  private final LoopExecutor executor;
  private final ClusterMember member;
  private Map<Creditor, long[]> owed = new HashMap<>();
  private long total;

  CreditReturns(LinkQueue queue, LoopExecutor executor, ClusterMember member) {
    this.queue = queue;
    this.executor = executor;
    this.member = member;
  }

  void add(long node, Address target, long bytes) {
    long before;
    synchronized (this) {
      owed.computeIfAbsent(new Creditor(node, target), key -> new long[1])[0] += bytes;
      before = total;
      total += bytes;
    }
    if (before < PROMPT_BYTES && before + bytes >= PROMPT_BYTES) {
      queue.run(this::send);
    } else if (before == 0) {
      Contexts.guarded(() -> executor.schedule(DELAY_MILLIS, () -> queue.run(this::send)));
    }
  }

  void sendNow() {
    queue.run(this::send);
  }

  private void send() {
    Map<Creditor, long[]> taken;
    synchronized (this) {
      taken = owed;
      owed = new HashMap<>();
      total = 0;
    }
    taken.forEach((creditor, bytes) -> member.credit(creditor.node, creditor.target, bytes[0]));
  }
}
