package io.drl.vertx.impl.host;

/** The actor that lives in a {@link Berth}, as Vert.x affects it. Called on any thread. */
public interface Tenant {

  /** Whether a timer, consumer, server or client that opens now keeps the actor awake. */
  boolean countsHooks();

  /** The pin of a hook may go: the hook has ended, and the callback that follows has run. */
  void hookEnded(Object hook);

  /** Vert.x wants the actor undeployed, and waits for {@link Berth#vacate}. */
  void undeployRequested();
}
