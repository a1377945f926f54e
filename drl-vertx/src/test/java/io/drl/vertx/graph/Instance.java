package io.drl.vertx.graph;

import io.drl.vertx.StopCause;

/** One verticle of an actor, from its {@code start()} to its {@code stop()}, or outside code. */
final class Instance {
  final Life life;

  /** The feature that its messages count as. */
  final Feature origin;

  /** Set before it stops itself or fails. It then begins nothing, and its asks may fail. */
  volatile StopCause ending;

  Instance(Life life, Feature origin) {
    this.life = life;
    this.origin = origin;
  }

  boolean isEnding() {
    return ending != null;
  }

  @Override
  public String toString() {
    return life.toString();
  }
}
