package io.drl.vertx.sim;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.detection.Aggregator;
import java.util.List;

/** A node's {@link Aggregator} on a thread of its own, so that all that it knows is stale. */
final class Detector {
  final TaskQueue tasks = new TaskQueue();

  private final Node node;
  private final Aggregator aggregator;

  Detector(Node node) {
    this.node = node;
    World world = node.world;
    aggregator =
        new Aggregator(
            node.incarnation,
            world.heuristic,
            world.parentForm,
            (to, gossip) -> {
              world.totals.gossip++;
              node.link.post(() -> node.member.gossip(to, gossip));
            });
  }

  void put(Snapshot snapshot) {
    node.world.trace(snapshot.actor(), "takes", snapshot);
    tasks.post(() -> aggregator.put(snapshot));
  }

  void withdraw(Address actor) {
    tasks.post(() -> aggregator.withdraw(actor));
  }

  void receive(long from, Gossip gossip) {
    tasks.post(() -> aggregator.receive(from, gossip));
  }

  void reachable(NodeSet peers) {
    node.world.trace(node, "reaches", peers);
    tasks.post(() -> aggregator.reachable(peers));
  }

  void fenced(NodeSet lost) {
    tasks.post(() -> aggregator.fenced(lost));
  }

  /** Posts the verdicts to their actors' loops, and says whether there was any. */
  boolean detect() {
    List<Aggregator.Verdict> verdicts = aggregator.detect();
    for (Aggregator.Verdict verdict : verdicts) {
      node.world.trace(node, "finds", verdict);
      node.world.totals.verdicts++;
      Actor actor = node.world.actor(verdict.actor());
      actor.loop.post(actor::condemn);
      actor.loop.post(() -> actor.verdict(verdict.handled()));
    }
    return !verdicts.isEmpty();
  }

  /** Gossips if there is anything to say, and says whether there was. */
  boolean gossip() {
    boolean any = aggregator.hasGossip();
    if (any) {
      aggregator.gossip();
    }
    return any;
  }

  /** Does all that there is to do, and says whether that was anything. */
  boolean work() {
    boolean any = tasks.runAll();
    any |= detect();
    any |= gossip();
    return any;
  }

  boolean isEmpty() {
    return aggregator.isEmpty();
  }
}
