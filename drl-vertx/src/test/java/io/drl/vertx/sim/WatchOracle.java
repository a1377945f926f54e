package io.drl.vertx.sim;

import io.drl.vertx.sim.Violation.Kind;

/** The oracle's checks of {@code watch}. That a watch keeps no target is part of liveness. */
final class WatchOracle {
  private final World world;

  WatchOracle(World world) {
    this.world = world;
  }

  /** A notice has reached the watcher, which has yet to handle it. */
  void noticed(Watch watch) {
    Actor watcher = watch.watcher;
    world.trace(watcher, "hears of", watch.watched);
    if (++watch.notices > 1) {
      throw new Violation(Kind.DELIVERY, watch + " gave a second notice");
    }
    // A root can be named on a node never heard from, which a link gives up on without fencing it.
    boolean mayBeUnheard = watch.spansNodes() && watch.watched.isRoot();
    if (!watch.watched.stopped && !watcher.node.hasFenced(watch.watched.node) && !mayBeUnheard) {
      throw new Violation(Kind.DELIVERY, watch + " gave a notice of a running actor");
    }
  }

  /** A message has come. The notices that were kept go before it, unless the actor is stopping. */
  void woken(Actor watcher) {
    for (Watch watch : watcher.node.watchesOf(watcher)) {
      // A trial may hold back the notice from another node.
      if (watch.cameUncounted && !watch.spansNodes() && watch.notices == 0 && !watcher.stopped) {
        throw new Violation(Kind.DELIVERY, "a message overtook the notice of " + watch);
      }
    }
  }

  /** The live actors must have just been marked. */
  void collecting(Actor watcher) {
    for (Watch watch : watcher.node.watchesOf(watcher)) {
      if (watch.spansNodes() || watch.owed || world.oracle.isMarked(watch.watched)) {
        throw new Violation(Kind.UNSAFE, watcher + " was collected despite " + watch);
      }
    }
  }

  /** Once the world has settled, a notice may wait only for an idle watcher of an idle target. */
  void checkNotices() {
    for (Node node : world.running) {
      for (Watch watch : node.openWatches) {
        boolean due = watch.watched.stopped || node.hasFenced(watch.watched.node);
        boolean mayWait =
            !watch.spansNodes() && !watch.owed && !watch.watcher.isAwake() && watch.cameUncounted;
        if (due && !mayWait) {
          throw new Violation(Kind.DELIVERY, watch + " gave no notice");
        }
      }
    }
  }

  void checkNoLeftovers() {
    for (Node node : world.running) {
      if (!node.openWatches.isEmpty()
          || (!node.root.gone && !node.root.watchers.deathWatches().isEmpty())) {
        throw new Violation(Kind.LEFTOVER, "watches are left on " + node);
      }
    }
  }
}
