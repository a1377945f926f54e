package io.drl.vertx.impl.directory;

/** For how long a node's entry in the map counts. */
public enum Tenure {
  /**
   * For a name: while the cluster manager lists the node. A claim does not wait for a silent one.
   */
  WHILE_LISTED,
  /** For a key: until the node is lost, since references to its actors work until then. */
  UNTIL_LOST
}
