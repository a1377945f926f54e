package io.drl.vertx.impl.host;

import io.vertx.core.Deployable;
import org.jspecify.annotations.Nullable;

/**
 * The actor that lives in an {@link ActorDeployment}, as Vert.x affects it. Called on any thread.
 */
public interface DeployedActor {
  /** What Vert.x lists as the instance of the deployment. */
  Deployable verticle();

  /** Whether a timer, consumer, server or client that opens now keeps the actor awake. */
  boolean countsHooks();

  /** It has opened a {@link LastingHook}, which keeps it awake. */
  default void lastingHookOpened() {}

  /** Where its futures are looked after, if they keep it awake by themselves, as an Actor's do. */
  @Nullable LostFutures futures();

  /** Whether it could be collected: it is no root, and has not stopped. */
  boolean isCollectable();

  /** Whether it is idle or collected, so that no callback should reach it. */
  boolean isPastCallbacks();

  /** A callback has reached it all the same. */
  void lateCallback();

  /** It has made a call that needs a stock context. */
  void needsStockContext(Throwable failure);

  /** Takes a pin away, after all that the caller has asked of the actor so far. */
  void unpin(Object reason);

  /** Vert.x wants the actor undeployed, and waits for {@link ActorDeployment#terminate}. */
  void undeployRequested();

  LoopExecutor executor();
}
