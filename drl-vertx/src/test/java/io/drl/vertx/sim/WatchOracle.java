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
    world.trace(watcher, "hears of", watch.target);
    if (++watch.notices > 1) {
      throw new Violation(Kind.DELIVERY, watch + " gave a second notice");
    }
    // A root can be named on a node never heard from, which a link gives up on without fencing it.
    boolean mayBeUnheard = watch.isRemote() && watch.target.isRoot();
    if (!watch.target.stopped && !watcher.node.hasFenced(watch.target.node) && !mayBeUnheard) {
      throw new Violation(Kind.DELIVERY, watch + " gave a notice of a running actor");
    }
    if (!watcher.stopped && !watcher.isAwake()) {
      throw new Violation(Kind.UNSAFE, watch + " woke an idle watcher");
    }
  }

  /** The live actors must have just been marked. */
  void collecting(Actor watcher) {
    for (Watch watch : watcher.node.watches.of(watcher)) {
      if (watch.isRemote() || watch.owed || world.oracle.isMarked(watch.target)) {
        throw new Violation(Kind.UNSAFE, watcher + " was collected despite " + watch);
      }
    }
  }

  /** Once the world has settled, a notice may wait only for an idle watcher of an idle target. */
  void checkNotices() {
    for (Node node : world.running) {
      for (Watch watch : node.watches.open) {
        boolean due = watch.target.stopped || node.hasFenced(watch.target.node);
        boolean mayWait =
            !watch.owed && !watch.watcher.isAwake() && node.watches.kept.contains(watch);
        if (due && !mayWait) {
          throw new Violation(Kind.DELIVERY, watch + " gave no notice");
        }
      }
    }
  }

  void checkNoLeftovers() {
    for (Node node : world.running) {
      Watches watches = node.watches;
      if (!watches.open.isEmpty() || !watches.kept.isEmpty() || !watches.installed.isEmpty()) {
        throw new Violation(Kind.LEFTOVER, "watches are left on " + node);
      }
    }
  }
}
