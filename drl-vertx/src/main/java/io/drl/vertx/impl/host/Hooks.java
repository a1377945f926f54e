package io.drl.vertx.impl.host;

import io.vertx.core.Closeable;
import io.vertx.core.internal.CloseFuture;

/**
 * The close hooks of an actor's context. Vert.x adds one for each timer, consumer, request, server
 * and client and removes it at the end, which tells what keeps the actor awake. Thread-safe.
 */
final class Hooks extends CloseFuture {
  final Berth berth;
  final boolean daemon;
  private volatile boolean used;

  Hooks(Berth berth, boolean daemon) {
    this.berth = berth;
    this.daemon = daemon;
  }

  boolean wasUsed() {
    return used;
  }

  @Override
  public synchronized boolean add(Closeable hook) {
    used = true;
    boolean added = super.add(hook);
    if (added && !daemon && berth.tenant.countsHooks()) {
      berth.pin(hook);
    }
    return added;
  }

  @Override
  public boolean remove(Closeable hook) {
    boolean removed = super.remove(hook);
    if (removed && !daemon) {
      // A request's hook goes just before its callback runs, so the pin goes in a later task.
      berth.context().runOnContext(ignored -> berth.tenant.hookEnded(hook));
    }
    return removed;
  }
}
