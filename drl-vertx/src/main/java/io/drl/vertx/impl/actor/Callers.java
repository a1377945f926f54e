package io.drl.vertx.impl.actor;

import io.drl.vertx.impl.host.ActorDeployment;
import io.drl.vertx.impl.host.Contexts;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import org.jspecify.annotations.Nullable;

/** Tells on whose behalf the calling code acts on one node, and answers it there. Thread-safe. */
public final class Callers {
  private final Node node;

  Callers(Node node) {
    this.node = node;
  }

  /** The actor of this node that the calling code runs in, awake or not. */
  public @Nullable ActorCell currentActor() {
    return ActorDeployment.currentActor() instanceof VerticleInstance instance
            && instance.cell.loop.node == node
        ? instance.cell
        : null;
  }

  /** Who owns the references that a call makes: the calling actor, which must be awake, if any. */
  public RefobOwner caller(String call) {
    ActorCell actor = currentActor();
    if (actor == null) {
      return outside();
    }
    actor.requireAwake(call);
    return actor;
  }

  /** Outside code, as an owner on the caller's event loop, so that answers need no extra hop. */
  public OutsideOwner outside() {
    return node.state.isClosed()
        ? node.loops.get(0).outside
        : node.loops.get(node.host.loopOf(node.host.vertx().getOrCreateContext())).outside;
  }

  /** Moves an outcome to the caller's context, where Vert.x users expect their callbacks. */
  public <T> Future<T> toCaller(Future<T> outcome) {
    if (node.state.isClosed()) {
      return outcome;
    }
    Promise<T> promise = node.host.promise();
    outcome.onComplete(
        (result, failure) -> Contexts.completeUnheld(() -> promise.complete(result, failure)));
    return promise.future();
  }

  /** The same, and holds the caller until then if it is an actor, which must be awake. */
  public <T> Future<T> forCaller(RefobOwner caller, Future<T> outcome, Hold.Reason reason) {
    ActorCell actor = caller instanceof ActorCell cell ? cell : awakeActor();
    return actor != null ? Hold.start(actor, outcome, reason) : toCaller(outcome);
  }

  /** The calling actor if it is awake. It may belong to another Vert.x instance in this JVM. */
  static @Nullable ActorCell awakeActor() {
    return ActorDeployment.currentActor() instanceof VerticleInstance instance
            && instance.cell.isAwakeHere()
        ? instance.cell
        : null;
  }

  /** The calling actor if it is awake, or else outside code. */
  public RefobOwner awakeCaller() {
    ActorCell actor = currentActor();
    return actor != null && actor.isAwakeHere() ? actor : outside();
  }
}
