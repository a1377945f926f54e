package io.drl.vertx;

import io.vertx.codegen.annotations.VertxGen;

/** How the aggregator finds garbage among snapshots. Both are safe. */
@VertxGen
public enum Algorithm {
  /** Finds the largest finalized subset of the snapshots, however stale some of them are. */
  CHAIN,

  /** Finds a part of what {@link #CHAIN} finds, and all of it once the snapshots are fresh. */
  HEURISTIC
}
