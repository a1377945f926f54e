package io.drl.vertx.impl.loop;

import io.drl.vertx.impl.host.Contexts;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * The releases of forgotten references, which take turns with a loop's other work and its I/O.
 * Owned by that loop.
 *
 * <p>One JVM collection can find ten thousand. In the loop's own queue, they and their stops held
 * up a request for 100 ms. But each may stand for much memory, so they must far outrun new ones.
 */
final class BackgroundTasks {
  /** A turn releases so many, and so many more for each reference made since the last turn. */
  private static final int PER_TURN = 32;

  private static final int PER_NEW_REFERENCE = 32;

  private record Task(Runnable action, int references) {}

  private final Dispatcher loop;
  private final Queue<Task> waiting = new ArrayDeque<>();
  private final Runnable turn = this::turn;
  private boolean turnPending;
  private long madeSeen;

  BackgroundTasks(Dispatcher loop) {
    this.loop = loop;
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  void add(Runnable action, int references) {
    waiting.add(new Task(action, references));
    if (!turnPending) {
      loop.enqueue(turn);
      turnPending = true;
      madeSeen = loop.referencesMade();
    }
  }

  void runAll() {
    while (!waiting.isEmpty()) {
      Contexts.guarded(waiting.remove().action);
    }
  }

  private void turn() {
    boolean busy = loop.queued() > 0;
    long made = loop.referencesMade();
    long left = PER_TURN + PER_NEW_REFERENCE * (made - madeSeen);
    madeSeen = made;
    while (left > 0 && !waiting.isEmpty()) {
      Task task = waiting.remove();
      left -= task.references;
      Contexts.guarded(task.action);
    }
    loop.endStride();
    turnPending = !waiting.isEmpty();
    if (turnPending && busy) {
      loop.enqueue(turn);
    } else if (turnPending) {
      loop.executor.schedule(0, () -> loop.enqueue(turn));
    }
  }
}
