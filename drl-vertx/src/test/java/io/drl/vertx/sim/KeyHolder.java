package io.drl.vertx.sim;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.directory.Key;
import io.drl.vertx.impl.life.Doubts;
import io.drl.vertx.impl.protocol.HeldKey;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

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
          key.wakeRequests();
          gone.run();
        });
  }

  /** A new reference for an awake caller, or null unless the key has a live actor here. */
  Ref handOut(Key name, Actor caller) {
    KeyEntry key = find(name);
    if (key == null || !key.isAvailable()) {
      return null;
    }
    world.trace(caller, "gets", key);
    key.lingered = false;
    return caller.activate(key.held.handOut(caller.address()));
  }

  /** Nobody has asked for a key for the linger. */
  void linger(KeyEntry key) {
    if (!key.lingered && !key.held.isReleased()) {
      world.trace(node, "lets linger", key);
      key.lingered = true;
      key.held.linger();
      key.actor.loop.post(() -> Doubts.raise(key.actor.life));
    }
  }

  void lingerAll() {
    keys.forEach(this::linger);
  }

  <T> T withKey(Address actor, Function<HeldKey, T> step) {
    for (KeyEntry key : keys) {
      if (key.actor.address().equals(actor)) {
        boolean released = key.held.isReleased();
        T result = step.apply(key.held);
        if (!released && key.held.isReleased()) {
          world.keyOracle.released(key);
        }
        return result;
      }
    }
    return null;
  }
}
