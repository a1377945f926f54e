package io.drl.vertx.impl.boundary;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Snapshot;

/** Where the loops send snapshots. Every method may be called on any thread. */
public interface SnapshotSink {
  /** Replaces an actor's snapshot. */
  void put(Snapshot snapshot);

  /** Takes an actor's snapshot back. */
  void withdraw(Address actor);

  /** Whether so many snapshots are unread that the loops should pause. */
  boolean isBehind();
}
