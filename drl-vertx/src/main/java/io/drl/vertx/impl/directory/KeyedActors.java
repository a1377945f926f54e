package io.drl.vertx.impl.directory;

import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/**
 * The keyed actors of this node and the way to those of others, as {@link KeyClaims} needs them.
 * Called by the system actor.
 *
 * @param <A> a reference to an actor
 */
public interface KeyedActors<A> {
  /** A new reference, or null unless the key has a live actor here that no trial holds back. */
  @Nullable A get(Key key);

  /** Whether the key has an actor here, even one that is stopping. */
  boolean has(Key key);

  /**
   * Completes, on any thread, when the key has no actor here, or one that a trial no longer holds
   * back.
   */
  Future<Void> whenGoneOrResumed(Key key);

  boolean hasType(String type);

  /** Spawns the actor or throws. {@link KeyClaims#gone} must follow once it is undeployed. */
  void spawn(Key key);

  /** Stops the actor of a key that another node turns out to have. */
  void giveWay(Key key);

  /** The same for every key. */
  void giveWayAll();

  /** Whether the system has begun to close, and would rather leave new actors to other nodes. */
  boolean isShuttingDown();

  /** Whether the system is closing, and still makes actors for those that stop. */
  default boolean spawnsLate() {
    return false;
  }

  /** The next node in turn that has a type. */
  Future<Long> nodeWith(String type);

  /** Has another node {@link KeyClaims#obtain} the key. */
  Future<Whereabouts<A>> obtainFrom(long node, Key key);
}
