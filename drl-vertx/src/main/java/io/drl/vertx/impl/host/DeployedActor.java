package io.drl.vertx.impl.host;

/**
 * The actor that lives in an {@link ActorDeployment}, as Vert.x affects it. Called on any thread.
 */
public interface DeployedActor {

  /** Whether a timer, consumer, server or client that opens now keeps the actor awake. */
  boolean countsHooks();

  /** Takes a pin away, after all that the caller has asked of the actor so far. */
  void unpin(Object reason);

  /** Vert.x wants the actor undeployed, and waits for {@link ActorDeployment#terminate}. */
  void undeployRequested();
}
