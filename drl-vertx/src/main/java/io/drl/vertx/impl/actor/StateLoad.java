package io.drl.vertx.impl.actor;

import io.drl.vertx.StateStore;
import io.drl.vertx.impl.monitoring.ThrottledLog;
import io.drl.vertx.impl.verticle.DurableState;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Loads the state of a {@code DurableActor}, before its {@code start()}. Owned by the actor's
 * thread.
 */
final class StateLoad {

  private static final long FIRST_PAUSE_MILLIS = 20;
  private static final long LONGEST_PAUSE_MILLIS = 1_000;
  private static final ThrottledLog LOG = new ThrottledLog(1, Duration.ofSeconds(10));

  private final VerticleInstance instance;
  private final KeyedActor keyed;
  private final KeyRef<?> key;
  private final DurableState<?> durable;
  private final Promise<Void> loaded = Promise.promise();

  private StateLoad(VerticleInstance instance, KeyedActor keyed, DurableState<?> durable) {
    this.instance = instance;
    this.keyed = keyed;
    this.durable = durable;
    key = keyed.ref();
  }

  /** The result completes on the actor's context. */
  static Future<Void> begin(VerticleInstance instance, DurableState<?> durable) {
    KeyedActor keyed = instance.cell.keyed();
    if (keyed == null) {
      return Future.failedFuture(
          new IllegalStateException(
              instance.cell.type.name
                  + " is a DurableActor, and so needs a key. Give its factory to registerKeyedType(), and reach it with keyRef()."));
    }
    StateLoad load = new StateLoad(instance, keyed, durable);
    load.attempt(FIRST_PAUSE_MILLIS);
    return instance.hold(load.loaded.future());
  }

  private void attempt(long pause) {
    keyed
        .inTime(durable.fetch(key))
        .onComplete(
            (stored, failure) -> instance.deployment.later(() -> ended(stored, failure, pause)));
  }

  private void ended(StateStore.Stored stored, @Nullable Throwable failure, long pause) {
    if (failure == null) {
      read(stored);
    } else if (instance.stopCause() != null || !keyed.isAwaited()) {
      loaded.fail(
          new IllegalStateException(
              "The state of "
                  + key
                  + " could not be loaded, and no message waits for it any more: "
                  + failure,
              failure));
    } else {
      LOG.warn(
          "The state of "
              + key
              + " could not be loaded. That is tried again while messages wait for it.",
          failure);
      // Spread out, so that a store which comes back is not met by every key at once.
      instance.cell.loop.executor.schedule(
          ThreadLocalRandom.current().nextLong(pause / 2, pause + 1),
          () ->
              instance.deployment.later(() -> attempt(Math.min(2 * pause, LONGEST_PAUSE_MILLIS))));
    }
  }

  private void read(StateStore.Stored stored) {
    try {
      durable.loaded(stored, instance.cell.loop.node.sharding::keyRef);
    } catch (RuntimeException unreadable) {
      loaded.fail(
          new IllegalStateException(
              "The stored state of %s cannot be read, and is left as it is. %s"
                  .formatted(key, unreadable.getMessage()),
              unreadable));
      return;
    }
    loaded.complete();
  }
}
