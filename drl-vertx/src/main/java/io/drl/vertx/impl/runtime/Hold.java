package io.drl.vertx.impl.runtime;

import io.drl.vertx.impl.host.HeldFuture;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/**
 * The pin that keeps an actor awake for one future.
 *
 * @param kind what the actor waits for, in words
 */
record Hold(String kind, @Nullable Origin origin) {
  static final String PLAIN = "a hold";
  static final String ASK = "an ask";

  /** Pins an awake actor until the work has completed and the result's callbacks have run. */
  static <T> Future<T> start(Cell actor, Future<T> work, String kind) {
    Hold hold = new Hold(kind, actor.loop.node.options.isDebug() ? new Origin() : null);
    HeldFuture<T> held = HeldFuture.create(actor.berth, actor);
    actor.berth.pin(hold);
    work.onComplete(
        (result, failure) ->
            actor.berth.emit(
                () -> {
                  try {
                    held.completer().complete(result, failure);
                  } finally {
                    actor.berth.unpinLater(hold);
                  }
                }));
    return held;
  }
}
