package io.drl.vertx.impl.keys;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.actor.ActorLoop;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.actor.RefobOwner;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;

/**
 * Takes snapshots for the trial of a node of wire format 2. They never reach the aggregator.
 * Stateless.
 */
public final class FreshSnapshots {
  private FreshSnapshots() {}

  /** Those of some local actors that are idle. For any thread, and completes on any. */
  public static Future<List<Snapshot>> take(Node node, List<Address> actors) {
    Queue<Snapshot> taken = new ConcurrentLinkedQueue<>();
    List<Future<Void>> jobs = new ArrayList<>();
    actors.stream()
        .filter(actor -> actor.node() == node.id)
        .collect(Collectors.groupingBy(node.loops::of))
        .forEach(
            (loop, own) -> {
              Promise<Void> done = Promise.promise();
              loop.submit(
                  () -> loop.forEach(own, actor -> take(loop, actor, taken)).onComplete(done));
              jobs.add(done.future());
            });
    return Future.join(jobs).map(all -> List.copyOf(taken));
  }

  private static void take(ActorLoop loop, Address actor, Queue<Snapshot> taken) {
    RefobOwner owner = loop.find(actor);
    Snapshot snapshot = owner == null ? null : owner.snapshot();
    if (snapshot != null) {
      taken.add(snapshot);
    }
  }
}
