package io.drl.vertx.impl.runtime;

import io.drl.vertx.ActorVerticle;
import io.vertx.core.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Calls {@code start()} or {@code stop()} on an actor's thread, from its loop. Stateless. */
final class Turn {
  /** One of the two methods. */
  interface Call {
    @Nullable Future<?> on(ActorVerticle<?> verticle) throws Exception;
  }

  private Turn() {}

  /** Makes the call, and passes its result to {@code returned} on the loop. */
  static void run(Cell cell, Call call, Consumer<Future<?>> returned) {
    cell.inTurn = true;
    if (cell.onEventLoop) {
      Future<?>[] result = new Future<?>[1];
      cell.berth.dispatch(call, same -> result[0] = invoke(cell, call));
      cell.inTurn = false;
      returned.accept(result[0]);
      return;
    }
    cell.loop.unfinished++;
    cell.berth
        .context()
        .runOnContext(
            ignored -> {
              Future<?> result = invoke(cell, call);
              cell.loop.lane.execute(
                  () -> {
                    cell.loop.unfinished--;
                    cell.inTurn = false;
                    returned.accept(result);
                  });
            });
  }

  /** Passes the failure of a result, or null, to {@code ended} on the loop. */
  static void await(Cell cell, Future<?> result, Consumer<@Nullable Throwable> ended) {
    if (cell.onEventLoop && result.isComplete()) {
      ended.accept(result.cause());
    } else {
      // In a task of its own, so that the result's other callbacks find the actor still awake.
      result.onComplete(
          (ignored, failure) ->
              cell.berth
                  .context()
                  .runOnContext(later -> cell.loop.run(() -> ended.accept(failure))));
    }
  }

  private static Future<?> invoke(Cell cell, Call call) {
    try {
      Future<?> result = call.on(cell.verticle);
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
