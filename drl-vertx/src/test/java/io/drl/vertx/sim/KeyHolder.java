package io.drl.vertx.sim;

import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.protocol.HeldKey;
import io.drl.vertx.impl.protocol.HeldKey.Lingered;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import java.util.ArrayList;
import java.util.List;

/** The owner of one node's keys. It is a root that runs no user code. */
final class KeyHolder {
  final List<Key> keys = new ArrayList<>();
  final KnowledgeSet facts;

  private final Node node;
  private final World world;

  KeyHolder(Node node) {
    this.node = node;
    this.world = node.world;
    Actor owner = node.newActor(0, true);
    node.living.remove(owner);
    facts = owner.facts;
  }

  /** This node's key of that name, or null. */
  Key find(int name) {
    for (Key key : keys) {
      if (key.name == name) {
        return key;
      }
    }
    return null;
  }

  /** For a name that this node has just claimed. */
  Key spawn(int name) {
    Actor actor = node.newActor(world.random.below(node.loops.size()), false);
    Key key = new Key(name, actor, new HeldKey(facts, facts.spawn(actor.facts)));
    world.keyOracle.spawned(key);
    keys.add(key);
    return key;
  }

  Refob handOut(Key key, Actor caller) {
    world.trace(caller, "gets", key);
    key.lingered = false;
    return key.held.handOut(caller.address);
  }

  /** What a trial asks. */
  Lingered lingered(Refob refob) {
    for (Key key : keys) {
      if (key.lingered && !key.held.isReleased() && key.held.refob().equals(refob)) {
        return key.held.linger();
      }
    }
    return null;
  }

  /** Releases, in one step, the keys that a trial has found free. */
  void release(List<Lingered> free) {
    List<Key> released = new ArrayList<>();
    for (Key key : keys) {
      if (!key.held.isReleased() && free.stream().anyMatch(each -> each.key() == key.held)) {
        key.held.release();
        released.add(key);
      }
    }
    world.keyOracle.released(released);
  }

  /** The actor begins to stop. Its key, if it has one, goes when {@code stop()} has completed. */
  void stopping(Actor actor) {
    for (Key key : keys) {
      if (key.actor == actor) {
        actor.post(
            () -> {
              key.held.release();
              keys.remove(key);
              world.directory.remove(key.name, node);
            });
      }
    }
  }
}
