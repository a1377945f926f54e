package io.drl.vertx.sim;

/** The kinds of random run. */
enum Scenario {
  /** One node whose loops keep their order. */
  SINGLE,
  /** One node on which any envelope may overtake any other. */
  REORDERED,
  /** Two to eight nodes, with bad frames, pauses, joins and partitions that heal. */
  LOSSY,
  /** The same with crashes, closes, restarts and false suspicion. */
  FAULTS,
  /** Key references, while nodes join and close in good order and frames are lost. */
  SHARDS,
  /** Key references, with every mishap of {@link #FAULTS}. */
  SHARD_FAULTS
}
