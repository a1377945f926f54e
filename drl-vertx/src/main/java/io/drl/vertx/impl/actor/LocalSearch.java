package io.drl.vertx.impl.actor;

import io.drl.vertx.impl.host.StackRoom;
import io.drl.vertx.impl.monitoring.Log;
import io.drl.vertx.impl.protocol.LocalGarbage;
import io.drl.vertx.impl.protocol.Party;
import io.vertx.core.Future;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides when one loop searches for {@link LocalGarbage} among the owners of {@link
 * UntrackedRefs}, and stops what it finds. What it misses goes by snapshots. Owned by that loop.
 */
public final class LocalSearch {
  private static final long DELAY_MILLIS = 5;

  /** How many actors and refobs a search reads. It is one step of the loop. */
  private static final long MOST_WORK = 1 << 20;

  /** A search is followed by a rest of so many times what it has spent on actors that are kept. */
  private static final int REST = 15;

  private static final int LEAST_REST = 4;

  private final ActorLoop loop;
  private java.util.concurrent.@Nullable Future<?> timer;
  private long restsUntil = Long.MIN_VALUE;

  /**
   * What is left of that rest after a JVM collection, of which a tight heap has dozens a second.
   */
  private long restsAtLeastUntil = Long.MIN_VALUE;

  LocalSearch(ActorLoop loop) {
    this.loop = loop;
  }

  /** An actor has settled. Garbage begins at one that has lost a refob. */
  void review(ActorCell cell) {
    if (timer == null
        && loop.untrackedRefs.exist()
        && cell.isIdle()
        && cell.facts.hasLostRefob()
        && StackRoom.hasRoomForSeveralSteps()) {
      setTimer();
    }
  }

  /** The JVM has collected, and may have found forgotten handles. */
  void endRest() {
    restsUntil = restsAtLeastUntil;
    if (timer != null) {
      timer.cancel(false);
      setTimer();
    }
  }

  private void setTimer() {
    long now = loop.now();
    timer =
        loop.executor.schedule(Math.max(now + DELAY_MILLIS, restsUntil) - now, this::timerFired);
  }

  private void timerFired() {
    timer = null;
    search();
  }

  /**
   * Searches, and again if that was cut short and read mostly garbage. Completes when all that it
   * has found is stopping.
   */
  public Future<Void> search() {
    long began = System.nanoTime();
    List<ActorCell> suspects = loop.untrackedRefs.owners();
    // An actor whose snapshot stands may lead to a million more, and the aggregator has those.
    LocalGarbage search =
        LocalGarbage.search(
            loop, suspects, actor -> !loop.snapshots.isPublished((ActorCell) actor), MOST_WORK);
    long millis = (System.nanoTime() - began) / 1_000_000;
    double inVain = 1 - search.shareOfGarbage();
    restsAtLeastUntil = loop.now() + Math.round(LEAST_REST * inVain * millis);
    restsUntil = loop.now() + Math.round(REST * inVain * millis);
    boolean more = search.isCutShort() && inVain < 0.5;
    return loop.forEach(search.found(), this::stop)
        .compose(stopping -> more ? search() : Future.succeededFuture());
  }

  private void stop(Party garbage) {
    if (!((ActorCell) garbage).life.collectLocalGarbage()) {
      loop.node.monitor.counters.refusedVerdicts.increment();
      Log.LOG.log(
          System.Logger.Level.ERROR,
          "{0} was found to be garbage, but is awake. It is kept. This is a bug in drl-vertx; please report it.",
          garbage);
    }
  }
}
