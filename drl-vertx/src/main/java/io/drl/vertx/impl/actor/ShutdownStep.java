package io.drl.vertx.impl.actor;

import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Stops some of one loop's actors, and those like them that start meanwhile. Owned by that loop.
 */
final class ShutdownStep {
  private final Predicate<ActorCell> included;
  private final Promise<Void> done = Promise.promise();
  private int left;

  private ShutdownStep(Predicate<ActorCell> included) {
    this.included = included;
  }

  /**
   * Begins the step.
   *
   * @param included gives the same answer for an actor each time
   */
  static ShutdownStep begin(
      ActorLoop loop, List<RefobOwner> owners, Predicate<ActorCell> included) {
    ShutdownStep step = new ShutdownStep(included);
    List<ActorCell> cells = new ArrayList<>();
    for (RefobOwner owner : owners) {
      if (owner instanceof ActorCell cell && included.test(cell)) {
        cells.add(cell);
      }
    }
    step.left = cells.size();
    loop.forEach(cells, Patience::shutDown);
    if (step.left == 0) {
      step.done.tryComplete();
    }
    return step;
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
    if (included.test(cell) && --left == 0) {
      done.tryComplete();
    }
  }
}
