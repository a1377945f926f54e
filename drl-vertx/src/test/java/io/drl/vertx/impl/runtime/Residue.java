package io.drl.vertx.impl.runtime;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.codecs.Snapshot;
import io.vertx.core.Promise;
import java.util.concurrent.atomic.AtomicLong;

/** Counts what a system still remembers, for tests that look for leaks. */
public final class Residue {
  private Residue() {}

  /** The facts, pending asks and snapshots of a system that has gone quiet. */
  public static long of(ActorSystem system) {
    Node node = ((LocalSystem) system).node;
    system.collectNow().await();
    AtomicLong total = new AtomicLong();
    node.forEachOwner(
            owner ->
                owner.perform(
                    () -> {
                      total.addAndGet(owner.facts.size() + (owner.hasAsks() ? 1000 : 0));
                      for (Snapshot.Outbound refob : owner.facts.snapshot().outbound()) {
                        total.addAndGet(refob.createdUsing().size());
                      }
                    }))
        .await();
    Promise<Integer> snapshots = Promise.promise();
    node.withAggregator(
        aggregator -> snapshots.complete(aggregator.isEmpty() ? 0 : 1 + aggregator.size()));
    return total.get() + snapshots.future().await();
  }
}
