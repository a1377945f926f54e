package io.drl.vertx.impl.host;

import io.vertx.core.Closeable;
import io.vertx.core.internal.CloseFuture;

/**
 * The close hooks of an actor's context. Vert.x adds one for each timer, consumer, request, server
 * and client and removes it at the end, which tells what keeps the actor awake. Thread-safe.
 */
final class Hooks extends CloseFuture {
  final ActorDeployment deployment;
  final boolean daemon;
  private boolean used;
  private boolean shut;

  Hooks(ActorDeployment deployment, boolean daemon) {
    this.deployment = deployment;
    this.daemon = daemon;
  }

  /** Refuses all further hooks if there has been none, which is then as good as closing. */
  synchronized boolean shutIfUnused() {
    shut = !used;
    return shut;
  }

  @Override
  @SuppressWarnings(
      "UnsynchronizedOverridesSynchronized") // no exception handler runs under the lock
  public boolean add(Closeable hook) {
    boolean added;
    boolean counted = !daemon && deployment.actor.countsHooks();
    synchronized (this) {
      used = true;
      added = !shut && super.add(hook);
    }
    if (counted && added) {
      deployment.pin(hook);
    } else if (!counted && !daemon && HookKind.isServer(hook)) {
      // A server's hook comes only after the bind, and nothing shows that one is under way.
      deployment.report(
          new IllegalStateException(
              "A server finished binding while %s was idle or stopped, so it does not keep the actor alive. Write hold(server.listen())."
                  .formatted(deployment.actor)));
    }
    return added;
  }

  @Override
  public boolean remove(Closeable hook) {
    boolean removed = super.remove(hook);
    if (removed && !daemon) {
      deployment.unpinLater(hook);
    }
    return removed;
  }
}
