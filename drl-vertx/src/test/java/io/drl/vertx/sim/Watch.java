package io.drl.vertx.sim;

/** One call of {@code watch}. */
final class Watch {
  final Actor watcher;
  final Actor target;

  /** Whether its task has run on the target's loop. */
  boolean arrived;

  /** The target's hidden copy of a refob to the watcher, for as long as it has one. */
  Ref copy;

  /** Whether the target stopped while awake, and so must wake the watcher. */
  boolean owed;

  /** How many notices have reached the watcher, wanted or not. */
  int notices;

  Watch(Actor watcher, Actor target) {
    this.watcher = watcher;
    this.target = target;
  }

  boolean isRemote() {
    return watcher.node != target.node;
  }

  @Override
  public String toString() {
    return "the watch of " + watcher + " on " + target;
  }
}
