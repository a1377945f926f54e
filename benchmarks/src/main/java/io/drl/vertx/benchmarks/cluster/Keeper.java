package io.drl.vertx.benchmarks.cluster;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.benchmarks.rows.Link;
import io.vertx.core.Future;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/** A root that keeps actors of other nodes alive, or pairs them up. Owned by its event loop. */
final class Keeper extends ActorVerticle<Keeper.Order> {
  sealed interface Order {}

  /** Keeps these alive. */
  record Keep(List<ActorRef<Link.Next>> links) implements Order {}

  /** Puts each of these into a cycle with a new actor on the keeper's node, and keeps neither. */
  record Pair(List<ActorRef<Link.Next>> links) implements Order {}

  /** Lets go of the oldest. */
  record Drop(int count) implements Order {}

  /** Asks how many it keeps. */
  record Count(ActorRef<Integer> replyTo) implements Order {}

  private final Queue<ActorRef<Link.Next>> kept = new ArrayDeque<>();

  @Override
  public Future<?> start() {
    ActorSystem system = ActorSystem.of(vertx);
    return system.register(system.nodeName(), self());
  }

  @Override
  protected void receive(Order order) {
    if (order instanceof Keep keep) {
      kept.addAll(keep.links());
    } else if (order instanceof Pair pair) {
      for (ActorRef<Link.Next> link : pair.links()) {
        ActorRef<Link.Next> partner = spawn(Link::new, link);
        link.tell(new Link.Next(partner));
        partner.release();
        link.release();
      }
    } else if (order instanceof Drop drop) {
      for (int i = 0; i < drop.count(); i++) {
        kept.remove().release();
      }
    } else if (order instanceof Count count) {
      count.replyTo().tell(kept.size());
      count.replyTo().release();
    }
  }
}
