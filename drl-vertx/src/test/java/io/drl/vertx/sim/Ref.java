package io.drl.vertx.sim;

import io.drl.vertx.impl.protocol.OwnedRefob;

/** One copy of a refob, as behind an {@code ActorRef}. */
final class Ref {
  final Actor target;

  /** The ask that it answers, or 0. */
  final long ask;

  /** Shared with the owner's other copies. Null while it is deferred, under way or released. */
  OwnedRefob owned;

  /** Whether it is only a count at its target. */
  boolean deferred;

  Ref(Actor target, long ask) {
    this.target = target;
    this.ask = ask;
  }

  boolean isReply() {
    return ask != 0;
  }

  /** Releases this if it is deferred. */
  void dropDeferred() {
    if (deferred) {
      deferred = false;
      target.facts.removeDeferred();
      target.factsChanged();
    }
  }

  @Override
  public String toString() {
    return owned != null ? owned.refob().toString() : (deferred ? "deferred to " : "to ") + target;
  }
}
