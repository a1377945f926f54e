package io.drl.vertx;

import io.vertx.codegen.annotations.DataObject;

/** The end of one node's membership. If it comes back, it is a new node with new actors. */
@DataObject
public interface NodeLoss {

  /**
   * Names the node.
   *
   * @return its {@code nodeName}
   */
  String node();

  /**
   * Explains the loss.
   *
   * @return what happened, for people to read
   */
  String reason();

  /**
   * Tells a planned end from a failure.
   *
   * @return whether the node's actor system closed and said goodbye
   */
  boolean isGraceful();

  /**
   * Tells whether it is this node that the others have put out. Its own actors go on, and it
   * rejoins by closing its actor system and opening a new one.
   *
   * @return whether the lost node is this one
   */
  boolean isSelf();
}
