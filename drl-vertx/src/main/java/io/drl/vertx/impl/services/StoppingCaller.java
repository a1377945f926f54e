package io.drl.vertx.impl.services;

import io.drl.vertx.ActorRef;
import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.actor.RefobOwner;
import io.drl.vertx.impl.host.Contexts;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.function.Function;

/** Lends references to the {@code stop()} of an idle actor, which can own none. Stateless. */
final class StoppingCaller {
  private StoppingCaller() {}

  static boolean isInStop(Node node) {
    ActorCell current = node.callers.currentActor();
    return current != null && current.life.phase().isInStop();
  }

  /**
   * Gets a reference for the calling code. For such a {@code stop()} it is an outside one, which
   * keeps its actor and is released once the caller is undeployed.
   */
  static <M> Future<ActorRef<M>> obtain(
      Node node, String call, Function<RefobOwner, Future<ActorRef<M>>> find) {
    ActorCell current = node.callers.currentActor();
    if (current == null || !current.isIdle() || !current.life.phase().isInStop()) {
      return find.apply(node.callers.caller(call));
    }
    Context caller = current.deployment().context();
    // Behind the result's other callbacks, in case stop() has not waited for them.
    return find.apply(node.callers.outside())
        .onSuccess(
            found ->
                Contexts.whenUndeployed(caller, () -> current.deployment().later(found::release)));
  }
}
