package io.drl.vertx.impl.actor;

import io.drl.vertx.StopCause;
import io.drl.vertx.impl.monitoring.Log;
import io.drl.vertx.impl.monitoring.UsageLog;
import io.vertx.core.Vertx;
import java.util.Objects;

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
                  + " callback. %s")
              .formatted(actor, remedy(actor));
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
      why = "was used while %s was idle. %s".formatted(actor, remedy(actor));
    }
    return UsageLog.logged(new IllegalStateException(what + " " + why));
  }

  /** What to do about a callback that nothing keeps its actor awake for. */
  private static String remedy(ActorCell actor) {
    return actor.life.instance().countsFutures
        ? "The future that the callback waits for was not made by Vert.x on this actor's context. Wrap that future or CompletionStage in hold(future), and add the callback to the result."
        : "Extend Actor, whose futures keep it alive by themselves, or wrap the future that the callback waits for in hold(future).";
  }

  static void warnOfLateCallback(ActorCell actor) {
    Log.LOG.log(
        System.Logger.Level.WARNING,
        "A callback reached %s %s, so its work may be lost. %s This is logged once for the class, and counted as lateCallbacks."
            .formatted(
                actor,
                actor.isStopping()
                    ? "after it had been collected"
                    : "while it was idle and could have been collected",
                remedy(actor)));
  }

  static void warnOfStockContext(ActorCell actor, Throwable failure) {
    UsageLog.logged(
        new IllegalStateException(
            "%s made a call that accepts only a stock Vert.x context, such as an ordered WorkerExecutor.executeBlocking(). Write hold(() -> executor.executeBlocking(...))."
                .formatted(actor),
            failure));
  }

  static IllegalStateException replaced(ActorCell actor, String call) {
    return UsageLog.logged(
        new IllegalStateException(
            "%s was called by an instance of %s that a restart has replaced."
                .formatted(call, actor)));
  }

  static IllegalStateException notReceiving(ActorCell actor) {
    return UsageLog.logged(
        new IllegalStateException(
            "%s called finishFirst() outside receive(). Call it in receive() itself, with the whole chain of futures. In start() or stop(), return the future instead."
                .formatted(actor)));
  }

  static IllegalStateException savesOverUnconfirmed(ActorCell actor) {
    return UsageLog.logged(
        new IllegalStateException(
            "%s called state() and then persist() while an earlier save was under way. That would undo the earlier change, so it is refused. Chain it to the earlier persist(), or give a callback's whole chain to finishFirst(), or have the callback tell self() a message."
                .formatted(actor)));
  }

  static IllegalStateException waitsForOwnStream(ActorCell actor, String how) {
    return UsageLog.logged(
        new IllegalStateException(
            "In %s, %s the result of receiveFrom(), which would wait for ever: the stream's items are messages, and wait in turn. Add a callback to that result instead, and from start() return Future.succeededFuture()."
                .formatted(actor, how)));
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

  static IllegalStateException noReplyReference(String what, Throwable cause) {
    Objects.requireNonNull(cause, "fail() needs a cause");
    return UsageLog.logged(
        new IllegalStateException(
            what
                + " is no reply reference, so there is no ask to fail. Call fail() on the reference that ask() put into the request, or tell() a message that describes the failure."));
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
