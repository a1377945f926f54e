package io.drl.vertx.impl.actor;

import io.drl.vertx.StopCause;
import io.drl.vertx.impl.host.ActorFutures;
import io.drl.vertx.impl.verticle.DurableState;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Saves the states of one instance of a {@code DurableActor}, one after another. While any is under
 * way the actor takes no message, and is in a turn, so that its stop waits too. Owned by the
 * actor's thread.
 */
final class StateSaves {

  private final VerticleInstance instance;
  private final ActorCell cell;
  private final KeyRef<?> key;

  /** Completes when the latest save has ended, and its callbacks have run. Null if it has. */
  private volatile @Nullable Future<Void> pending;

  /** After a failure the version in the store is unknown, so nothing more is saved. */
  private @Nullable Throwable failure;

  /** The references in the latest message. */
  @Nullable RefTransfer message;

  StateSaves(VerticleInstance instance, KeyRef<?> key) {
    this.instance = instance;
    this.key = key;
    cell = instance.cell;
  }

  /** What the next message must wait for, if anything. It never fails. For any thread. */
  @Nullable Future<Void> pending() {
    return pending;
  }

  <S> Future<Void> save(DurableState<S> durable, @Nullable S next) {
    Future<String> encoded = Future.succeededFuture().map(begun -> durable.encode(next));
    Promise<Void> result = ActorFutures.held(instance.deployment.callingContext());
    Promise<Void> over = Promise.promise();
    Future<Void> before = Objects.requireNonNullElse(pending, Future.succeededFuture());
    RefTransfer cause = message;
    if (pending == null) {
      cell.loop.run(cell::beginTurn);
    }
    pending = over.future();
    before
        .compose(turn -> failure == null ? encoded : Future.failedFuture(failure))
        .compose(json -> durable.write(key, json))
        .onComplete(
            outcome ->
                instance.deployment.later(
                    () -> {
                      if (outcome.succeeded()) {
                        durable.confirmed(next);
                        result.complete();
                      } else {
                        failed(outcome.cause(), cause, result);
                      }
                      // Behind the callbacks, which may answer, or save again.
                      instance.deployment.later(() -> end(over));
                    }));
    return result.future();
  }

  private void failed(Throwable why, @Nullable RefTransfer cause, Promise<Void> result) {
    if (failure == null) {
      failure = why;
      cell.life.announceStop(StopCause.FAILED);
      instance.deployment.report(why);
    }
    result.fail(why);
    instance.deployment.later(
        () ->
            cell.loop.run(
                () -> {
                  if (cause != null) {
                    ReceiveCall.failAsks(cell, cause.handles(), "could not save its state", why);
                  }
                  cell.life.stop(StopCause.FAILED);
                }));
  }

  private void end(Promise<Void> over) {
    boolean last = pending == over.future();
    pending = last ? null : pending;
    over.complete();
    if (last) {
      cell.loop.run(
          () -> {
            cell.endTurn();
            cell.settle();
          });
    }
  }

  /** Completes when no save is under way, those that their callbacks begin included. */
  Future<Void> whenNone() {
    Future<Void> latest = pending;
    return latest == null ? Future.succeededFuture() : latest.compose(ended -> whenNone());
  }
}
