package io.drl.vertx;

import io.vertx.codegen.annotations.VertxGen;

/** What keeps the first actor of a {@link KeepAlive} path. Later versions may add constants. */
@VertxGen
public enum Keeper {
  /** It was deployed with {@code deployVerticle}, and stays until it is undeployed. */
  ROOT,
  /** Code outside any actor has a reference to it. */
  OUTSIDE_REFERENCE,
  /** It is registered under a name. */
  NAME,
  /** It has a timer. */
  TIMER,
  /** It has an event-bus consumer. */
  CONSUMER,
  /** It waits for the reply to an event-bus request. */
  REQUEST,
  /** It has an open server, client, worker executor or stream. */
  RESOURCE,
  /** It waits for a future, or for the end of a stream. */
  HOLD,
  /** It waits for the answer to an ask. */
  ASK,
  /** A message to it is on the way, or a reference to it or the release of one is. */
  MESSAGE,
  /** It is handling a message, or has some waiting. */
  BUSY,
  /** Its {@code start()} has not completed. */
  STARTING,
  /** It has begun to stop, and has not finished. */
  STOPPING,
  /** It is on a node that is lost or does not answer. */
  UNREACHABLE_NODE,
  /** Nothing keeps it, so it is about to be collected. */
  NOTHING,
  /** It has stopped, or never existed. */
  STOPPED,
  /** The search reached one of its limits before it found a keeper. */
  UNKNOWN
}
