package io.drl.vertx.sim;

import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.directory.Key;
import io.drl.vertx.impl.protocol.HeldKey;
import io.drl.vertx.impl.protocol.HeldKey.Lingered;
import java.util.ArrayList;
import java.util.List;

/** The table of one node's keys, whose refobs outside code owns. */
final class KeyHolder {
  final List<KeyEntry> keys = new ArrayList<>();

  private final Node node;
  private final Actor owner;
  private final World world;

  KeyHolder(Node node) {
    this.node = node;
    this.world = node.world;
    owner = node.newActor(0, true, true);
  }

  /** This node's key of that name, or null. */
  KeyEntry find(Key name) {
    for (KeyEntry key : keys) {
      if (key.key.equals(name)) {
        return key;
      }
    }
    return null;
  }

  /** For a key that this node has just claimed. */
  void spawn(Key name, Runnable gone) {
    Ref first = owner.spawn(world.random.below(node.loops.size()), List.of());
    owner.refs.remove(first);
    Actor actor = first.actor;
    KeyEntry key = new KeyEntry(name, actor, new HeldKey(owner.facts, first.refob()));
    world.keyOracle.spawned(key);
    keys.add(key);
    actor.loop.watch(
        actor,
        cause -> {
          key.held.release();
          keys.remove(key);
          key.gone.complete();
          gone.run();
        });
  }

  /** A new reference for an awake caller, or null unless the key has a live actor here. */
  Ref handOut(Key name, Actor caller) {
    KeyEntry key = find(name);
    if (key == null || key.held.isReleased() || key.actor.isStopping()) {
      return null;
    }
    world.trace(caller, "gets", key);
    key.lingered = false;
    return caller.activate(key.held.handOut(caller.address()));
  }

  /** What a trial asks. */
  Lingered lingered(Refob refob) {
    for (KeyEntry key : keys) {
      if (key.lingered && !key.held.isReleased() && key.held.refob().equals(refob)) {
        return key.held.linger();
      }
    }
    return null;
  }

  /** Releases, in one step, the keys that a trial has found free. */
  void release(List<Lingered> free) {
    List<KeyEntry> released = new ArrayList<>();
    for (KeyEntry key : keys) {
      if (!key.held.isReleased() && free.stream().anyMatch(each -> each.key() == key.held)) {
        key.held.release();
        released.add(key);
      }
    }
    world.keyOracle.released(released);
  }
}
