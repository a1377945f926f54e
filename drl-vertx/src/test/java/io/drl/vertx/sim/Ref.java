package io.drl.vertx.sim;

import io.drl.vertx.impl.protocol.Copy;

/** A {@link Copy} as user code holds it, with what the oracle knows of it. */
final class Ref extends Copy {
  final Actor actor;
  private final long ask;

  /** What has taken its place, as for a busy spawner's child, or null. */
  Copy heir;

  Ref(Actor actor, long ask) {
    super(actor.address());
    this.actor = actor;
    this.ask = ask;
  }

  @Override
  public long askId() {
    return ask;
  }

  boolean isReply() {
    return ask != 0;
  }

  @Override
  protected RuntimeException unusable() {
    return new Violation(Violation.Kind.UNSAFE, owner() + " has lost its reference " + this);
  }

  @Override
  public String toString() {
    return refob() != null
        ? refob().refob().toString()
        : (isDeferred() ? "deferred to " : "to ") + actor;
  }
}
