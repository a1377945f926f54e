package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorVerticle;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.verticle.RestartLimit;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Restarts one actor after its failures: stops the instance, closes its deployment, releases its
 * references, waits, and starts another. To all else the actor is starting meanwhile, so its
 * messages wait. Owned by the actor's loop, except where a method says otherwise.
 */
final class Supervision {
  /** For the policy that stops the actor. It allows no restart, so it has no state. */
  static final Supervision STOP = new Supervision(null, null, null, new DeploymentOptions());

  private final @Nullable Function<@Nullable Object, ? extends ActorVerticle<?>> factory;
  private final @Nullable Object argument;

  /** The actor's own copy of the argument's references, which no instance sees. */
  private final @Nullable RefTransfer original;

  private final DeploymentOptions options;
  private final RestartLimit limit = new RestartLimit();
  private List<Refob> carried = List.of();
  private volatile boolean due;

  /** From the failure until the next instance is made, and until it has started. */
  private volatile boolean retiring;

  private boolean restarting;

  Supervision(
      @Nullable Function<@Nullable Object, ? extends ActorVerticle<?>> factory,
      @Nullable Object argument,
      @Nullable RefTransfer original,
      DeploymentOptions options) {
    this.factory = factory;
    this.argument = original == null ? argument : null; // or it would keep the spawner's handles
    this.original = original;
    this.options = options;
  }

  /** Makes the refobs for the original argument. Inside the spawner's step. */
  void spawning(Address actor) {
    if (original != null) {
      carried = original.create(actor);
    }
  }

  void arrived(ActorCell cell) {
    if (original != null) {
      original.bind(cell, carried);
      carried = List.of();
    }
  }

  /** Asks for a restart, and says whether there will be one. On the actor's thread. */
  boolean failed() {
    boolean allowed = factory != null && limit.allows(System.nanoTime() / 1_000_000);
    if (allowed) {
      due = true;
    }
    return allowed;
  }

  /** For any thread, as is {@link #isRetiring}. */
  boolean isDue() {
    return due;
  }

  boolean isRetiring() {
    return retiring;
  }

  boolean isRestarting() {
    return restarting;
  }

  /** Begins a restart that is due. The cell counts as starting already. */
  void restart(ActorCell cell) {
    due = false;
    retiring = true;
    restarting = true;
    cell.loop.node.monitor.counters.restarts.increment();
    cell.loop.enqueueFirst(() -> stopInstance(cell));
  }

  /** A new instance's {@code start()} has ended. Says whether another is tried in its place. */
  boolean started(ActorCell cell, @Nullable Throwable failure) {
    if (!restarting) {
      return false;
    }
    restarting = failure != null && cell.stopCause() == null && failed();
    if (restarting && failure != null) {
      due = false;
      retiring = true;
      cell.loop.node.monitor.counters.restarts.increment();
      cell.deployment().report(failure);
      cell.loop.enqueue(() -> close(cell));
    }
    return restarting;
  }

  private void stopInstance(ActorCell cell) {
    cell.endWaits();
    Promise<Void> stopped = Promise.promise();
    LifecycleCall.run(
        cell,
        ActorVerticle::stop,
        result -> {
          LifecycleCall.await(cell, result, failure -> stopped.complete(null, failure));
          cell.settle(); // after a timeout, the next instance's messages have waited for this
        });
    bounded(cell, stopped.future(), () -> close(cell));
  }

  private void close(ActorCell cell) {
    if (!cell.isGone()) {
      cell.endWaits();
      releaseReferences(cell);
    }
    bounded(
        cell,
        cell.deployment().terminate(null),
        () ->
            cell.loop.executor.schedule(
                cell.stopCause() == null ? limit.backoff() : 0,
                () -> cell.loop.enqueue(() -> startInstance(cell))));
  }

  /** Copies share a refob, so those that are not the instance's move to new ones. */
  private void releaseReferences(ActorCell cell) {
    cell.loop.youngRefs.trackAll();
    cell.endDeferredChildren(false, Integer.MAX_VALUE);
    List<ActorRefImpl<?>> staying = new ArrayList<>(cell.waitingHandles());
    if (original != null) {
      staying.addAll(original.handles());
    }
    cell.deathWatches().stream()
        .map(DeathWatch::hidden)
        .filter(Objects::nonNull)
        .forEach(staying::add);
    List<@Nullable Refob> successors = new ArrayList<>();
    staying.forEach(handle -> successors.add(handle.successor()));
    cell.facts.releaseAll(Integer.MAX_VALUE, refob -> false);
    for (int i = 0; i < staying.size(); i++) {
      Refob successor = successors.get(i);
      if (successor != null) {
        staying.get(i).renew(successor);
      }
    }
  }

  private void startInstance(ActorCell cell) {
    StartSequence start = new StartSequence(cell, null, List.of(), null);
    if (cell.stopCause() != null) {
      start.open();
      return;
    }
    Node node = cell.loop.node;
    try {
      RefTransfer copy = original == null ? null : original.copy();
      ActorVerticle<?> verticle =
          Objects.requireNonNull(factory).apply(copy == null ? argument : copy.message());
      Spawner.admit(node, verticle);
      if (copy != null) {
        copy.bind(cell, copy.create(cell.address()));
      }
      cell.replace(verticle, node.host.spawned(cell, cell.loop.executor, options));
      retiring = false;
    } catch (Throwable e) {
      start.ended(e);
      return;
    }
    start.open();
  }

  /** Goes on, on the loop, when a step has ended or has had the {@code stopTimeout}. */
  private static void bounded(ActorCell cell, Future<?> step, Runnable then) {
    ActorLoop loop = cell.loop;
    long timeout = loop.node.options.getStopTimeout();
    Promise<Void> over = Promise.promise();
    var timer =
        loop.executor.schedule(
            timeout,
            () ->
                over.tryFail(
                    new TimeoutException(
                        "%s did not finish stopping within the stopTimeout of %d ms, and is restarted without it."
                            .formatted(cell, timeout))));
    step.onComplete(result -> over.tryComplete(), over::tryFail);
    over.future()
        .onComplete(
            (ignored, failure) -> {
              timer.cancel(false);
              if (failure != null) {
                cell.deployment().report(failure);
              }
              loop.submit(then);
            });
  }
}
