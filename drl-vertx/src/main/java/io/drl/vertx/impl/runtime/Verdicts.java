package io.drl.vertx.impl.runtime;

import io.drl.vertx.StopCause;
import io.drl.vertx.impl.detection.Aggregator.Verdict;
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
    Map<Loop, List<Verdict>> byLoop = new HashMap<>();
    for (Verdict verdict : verdicts) {
      byLoop.computeIfAbsent(node.loopOf(verdict.actor()), loop -> new ArrayList<>()).add(verdict);
    }
    return onTheirLoops(byLoop, Verdicts::mark)
        .compose(marked -> onTheirLoops(byLoop, Verdicts::stop));
  }

  private static Future<?> onTheirLoops(
      Map<Loop, List<Verdict>> byLoop, BiConsumer<Cell, Verdict> action) {
    List<Future<Void>> jobs = new ArrayList<>();
    byLoop.forEach(
        (loop, verdicts) -> {
          Consumer<Verdict> one =
              verdict -> {
                if (loop.find(verdict.actor()) instanceof Cell cell && cell.stopCause() == null) {
                  action.accept(cell, verdict);
                }
              };
          Promise<Void> done = Promise.promise();
          loop.inbox.add((Runnable) () -> loop.forEach(verdicts, one).onComplete(done));
          jobs.add(done.future());
        });
    return Future.join(jobs);
  }

  private static void mark(Cell cell, Verdict verdict) {
    cell.condemned = true;
  }

  private static void stop(Cell cell, Verdict verdict) {
    Loop loop = cell.loop;
    Counters counters = loop.node.counters;
    if (cell.idle && cell.facts.handled() == verdict.handled()) {
      counters.verdicts.increment();
      if (cell.snapshot != null) {
        counters.detectionDelay.add(Math.max(0, loop.now() - cell.snapshot.time()));
      }
      loop.snapshots.condemned(cell);
      cell.stop(StopCause.COLLECTED);
      return;
    }
    counters.refusedVerdicts.increment();
    Node.LOG.log(
        System.Logger.Level.ERROR,
        "{0} was found to be garbage after {1} messages, but has had {2}. It is kept. This is a"
            + " bug in drl-vertx; please report it.",
        cell,
        verdict.handled(),
        cell.facts.handled());
    cell.condemned = false;
    cell.settle();
  }
}
