package io.drl.vertx.impl.directory;

import io.drl.vertx.impl.time.Scheduler;
import io.vertx.core.Future;

/** The node's system actor, as its {@link Claims} need it. */
public interface Claimant {
  long node();

  Scheduler scheduler();

  /** Whether the system is closing, and no longer works in full. For any thread. */
  boolean isClosing();

  /** Moves a future's callbacks to the system actor's thread. */
  <T> Future<T> held(Future<T> work);

  /** Asks a node whether it has a name. Fails if that does not say in time. Any thread. */
  Future<Boolean> has(long node, String name);

  /** The same because of its entry in the map, which it removes if that is stale. */
  Future<Boolean> confirmsEntry(long node, String name);

  /** Has another node {@link Claims#answer} a claim, however long that takes. */
  Future<Boolean> objectsToClaim(long node, String name);
}
