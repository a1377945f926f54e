package io.drl.vertx;

import io.vertx.codegen.annotations.VertxGen;

/** How the nodes of a cluster find garbage that spans them. */
@VertxGen
public enum Topology {
  /** Nodes relay each other's summaries, and each decides about its own actors. */
  GOSSIP,

  /** Nodes send their summaries to one parent aggregator, which decides for all. */
  PARENT
}
