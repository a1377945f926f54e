package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorVerticle;
import io.drl.vertx.impl.host.Contexts;
import io.vertx.core.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Calls {@code start()} or {@code stop()} on an actor's thread, from its loop. Stateless. */
final class LifecycleCall {
  /** One of the two methods. */
  interface Call {
    @Nullable Future<?> on(ActorVerticle<?> verticle) throws Exception;
  }

  private LifecycleCall() {}

  /** Makes the call, and passes its result to {@code returned} on the loop. */
  static void run(VerticleInstance instance, Call call, Consumer<Future<?>> returned) {
    ActorCell cell = instance.cell;
    ActorVerticle<?> verticle =
        instance.verticle(); // a restart may drop it before a worker is free
    cell.beginTurn();
    if (cell.onEventLoop) {
      Future<?> result = invoke(instance, verticle, call);
      cell.endTurn();
      returned.accept(result);
      return;
    }

    instance.deployment.later(
        () -> {
          Future<?> result = invoke(instance, verticle, call);
          cell.loop.executor.execute(
              () -> {
                cell.endTurn();
                returned.accept(result);
              });
        });
  }

  /** Passes the failure of a result, or null, to {@code ended} on the loop. */
  static void await(
      VerticleInstance instance, Future<?> result, Consumer<@Nullable Throwable> ended) {
    ActorCell cell = instance.cell;
    if (cell.onEventLoop
        && ((instance.isStarting() || instance.isRetired())
            ? Contexts.isSettled(result)
            : result.isComplete())) {
      ended.accept(result.cause());
    } else {
      // In a task of its own, so that the result's other callbacks find the actor still awake.
      result.onComplete(
          (ignored, failure) ->
              instance.deployment.later(() -> cell.loop.run(() -> ended.accept(failure))));
    }
  }

  private static Future<?> invoke(VerticleInstance instance, ActorVerticle<?> verticle, Call call) {
    Future<?>[] result = new Future<?>[1];
    instance.deployment.dispatch(
        instance.deployment.context(),
        call,
        same -> result[0] = resultOf(instance.cell, verticle, call));
    return result[0];
  }

  static Future<?> resultOf(ActorCell cell, ActorVerticle<?> verticle, Call call) {
    try {
      Future<?> result = call.on(verticle);
      return result != null
          ? result
          : Future.failedFuture(
              new NullPointerException(
                  cell
                      + " returned null from start() or stop(). Return Future.succeededFuture() instead."));
    } catch (Throwable e) {
      return Future.failedFuture(e);
    }
  }
}
