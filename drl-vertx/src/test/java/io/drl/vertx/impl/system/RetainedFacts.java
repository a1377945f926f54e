package io.drl.vertx.impl.system;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.protocol.OwnedRefob;
import io.vertx.core.Promise;
import java.util.concurrent.atomic.AtomicLong;

/** Counts what a system still remembers, for tests that look for leaks. */
public final class RetainedFacts {
  private RetainedFacts() {}

  /** The facts, pending asks and snapshots of a system that has gone quiet. */
  public static long of(ActorSystem system) {
    Node node = ((ActorSystemImpl) system).node;
    system.collectNow().await();
    AtomicLong total = new AtomicLong();
    node.loops
        .forEachOwner(
            owner ->
                owner.perform(
                    () -> {
                      total.addAndGet(owner.facts.size() + (owner.hasAsks() ? 1000 : 0));
                      total.addAndGet(owner.facts.hasDeferred() ? 1 : 0);
                      owner.forEachDeferred(copy -> total.incrementAndGet());
                      for (OwnedRefob refob : owner.facts.owned()) {
                        total.addAndGet(refob.outbound().createdUsing().size());
                      }
                    }))
        .await();
    Promise<Integer> snapshots = Promise.promise();
    ((ActorSystemImpl) system)
        .parts.aggregator.submit(
            aggregator -> snapshots.complete(aggregator.isEmpty() ? 0 : 1 + aggregator.size()));
    return total.get() + snapshots.future().await();
  }
}
