package io.drl.vertx.sim;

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
    freeKeys();
    releaseAll(Actor::isRoot, ref -> true);
    settle();
    if (cancelLastingWatches()) {
      settle();
    }
    freeKeys();
    while (stopAKeyedActor()) {
      settle();
      freeKeys();
    }
    oracle.checkNoLeftovers();
    world.watchOracle.checkNoLeftovers();
    world.keyOracle.checkNoLeftovers();
    oracle.checkAccounts();
  }

  private void settle() {
    world.settle();
    oracle.checkNoGarbage();
    world.watchOracle.checkNotices();
    world.keyOracle.checkRequests();
  }

  /** Lets every key linger, and runs trials until they free no more. */
  private void freeKeys() {
    for (long before = -1; before != world.totals.keysReleased; ) {
      before = world.totals.keysReleased;
      for (Node node : world.running) {
        node.trials.tryEveryKey();
      }
      if (before != world.totals.keysReleased) {
        settle();
      }
    }
    world.keyOracle.checkNoFreeKeys();
  }

  /** Only keys on other nodes keep those that are left, as {@link #freeKeys} has checked. */
  private boolean stopAKeyedActor() {
    for (Node node : world.running) {
      if (!node.holder.keys.isEmpty()) {
        world.totals.keysStuck++;
        node.holder.keys.get(0).actor.stop();
        return true;
      }
    }
    return false;
  }

  /** A watch on a root or on another node's actor keeps its watcher for as long as it lasts. */
  private boolean cancelLastingWatches() {
    boolean any = false;
    for (Node node : world.running) {
      for (Watch watch : List.copyOf(node.openWatches)) {
        if (watch.spansNodes() || watch.watched.isRoot()) {
          watch.unwatch();
          any = true;
        }
      }
    }
    return any;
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
