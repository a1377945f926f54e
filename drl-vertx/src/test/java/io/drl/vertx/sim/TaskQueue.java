package io.drl.vertx.sim;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/** The task queue of one simulated thread. */
class TaskQueue {
  /** The delivery of an envelope or a message, which the rules allow to overtake anything. */
  interface Delivery extends Runnable {}

  private final ArrayDeque<Runnable> tasks = new ArrayDeque<>();

  /** The step until which the random scheduler leaves this thread alone. */
  int stalledUntil;

  void post(Runnable task) {
    tasks.add(task);
  }

  void postFirst(Runnable task) {
    tasks.addFirst(task);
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

  /** Runs any one delivery, or the oldest of the other tasks, which keep their order. */
  void runAny(SeededRandom random) {
    if (!tasks.isEmpty()) {
      List<Runnable> all = new ArrayList<>(tasks);
      int index = random.below(all.size());
      if (!(all.get(index) instanceof Delivery)) {
        index = 0;
        while (all.get(index) instanceof Delivery) {
          index++;
        }
      }
      Runnable chosen = all.remove(index);
      tasks.clear();
      tasks.addAll(all);
      chosen.run();
    }
  }
}
