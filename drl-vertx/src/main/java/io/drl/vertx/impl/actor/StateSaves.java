package io.drl.vertx.impl.actor;

import io.drl.vertx.StopCause;
import io.drl.vertx.impl.host.ActorFutures;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.verticle.DurableState;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Saves the states of one instance of a {@code DurableActor}, one after another. While any is under
 * way the actor takes no message, and is in a turn, so that its stop waits too. Owned by the
 * actor's thread.
 */
final class StateSaves {

  private final VerticleInstance instance;
  private final ActorCell cell;
  private final KeyedActor keyed;

  /** Completes when the latest save has ended, and its callbacks have run. Null if it has. */
  private volatile @Nullable Future<Void> pending;

  /** After a failure the version in the store is unknown, so nothing more is saved. */
  private @Nullable Throwable failure;

  StateSaves(VerticleInstance instance, KeyedActor keyed) {
    this.instance = instance;
    this.keyed = keyed;
    cell = instance.cell;
  }

  /**
   * Notes the asks of a message on its context, where its callbacks run too. They may save after
   * later messages have come.
   */
  void receiving(RefTransfer message) {
    List<WeakReference<ActorRefImpl<?>>> asks = new ArrayList<>(1);
    ReplyRef.openAmong(message.handles()).forEach(ask -> asks.add(new WeakReference<>(ask)));
    Host.locals(instance.deployment.callingContext()).put(Asks.class, new Asks(asks));
  }

  /** Weak, so that a timer which keeps the context does not keep an ask that was forgotten. */
  private record Asks(List<WeakReference<ActorRefImpl<?>>> replyRefs) {
    static final Asks NONE = new Asks(List.of());

    void fail(ActorCell cell, Throwable why) {
      List<ActorRefImpl<?>> left = new ArrayList<>();
      replyRefs.forEach(weak -> Optional.ofNullable(weak.get()).ifPresent(left::add));
      ReceiveCall.failAsks(cell, left, "could not save its state", why);
    }
  }

  /** What the next message must wait for, if anything. It never fails. For any thread. */
  @Nullable Future<Void> pending() {
    return pending;
  }

  <S> Future<Void> save(DurableState<S> durable, @Nullable S next) {
    Asks cause =
        (Asks)
            Host.locals(instance.deployment.callingContext()).getOrDefault(Asks.class, Asks.NONE);
    if (next != null && durable.wasReadDuringSave()) {
      Throwable refusal = UsageErrors.savesOverUnconfirmed(cell);
      instance.deployment.later(() -> cell.loop.run(() -> cause.fail(cell, refusal)));
      return Future.failedFuture(refusal);
    }
    durable.saving();
    Future<String> encoded = Future.succeededFuture().map(begun -> durable.encode(next));
    Promise<Void> result = ActorFutures.held(instance.deployment.callingContext());
    Promise<Void> over = Promise.promise();
    Future<Void> before = Objects.requireNonNullElse(pending, Future.succeededFuture());

    if (pending == null) {
      cell.loop.run(cell::beginTurn);
    }
    pending = over.future();
    before
        .compose(turn -> failure == null ? encoded : Future.failedFuture(failure))
        .compose(json -> keyed.inTime(durable.write(keyed.ref(), json)))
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

  private void failed(Throwable why, Asks cause, Promise<Void> result) {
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
                  cause.fail(cell, why);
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

  /** As {@link #whenNone}, but fails if a save has. */
  Future<Void> whenAllConfirmed() {
    return whenNone()
        .compose(none -> failure == null ? Future.succeededFuture() : Future.failedFuture(failure));
  }
}
