package io.drl.vertx.sim;

import io.drl.vertx.impl.directory.Key;
import io.drl.vertx.impl.protocol.HeldKey;
import io.vertx.core.Promise;

/** A key on the node that holds it, from its actor's spawn until that actor is undeployed. */
final class KeyEntry {
  final Key key;
  final Actor actor;
  final HeldKey held;
  final Promise<Void> gone = Promise.promise();

  /** Whether nobody has asked for it for {@code keyLinger}. */
  boolean lingered;

  KeyEntry(Key key, Actor actor, HeldKey held) {
    this.key = key;
    this.actor = actor;
    this.held = held;
  }

  @Override
  public String toString() {
    return "key " + key.key() + " of " + actor;
  }
}
