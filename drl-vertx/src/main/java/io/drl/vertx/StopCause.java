package io.drl.vertx;

import io.vertx.codegen.annotations.VertxGen;

/** Why an actor stopped. */
@VertxGen
public enum StopCause {
  /** It could never get another message. */
  COLLECTED,
  /** It called {@code stopSelf()} or was undeployed. */
  STOPPED,
  /**
   * Its {@code start()} failed, or it failed on a message and its {@link FailurePolicy} stopped it.
   */
  FAILED,
  /** Its actor system or Vert.x instance closed. */
  SHUTDOWN,
  /**
   * Its node was lost to the cluster. A keyed actor sees this when another node has its key, and
   * must then save nothing.
   */
  NODE_LOST,
  /** It was already gone when the question reached its node. */
  UNKNOWN
}
