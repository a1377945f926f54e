package io.drl.vertx.sim;

import java.util.ArrayDeque;

/** The task queue of one simulated thread. */
final class TaskQueue {
  private final ArrayDeque<Runnable> tasks = new ArrayDeque<>();

  /** The step until which the random scheduler leaves this thread alone. */
  int stalledUntil;

  void post(Runnable task) {
    tasks.add(task);
  }

  boolean isEmpty() {
    return tasks.isEmpty();
  }

  /** Runs tasks in order, and says whether there was any. */
  boolean run(int most) {
    int done = 0;
    for (; done < most && !tasks.isEmpty(); done++) {
      tasks.remove().run();
    }
    return done > 0;
  }

  boolean runAll() {
    return run(Integer.MAX_VALUE);
  }

  /** Removes the next task, for a script to delay it. */
  Runnable take() {
    return tasks.remove();
  }

  /** Runs any one task. */
  void runAny(SeededRandom random) {
    if (!tasks.isEmpty()) {
      for (int turns = random.below(tasks.size()); turns > 0; turns--) {
        tasks.add(tasks.remove());
      }
      tasks.remove().run();
    }
  }
}
