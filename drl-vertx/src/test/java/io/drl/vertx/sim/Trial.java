package io.drl.vertx.sim;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.detection.KeyTrial;
import io.drl.vertx.impl.protocol.HeldKey.Lingered;
import java.util.ArrayList;
import java.util.List;

/** Brings snapshots to one {@link KeyTrial}, in steps with anything between them. */
final class Trial {
  private final Node node;
  private final World world;
  private final KeyTrial trial;
  private final List<Address> wanted = new ArrayList<>();

  /** Snapshots that have been taken, and are on their way to the holder. */
  private final List<Snapshot> taken = new ArrayList<>();

  private List<Lingered> decided;

  /** Begins with some keys that have lingered. */
  Trial(Node node, List<KeyEntry> keys) {
    this.node = node;
    this.world = node.world;
    world.trace(node, "tries", keys);
    keys.forEach(key -> key.held.linger());
    trial =
        new KeyTrial(keys.stream().map(key -> key.actor.address()).toList(), node.holder::lingered);
    wanted.addAll(trial.takeWanted());
  }

  /** Takes one random step, and says whether it was the last. */
  boolean step() {
    SeededRandom random = world.random;
    if (decided != null) {
      if (decided.isEmpty() || random.percent(15)) {
        release();
        return true;
      }
    } else if ((wanted.isEmpty() && taken.isEmpty()) || random.percent(2)) {
      decide();
    } else {
      for (int moves = random.between(1, 4); moves > 0; moves--) {
        if (!taken.isEmpty() && random.percent(50)) {
          add(taken.remove(random.below(taken.size())));
        } else if (!wanted.isEmpty()) {
          take(world.actor(wanted.remove(random.below(wanted.size()))));
        }
      }
    }
    return false;
  }

  /** Gathers all that the linked nodes can give. */
  void gather() {
    while (!wanted.isEmpty() || !taken.isEmpty()) {
      if (taken.isEmpty()) {
        Actor actor = world.actor(wanted.remove(0));
        if (Oracle.areLinked(node, actor.node)) {
          take(actor);
        }
      } else {
        add(taken.remove(0));
      }
    }
  }

  List<Lingered> decide() {
    decided = trial.decide();
    return decided;
  }

  void release() {
    List<Lingered> free = trial.stillFree(decided);
    world.totals.keysRevived += decided.size() - free.size();
    node.holder.release(free);
  }

  /** Takes all the steps that are left. */
  void finish() {
    if (decided == null) {
      gather();
      decide();
    }
    release();
  }

  private void take(Actor actor) {
    Snapshot snapshot = actor.node.down ? null : actor.snapshot();
    if (snapshot != null) {
      taken.add(snapshot);
    }
  }

  private void add(Snapshot snapshot) {
    world.trace(node, "adds to a trial", snapshot);
    trial.add(snapshot);
    wanted.addAll(trial.takeWanted());
  }
}
