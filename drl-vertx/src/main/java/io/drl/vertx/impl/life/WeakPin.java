package io.drl.vertx.impl.life;

import io.drl.vertx.codecs.Address;
import org.jspecify.annotations.Nullable;

/**
 * A weak hold of an actor's own: it can wake the actor, but does not keep it. Called on the actor's
 * loop.
 */
interface WeakPin {
  /** Whether it comes again and again, and so can be late. */
  boolean isTicker();

  /** The actor that keeps the pinned one for as long as it can act, if there is one. */
  @Nullable Address keeper();

  /** Gives the actor, which this has just woken, its message. */
  void deliver();

  /** Ends this in silence. The actor has it no longer. */
  void end();
}
