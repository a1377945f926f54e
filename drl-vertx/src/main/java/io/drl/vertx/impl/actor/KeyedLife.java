package io.drl.vertx.impl.actor;

import io.drl.vertx.StopCause;
import org.jspecify.annotations.Nullable;

/**
 * The life of an actor of a keyed type, which also tells its key of each step. Owned by its loop.
 */
final class KeyedLife extends CellLife {

  final KeyedActor keyed;

  KeyedLife(ActorCell cell, VerticleInstance first, KeyedActor keyed) {
    super(cell, first);
    this.keyed = keyed;
  }

  /** To the protocol it is a root, and so never idle. This is whether any other actor would be. */
  boolean isAtRest() {
    return isRunning()
        && cause() == null
        && !isInTurn()
        && cell().mailbox() == null
        && !instance().isPinned()
        && !instance().hasCallbackOnStack();
  }

  @Override
  protected void whileAwake(boolean free) {
    super.whileAwake(free);
    keyed.settled();
  }

  @Override
  protected boolean isApplicationRoot() {
    return false;
  }

  @Override
  protected void onStartEnded(@Nullable Throwable failure) {
    super.onStartEnded(failure);
    keyed.startEnded(this, failure);
  }

  @Override
  protected void onStopDue() {
    super.onStopDue();
    keyed.stopDue();
  }

  @Override
  protected void onGone(StopCause why) {
    super.onGone(why);
    keyed.undeployed(why);
  }
}
