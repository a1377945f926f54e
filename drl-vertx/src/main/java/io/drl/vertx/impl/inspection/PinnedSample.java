package io.drl.vertx.impl.inspection;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.RefobOwner;
import io.drl.vertx.impl.verticle.ActorType;
import io.drl.vertx.impl.verticle.HookAlarm;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/** Counts the pinned actors of each class, and draws some of one class at random. Thread-safe. */
final class PinnedSample {
  private static final int SIZE = 1_024;

  private final ActorType sampled;
  private final Map<ActorType, int[]> pinned = new HashMap<>();
  private final List<Address> drawn = new ArrayList<>();

  PinnedSample(ActorType sampled) {
    this.sampled = sampled;
  }

  /** On the owner's loop. */
  void offer(RefobOwner owner) {
    if (owner instanceof ActorCell actor
        && actor.deployment().isPinned()
        && !actor.address().isRoot()) {
      add(actor);
    }
  }

  private synchronized void add(ActorCell actor) {
    int count = ++pinned.computeIfAbsent(actor.type, type -> new int[1])[0];
    if (actor.type != sampled) {
      return;
    }
    if (count <= SIZE) {
      drawn.add(actor.address());
    } else {
      int place = ThreadLocalRandom.current().nextInt(count);
      if (place < SIZE) {
        drawn.set(place, actor.address());
      }
    }
  }

  /** In random order, so that any first part is a sample too. */
  synchronized List<Address> drawn() {
    List<Address> shuffled = new ArrayList<>(drawn);
    Collections.shuffle(shuffled);
    return shuffled;
  }

  synchronized int pinned(ActorType type) {
    int[] count = pinned.get(type);
    return count == null ? 0 : count[0];
  }

  boolean hasMany(ActorType type) {
    return pinned(type) >= HookAlarm.MANY;
  }
}
