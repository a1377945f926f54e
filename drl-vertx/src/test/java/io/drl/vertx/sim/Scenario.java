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
  FAULTS
}
