package io.drl.vertx.sim;

import io.drl.vertx.impl.protocol.HeldKey;

/** A key on the node that holds it, from its actor's spawn until that actor has stopped. */
final class Key {
  final int name;
  final Actor actor;
  final HeldKey held;

  /** Whether nobody has asked for it for {@code keyLinger}. */
  boolean lingered;

  Key(int name, Actor actor, HeldKey held) {
    this.name = name;
    this.actor = actor;
    this.held = held;
  }

  /** If not, requests wait for a successor. */
  boolean isUsable() {
    return !held.isReleased() && !actor.stopped;
  }

  @Override
  public String toString() {
    return "key " + name + " of " + actor;
  }
}
