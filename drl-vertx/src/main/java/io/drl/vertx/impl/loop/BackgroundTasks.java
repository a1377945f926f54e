package io.drl.vertx.impl.loop;

import io.drl.vertx.impl.host.Contexts;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Short tasks that nobody waits for, which take turns with a loop's other work and its I/O. Owned
 * by that loop.
 *
 * <p>One JVM collection can find ten thousand forgotten references. In the loop's own queue, they
 * and their stops held up a request for 100 ms.
 */
final class BackgroundTasks {
  /** A turn does one task more for each so many items in the loop's queue, and tasks in this. */
  private static final int QUEUED_PER_TASK = 16;

  private static final int WAITING_PER_TASK = 512;

  private final Dispatcher loop;
  private final Queue<Runnable> waiting = new ArrayDeque<>();
  private final Runnable turn = this::turn;
  private boolean turnPending;

  BackgroundTasks(Dispatcher loop) {
    this.loop = loop;
  }

  int size() {
    return waiting.size();
  }

  void add(Runnable task) {
    waiting.add(task);
    if (!turnPending) {
      loop.enqueue(turn);
      turnPending = true;
    }
  }

  private void turn() {
    int others = loop.queued();
    int tasks = 1 + others / QUEUED_PER_TASK + waiting.size() / WAITING_PER_TASK;
    for (; tasks > 0 && !waiting.isEmpty(); tasks--) {
      Contexts.guarded(waiting.remove());
    }
    loop.endStride();
    turnPending = !waiting.isEmpty();
    if (turnPending && others > 0) {
      loop.enqueue(turn);
    } else if (turnPending) {
      loop.executor.schedule(0, () -> loop.enqueue(turn));
    }
  }
}
