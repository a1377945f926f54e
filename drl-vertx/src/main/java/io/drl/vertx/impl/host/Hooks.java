package io.drl.vertx.impl.host;

import io.drl.vertx.impl.host.HousekeepingTimers.Purpose;
import io.vertx.core.Closeable;
import io.vertx.core.eventbus.MessageConsumer;
import io.vertx.core.internal.CloseFuture;
import io.vertx.core.internal.CloseableResource;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The close hooks of an actor's context. Vert.x adds one for each timer, consumer, request, server
 * and client and removes it at the end, which tells what keeps the actor awake. Thread-safe.
 */
final class Hooks extends CloseFuture {
  final ActorDeployment deployment;
  final boolean daemon;

  /** A hook of the library's own, which keeps nothing awake. */
  interface Unpinned extends Closeable {}

  /** The clients, pools and executors among the hooks. */
  private @Nullable Set<Closeable> clients;

  /** The thread that is inside {@code daemon()}, and so is still the actor's own. */
  @Nullable Thread opening;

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
    Purpose purpose =
        HookKind.of(hook) == HookKind.TIMER ? HousekeepingTimers.purposeOf(hook) : Purpose.WORK;
    if (purpose == Purpose.BUS_CONNECTION) {
      deployment.hasBusConnection = true;
      return true;
    } else if (purpose == Purpose.SHARED || PoolTransports.adopt(hook)) {
      return true;
    }
    boolean added;
    boolean counted =
        !daemon
            && purpose == Purpose.WORK
            && !(hook instanceof Unpinned)
            && !(deployment.countsFutures() && HookKind.onlyAnswers(hook))
            && deployment.actor.countsHooks();
    synchronized (this) {
      used = true;
      added = !shut && super.add(hook);
      if (added && hook instanceof CloseableResource && !HookKind.isServer(hook)) {
        clients = clients == null ? new HashSet<>() : clients;
        clients.add(hook);
      }
    }
    if (counted && added) {
      deployment.pin(hook);
      LastingHook.report(hook, deployment.actor);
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
    PoolTransports.closed(hook);
    boolean removed = super.remove(hook);
    synchronized (this) {
      if (clients != null) {
        clients.remove(hook);
      }
    }
    if (!daemon && deployment.countsFutures() && hook instanceof MessageConsumer<?> consumer) {
      deployment.later(() -> PromiseMakers.spareConsumer(consumer));
    }
    if (removed && deployment.isPinnedBy(hook)) {
      PinEnds.removed(deployment, hook);
    }
    return removed;
  }

  /** Hands the clients, pools and executors over to something that closes later. */
  void moveClientsTo(CloseFuture later) {
    Set<Closeable> moved;
    synchronized (this) {
      moved = Objects.requireNonNullElse(clients, Set.of());
      clients = null;
    }
    for (Closeable client : moved) {
      if (later.add(client)) {
        super.remove(client);
      }
    }
  }
}
