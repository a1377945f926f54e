package io.drl.vertx.impl.actor;

import io.drl.vertx.impl.host.ActorDeployment;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.host.HeldFuture;
import io.drl.vertx.impl.host.HookKind;
import io.drl.vertx.impl.host.PendingWork;
import io.drl.vertx.impl.life.WeakPins;
import io.drl.vertx.impl.monitoring.CreationTrace;
import io.drl.vertx.impl.tracing.ReceiveSpan;
import io.vertx.core.Context;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/**
 * The pin that keeps an actor awake for one future or stream.
 *
 * @param since when it began, by the clock of the actor's loop
 */
public record Hold(Reason reason, @Nullable CreationTrace origin, long since) {
  private static final long LASTING_MILLIS = 1_000;

  /** What the actor waits for. */
  public enum Reason {
    FUTURE,
    ASK,
    LOOKUP,
    NODE_LIST,
    DECLARE_LOST,
    REMOTE_SPAWN,
    KEY,
    WRITE,
    WATCH,
    HANDLE,
    STREAM
  }

  /**
   * Whether any pin is more than work that is under way, and so unlikely to end within a second.
   */
  static boolean isLasting(Object pin, long now) {
    if (pin instanceof Hold hold) {
      return hold.reason == Reason.STREAM || now - hold.since > LASTING_MILLIS;
    }
    return pin instanceof PendingWork work
        ? work.hasOld()
        : HookKind.outlasts(pin, WeakPins.LONGEST_DELAY_MILLIS);
  }

  static Hold of(ActorCell actor, Reason reason) {
    return new Hold(
        reason, actor.loop.node.options.isDebug() ? new CreationTrace() : null, actor.loop.now());
  }

  /** Pins an awake actor until the work has completed and the result's callbacks have run. */
  static <T> Future<T> start(ActorCell actor, Future<T> work, Reason reason) {
    Hold hold = of(actor, reason);
    ActorDeployment deployment = actor.deployment(); // a restart replaces it
    Context caller = deployment.callingContext();
    ReceiveSpan span = actor.loop.node.tracer == null ? null : ReceiveSpan.extend(caller);
    HeldFuture<T> held = HeldFuture.create(caller, actor.life.instance());
    deployment.pin(hold);
    work.onComplete(
        (result, failure) ->
            Contexts.emit(
                caller,
                () -> {
                  try {
                    held.completer().complete(result, failure);
                  } finally {
                    deployment.unpinLater(hold);
                    if (span != null) {
                      span.end();
                    }
                  }
                }));
    return held;
  }
}
