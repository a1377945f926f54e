package io.drl.vertx.graph;

import io.drl.vertx.StopCause;
import java.util.IdentityHashMap;
import java.util.Map;

/** The watches of one instance, and the checks of their notices. On that instance's thread. */
final class Watches {
  /** One call of {@code watch()}. */
  static final class Watch {
    private final Life watcher;
    private final Life target;

    private Watch(Life watcher, Life target) {
      this.watcher = watcher;
      this.target = target;
    }

    /** Whether its target stops awake, so that the notice must come unless it is cancelled. */
    boolean isOwed() {
      return target.isLeaving();
    }

    @Override
    public String toString() {
      return "The watch of " + watcher + " on " + target;
    }
  }

  private final World world;
  private final Life watcher;
  private final Map<Life, Watch> standing = new IdentityHashMap<>(2);

  Watches(World world, Life watcher) {
    this.world = world;
    this.watcher = watcher;
  }

  /** Enters a watch, in the place of any earlier one on that target. */
  Watch begin(Life target) {
    end(target);
    Watch watch = new Watch(watcher, target);
    standing.put(target, watch);
    world.watches.add(watch);
    return watch;
  }

  /** Says whether there was a watch on that target. */
  boolean end(Life target) {
    Watch watch = standing.remove(target);
    return watch != null && world.watches.remove(watch);
  }

  void noticed(Message.Notice notice) {
    Ledger ledger = world.ledger;
    Watch watch = notice.watch();
    StopCause cause = watch.target.stopped;
    ledger.check(standing.get(watch.target) == watch, watch, "fired twice, or after it had ended");
    ledger.check(cause != null, watch, "fired before its target had stopped");
    // The watcher had a reference, so only a target that left could be gone when the watch began.
    if (notice.cause() != cause && !(notice.cause() == StopCause.UNKNOWN && watch.isOwed())) {
      ledger.fail(watch + " gave the cause " + notice.cause(), null);
    }
    ledger.count(
        watch.isOwed() ? Feature.NOTICE_OF_AWAKE_TARGET : Feature.NOTICE_OF_COLLECTED_TARGET);
    end(watch.target);
    ledger.progressed();
  }

  void watcherStops() {
    for (Watch watch : standing.values()) {
      world.ledger.check(
          !watcher.isCollected() || !watch.isOwed(),
          watch,
          "gave no notice, though the target stopped awake");
      world.watches.remove(watch);
    }
    standing.clear();
  }
}
