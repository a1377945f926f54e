package io.drl.vertx.sim;

import java.util.ArrayList;
import java.util.List;

/** Decides when one node's keys linger, and when its trials begin and move. */
final class Trials {
  private static final int MOST_AT_ONCE = 2;

  private final Node node;
  private final List<Trial> underWay = new ArrayList<>();

  Trials(Node node) {
    this.node = node;
  }

  /** Takes one random step. */
  void step() {
    SeededRandom random = node.world.random;
    List<KeyEntry> keys = node.holder.keys;
    if (!keys.isEmpty() && random.percent(25)) {
      random.pick(keys).lingered = true;
      if (underWay.size() < MOST_AT_ONCE && random.percent(50)) {
        List<KeyEntry> some = new ArrayList<>(keys);
        some.removeIf(key -> !key.lingered || key.held.isReleased() || random.percent(20));
        underWay.add(new Trial(node, some));
      }
    }
    if (!underWay.isEmpty()) {
      Trial trial = random.pick(underWay);
      if (trial.step()) {
        underWay.remove(trial);
      }
    }
  }

  /** Ends the trials that are under way, and says whether there was any. */
  boolean finish() {
    boolean any = !underWay.isEmpty();
    underWay.forEach(Trial::finish);
    underWay.clear();
    return any;
  }

  /** Lets every key linger, and begins a trial of them all. */
  Trial beginWithEveryKey() {
    List<KeyEntry> keys = new ArrayList<>(node.holder.keys);
    keys.removeIf(key -> key.held.isReleased());
    keys.forEach(key -> key.lingered = true);
    return new Trial(node, keys);
  }

  /** Runs a whole trial of every key, in a world that has settled. */
  void tryEveryKey() {
    if (!node.holder.keys.isEmpty()) {
      Trial trial = beginWithEveryKey();
      node.loops.forEach(TaskQueue::runAll);
      trial.finish();
    }
  }
}
