package io.drl.vertx.impl.actor;

import io.drl.vertx.StopCause;
import io.drl.vertx.impl.monitoring.UsageLog;
import io.vertx.core.Vertx;

/**
 * The errors for references used at the wrong time or by the wrong party. Each is also logged.
 * Thread-safe.
 */
public final class UsageErrors {

  private UsageErrors() {}

  /** For code that may not act as this actor now. */
  static IllegalStateException notAwake(ActorCell actor, String what) {
    ActorCell current = actor.loop.node.callers.currentActor();
    String why;
    if (current != actor && !actor.loop.executor.context().equals(Vertx.currentContext())) {
      why =
          "belongs to %s, but was used by %s. Pass references in a message or as the spawn argument."
                  .formatted(actor, current == null ? "code outside any actor" : current)
              + " They travel in records and collections, not in a JsonObject, a lambda or another object."
              + " For code that runs elsewhere use share(), and for a callback hold(future).";
    } else if (actor.life.hasLeft() && actor.life.cause() == StopCause.COLLECTED) {
      why =
          ("was used after %s had stopped. It was collected, since nothing kept it alive for this"
                  + " callback. Wrap the future that the callback waits for in hold(future).")
              .formatted(actor);
    } else if (actor.life.hasLeft()) {
      why =
          "was used after %s had stopped. A hold(future) keeps an actor from being collected, but not from stopSelf(), undeploy or close."
              .formatted(actor);
    } else if (current == actor && !actor.deployment().isCurrent()) {
      why =
          ("was used in a daemon callback of %s, which keeps nothing awake. Open the source outside"
                  + " daemon(), use hold(future), or give the callback a share().")
              .formatted(actor);
    } else if (actor.life.phase().isInStop()) {
      why =
          ("was used in the stop() of %s, which was idle, so its acquaintances may be gone. There it"
                  + " can only tell a reply reference or a root, with no references in the message."
                  + " Do other work earlier, under hold(future).")
              .formatted(actor);
    } else {
      why =
          "was used while %s was idle. Wrap the future that this callback waits for in hold(future)."
              .formatted(actor);
    }
    return UsageLog.logged(new IllegalStateException(what + " " + why));
  }

  static IllegalStateException released(String what, RefobOwner owner, boolean reply) {
    return UsageLog.logged(
        new IllegalStateException(
            "%s was used after release() by its owner, %s. Release a reference only after its last use."
                    .formatted(what, owner instanceof ActorCell ? owner : "outside code")
                + (reply
                    ? " ask() releases the reply reference that it lends once the request is sent, so put it in a record or a collection, not in a lambda or a field."
                    : "")));
  }

  static IllegalStateException releasedByStop(String what, RefobOwner owner) {
    return UsageLog.logged(
        new IllegalStateException(
            ("%s was used after %s had given it up, by release() or because its stop() returned. To use"
                    + " it in a callback of stop(), wrap the future in hold(future).")
                .formatted(what, owner)));
  }

  static IllegalStateException undelivered(String what) {
    return UsageLog.logged(
        new IllegalStateException(
            what
                + " has no owner yet. A constructor may store references, but use them only from"
                + " start(); those in a dead letter never work."));
  }

  public static IllegalArgumentException otherSystem(String what) {
    return new IllegalArgumentException(
        what + " is not from this actor system. Get one here with lookup(), or in a message.");
  }
}
