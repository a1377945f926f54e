package io.drl.vertx.impl.collector;

import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.ActorLoop;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.detection.Aggregator.Verdict;
import io.drl.vertx.impl.monitoring.Counters;
import io.drl.vertx.impl.monitoring.Log;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Stops the actors that the aggregator has found to be garbage. Stateless. */
final class Verdicts {
  private Verdicts() {}

  /**
   * Marks the whole set on every loop, and then stops it, so that its members' Releases cause no
   * new snapshots.
   */
  static Future<?> serve(Node node, List<Verdict> verdicts) {
    Map<ActorLoop, List<Verdict>> byLoop = new HashMap<>();
    for (Verdict verdict : verdicts) {
      byLoop
          .computeIfAbsent(node.loops.of(verdict.actor()), loop -> new ArrayList<>())
          .add(verdict);
    }
    return onTheirLoops(byLoop, Verdicts::mark)
        .compose(marked -> onTheirLoops(byLoop, Verdicts::stop));
  }

  private static Future<?> onTheirLoops(
      Map<ActorLoop, List<Verdict>> byLoop, BiConsumer<ActorCell, Verdict> action) {
    List<Future<Void>> jobs = new ArrayList<>();
    byLoop.forEach(
        (loop, verdicts) -> {
          Consumer<Verdict> one =
              verdict -> {
                if (loop.find(verdict.actor()) instanceof ActorCell cell && !cell.isStopping()) {
                  action.accept(cell, verdict);
                }
              };
          Promise<Void> done = Promise.promise();
          loop.submit(() -> loop.forEach(verdicts, one).onComplete(done));
          jobs.add(done.future());
        });
    return Future.join(jobs);
  }

  private static void mark(ActorCell cell, Verdict verdict) {
    cell.condemn();
  }

  private static void stop(ActorCell cell, Verdict verdict) {
    ActorLoop loop = cell.loop;
    Counters counters = loop.node.monitor.counters;
    long delay = loop.snapshots.age(cell);
    if (cell.life.collect(verdict.handled())) {
      loop.snapshots.condemned(cell);
      counters.verdicts.increment();
      counters.detectionDelay.add(delay);
      return;
    }
    counters.refusedVerdicts.increment();
    Log.LOG.log(
        System.Logger.Level.ERROR,
        "{0} was found to be garbage after {1} messages, but has had {2}. It is kept. This is a"
            + " bug in drl-vertx; please report it.",
        cell,
        verdict.handled(),
        cell.facts.handled());
  }
}
