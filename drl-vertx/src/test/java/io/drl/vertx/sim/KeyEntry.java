package io.drl.vertx.sim;

import io.drl.vertx.impl.directory.Key;
import io.drl.vertx.impl.protocol.HeldKey;
import io.vertx.core.Future;
import io.vertx.core.Promise;

/** A key on the node that holds it, from its actor's spawn until that actor is undeployed. */
final class KeyEntry {
  final Key key;
  final Actor actor;
  final HeldKey held;
  private Promise<Void> changed = Promise.promise();

  /** Whether nobody has asked for it for {@code keyLinger}. */
  boolean lingered;

  KeyEntry(Key key, Actor actor, HeldKey held) {
    this.key = key;
    this.actor = actor;
    this.held = held;
  }

  boolean isAvailable() {
    return held.isAvailable() && !actor.isStopping();
  }

  Future<Void> whenGoneOrResumed() {
    held.whenResumed(this::wakeRequests);
    return changed.future();
  }

  void wakeRequests() {
    Promise<Void> waiting = changed;
    changed = Promise.promise();
    waiting.complete();
  }

  @Override
  public String toString() {
    return "key " + key.key() + " of " + actor;
  }
}
