package io.drl.vertx.sim;

import io.drl.vertx.codecs.TrialMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * The end of a run. It takes away what keeps actors, one kind at a time, and checks after each that
 * exactly the garbage goes.
 */
final class Drain {
  private final World world;
  private final Oracle oracle;

  Drain(World world) {
    this.world = world;
    this.oracle = world.oracle;
  }

  void run() {
    settle();
    if (releaseAll(actor -> true, Ref::isReply)) {
      settle();
    }
    oracle.checkNoAsks();
    world.running.forEach(node -> node.holder.lingerAll());
    settle();
    world.holdOracle.checkAtRest();
    releaseAll(Actor::isRoot, ref -> true);
    settle();
    if (closeReleasedNodes()) {
      settle();
    }
    if (undeployWatchedRoots()) {
      settle();
    }
    oracle.checkNoLeftovers();
    world.watchOracle.checkNoLeftovers();
    world.keyOracle.checkNoLeftovers();
    oracle.checkAccounts();
  }

  private void settle() {
    world.settle();
    oracle.checkNoGarbage();
    world.holdOracle.checkNoFreeHolds();
    world.watchOracle.checkNotices();
    world.keyOracle.checkRequests();
  }

  /** Ends an upgrade, and so the keeping of weak holds by the nodes of a release. */
  private boolean closeReleasedNodes() {
    List<Node> released = new ArrayList<>(world.running);
    released.removeIf(node -> node.format >= TrialMessage.FIRST_FORMAT);
    if (released.size() == world.running.size() && !released.isEmpty()) {
      released.remove(0);
    }
    released.forEach(Node::close);
    return !released.isEmpty();
  }

  /**
   * A root can always act, and so keeps the watchers that its node or their class promises a
   * notice.
   */
  private boolean undeployWatchedRoots() {
    List<Actor> watched =
        world.running.stream()
            .flatMap(node -> node.openWatches.stream())
            .map(watch -> watch.watched)
            .filter(Actor::isRoot)
            .toList();
    watched.forEach(Actor::stop);
    return !watched.isEmpty();
  }

  private boolean releaseAll(Predicate<Actor> owners, Predicate<Ref> refobs) {
    boolean any = false;
    for (Node node : world.running) {
      for (Actor actor : node.application()) {
        for (Ref kept : List.copyOf(actor.hidden)) { // the argument of an actor that restarts
          if (owners.test(actor) && refobs.test(kept)) {
            actor.release(actor.reveal(kept));
            any = true;
          }
        }
        for (int i = actor.refs.size() - 1; i >= 0 && owners.test(actor); i--) {
          if (refobs.test(actor.refs.get(i))) {
            actor.release(actor.refs.get(i));
            any = true;
          }
        }
      }
    }
    return any;
  }
}
