package io.drl.vertx.impl.actor;

import io.drl.vertx.impl.host.HeldFuture;
import io.drl.vertx.impl.monitoring.CreationTrace;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/** The pin that keeps an actor awake for one future. */
public record Hold(Reason reason, @Nullable CreationTrace origin) {
  /** What the actor waits for. */
  public enum Reason {
    FUTURE,
    ASK,
    LOOKUP,
    NODE_LIST,
    DECLARE_LOST,
    REMOTE_SPAWN
  }

  /** Pins an awake actor until the work has completed and the result's callbacks have run. */
  static <T> Future<T> start(ActorCell actor, Future<T> work, Reason reason) {
    Hold hold = new Hold(reason, actor.loop.node.options.isDebug() ? new CreationTrace() : null);
    HeldFuture<T> held = HeldFuture.create(actor.deployment, actor);
    actor.deployment.pin(hold);
    work.onComplete(
        (result, failure) ->
            actor.deployment.emit(
                () -> {
                  try {
                    held.completer().complete(result, failure);
                  } finally {
                    actor.deployment.unpinLater(hold);
                  }
                }));
    return held;
  }
}
