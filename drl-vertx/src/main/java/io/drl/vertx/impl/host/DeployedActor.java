package io.drl.vertx.impl.host;

import io.vertx.core.Deployable;

/**
 * The actor that lives in an {@link ActorDeployment}, as Vert.x affects it. Called on any thread.
 */
public interface DeployedActor {
  /** What Vert.x lists as the instance of the deployment. */
  Deployable verticle();

  /** Whether a timer, consumer, server or client that opens now keeps the actor awake. */
  boolean countsHooks();

  /** Takes a pin away, after all that the caller has asked of the actor so far. */
  void unpin(Object reason);

  /** Vert.x wants the actor undeployed, and waits for {@link ActorDeployment#terminate}. */
  void undeployRequested();

  LoopExecutor executor();
}
