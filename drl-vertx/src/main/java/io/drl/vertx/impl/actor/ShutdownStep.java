package io.drl.vertx.impl.actor;

import io.drl.vertx.StopCause;
import io.drl.vertx.impl.life.Phase;
import io.drl.vertx.impl.life.StopWindow;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Stops some of one loop's actors, and those like them that start meanwhile. Owned by that loop.
 */
final class ShutdownStep {

  private final ActorLoop loop;
  private final Predicate<ActorCell> included;
  private final Promise<Void> done = Promise.promise();
  private final ArrayDeque<ActorCell> waiting = new ArrayDeque<>();

  /** When each stop began that takes room in the window. */
  private final Map<ActorCell, Long> paced = new HashMap<>();

  private final StopWindow window;
  private boolean scheduled;
  private int left;

  private ShutdownStep(ActorLoop loop, Predicate<ActorCell> included) {
    this.loop = loop;
    this.included = included;
    window =
        new StopWindow(
            loop.executor,
            loop.node.options.getStopTimeout(),
            loop.node.host.executors().size(),
            loop.node.stopProgress,
            this::stopMoreSoon);
  }

  /**
   * Begins the step.
   *
   * @param included gives the same answer for an actor each time
   */
  static ShutdownStep begin(
      ActorLoop loop, List<RefobOwner> owners, Predicate<ActorCell> included) {
    ShutdownStep step = new ShutdownStep(loop, included);
    for (RefobOwner owner : owners) {
      if (owner instanceof ActorCell cell && included.test(cell)) {
        step.waiting.add(cell);
      }
    }
    step.left = step.waiting.size();
    step.stopMore();
    if (step.left == 0) {
      step.done.tryComplete();
    }
    return step;
  }

  /** Roots stop together, since they are few and may drain for each other. */
  private void stopMore() {
    scheduled = false;
    for (int i = 0; i < ActorLoop.SLICE && !waiting.isEmpty(); i++) {
      if (!window.hasRoom() && !waiting.element().isDeployedRoot()) {
        return;
      }
      ActorCell cell = waiting.remove();
      if (!cell.life.is(Phase.GONE)) {
        window.begin();
        paced.put(cell, loop.executor.nowMillis());
        Patience.shutDown(cell);
      }
    }
    stopMoreSoon();
  }

  private void stopMoreSoon() {
    if (!scheduled && !waiting.isEmpty()) {
      scheduled = true;
      loop.enqueue(this::stopMore);
    }
  }

  Future<Void> done() {
    return done.future();
  }

  void added(ActorCell cell) {
    if (included.test(cell)) {
      left++;
      cell.life.stop(StopCause.SHUTDOWN);
    }
  }

  void removed(ActorCell cell) {
    Long began = paced.remove(cell);
    if (began != null) {
      window.end(began);
      stopMoreSoon();
    }
    if (included.test(cell) && --left == 0) {
      done.tryComplete();
    }
  }
}
