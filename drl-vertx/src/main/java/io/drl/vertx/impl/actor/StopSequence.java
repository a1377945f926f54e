package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorVerticle;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Refob;
import io.vertx.core.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The end of one actor: wait for its turn to end, call {@code stop()}, release its references,
 * undeploy it and tell its watchers. A timeout bounds it. Owned by the actor's loop.
 */
final class StopSequence implements Runnable {
  private enum Stage {
    NEW,
    WAITING,
    IN_STOP,
    LEAVING,
    DONE
  }

  private final ActorCell cell;
  private final ActorLoop loop;
  private final StopCause cause;
  private Stage stage = Stage.NEW;
  private boolean stopCalled;
  private boolean stopReturned;
  private boolean waitingIsOver;
  private boolean releasedEarly;
  private boolean late;
  private java.util.concurrent.@Nullable Future<?> timer;

  StopSequence(ActorCell cell, StopCause cause) {
    this.cell = cell;
    this.loop = cell.loop;
    this.cause = cause;
  }

  /** Has the loop look again, since something that this waits for may have ended. */
  void nudge() {
    if (stage != Stage.NEW && (!stopCalled || (stage == Stage.IN_STOP && !releasedEarly))) {
      loop.enqueueFirst(this);
    }
  }

  @Override
  public void run() {
    if (stage == Stage.NEW) {
      stage = Stage.WAITING;

      loop.snapshots.remove(cell);
      cell.dropMailbox();
      cell.cancelWatches();
      if (cause == StopCause.SHUTDOWN && !isClosingRoot()) {
        failAsks(); // start() or a virtual thread may be waiting for one
      }
    }
    if (mayAdvance()) {
      advance();
    }
    if (stage != Stage.DONE && timer == null) {
      timer = loop.executor.schedule(loop.node.options.getStopTimeout(), this::timedOut);
    }
  }

  /** Somebody else wants the actor gone, so if it only waits it gets a short while. */
  void limitWaiting() {
    if (cell.isRunning()) {
      Patience.watch(
          cell, () -> stopCalled || stage.compareTo(Stage.WAITING) > 0, this::stopWaiting);
    }
  }

  /** Goes on without the end of {@code start()} or {@code receive()}. */
  void stopWaiting() {
    waitingIsOver = true;
    nudge();
  }

  private boolean mayAdvance() {
    if (stopCalled) {
      return stopReturned;
    }
    return waitingIsOver
        || !(cell.isRunning() || (cause == StopCause.COLLECTED && cell.hasCallbackOnStack()));
  }

  /** Such a root stops first, while its acquaintances work on, and keeps them until their turn. */
  private boolean isClosingRoot() {
    return cause == StopCause.SHUTDOWN && cell.address().isRoot() && !cell.type.hidden;
  }

  private void advance() {
    if (cell.hasStarted() && !stopCalled) {
      callStop();
    } else if (stage == Stage.WAITING) {
      leave(null);
    } else if (stage == Stage.IN_STOP
        && !releasedEarly
        && !cell.deployment().isPinned()
        && !isClosingRoot()) {
      // A slow stop() must not keep its acquaintances. These two kinds keep nobody alive.
      releasedEarly = true;
      release(refob -> refob.isReply() || refob.target().isRoot(), () -> {});
    }
  }

  private void callStop() {
    stopCalled = true;
    if (stage == Stage.WAITING) {
      stage = Stage.IN_STOP;
      cell.deployment().unpinAllButServers();
      // Requests that a server is still serving need the answers to their asks.
      if (!cell.deployment().isPinned() && !isClosingRoot()) {
        failAsks();
      }
      cell.enterStop();
    }
    LifecycleCall.run(
        cell,
        ActorVerticle::stop,
        result -> {
          stopReturned = true;
          LifecycleCall.await(cell, result, this::stopEnded);
          if (!result.isComplete()) {
            nudge();
          }
        });
  }

  private void stopEnded(@Nullable Throwable failure) {
    if (failure != null) {
      cell.deployment().report(failure);
    }
    if (stage == Stage.IN_STOP) {
      leave(failure);
    }
  }

  private void timedOut() {
    if (stage == Stage.WAITING && !waitingIsOver && cell.isAwaiting()) {
      stopWithoutHandle();
      return;
    }
    late = true;
    TimeoutException failure =
        new TimeoutException(
            "%s did not finish %s within the stopTimeout of %d ms, and is removed without it."
                .formatted(
                    cell,
                    stage == Stage.WAITING ? "start() or receive()" : "stopping",
                    loop.node.options.getStopTimeout()));
    cell.deployment().report(failure);
    if (stage == Stage.LEAVING) {
      abandon();
    } else {
      leave(failure);
    }
  }

  /** None of the actor's code is running, so {@code stop()} can, with a timeout of its own. */
  private void stopWithoutHandle() {
    cell.deployment()
        .report(
            new TimeoutException(
                "The future of handle() in %s did not complete within the stopTimeout of %d ms, so stop() is called without it."
                    .formatted(cell, loop.node.options.getStopTimeout())));
    timer = null;
    stopWaiting();
  }

  private void leave(@Nullable Throwable failure) {
    stage = Stage.LEAVING;
    cell.leaveStop();
    cell.cancelWatches();
    failAsks();
    if (isClosingRoot()) {
      cell.deployment().leaveClientsTo(loop.node.host);
    }
    release(refob -> isClosingRoot() && !refob.isReply(), () -> undeploy(failure));
  }

  private void release(Predicate<Refob> kept, Runnable then) {
    if (DeferredHandles.end(cell, isClosingRoot())
        && cell.facts.releaseAll(ActorLoop.SLICE, kept)) {
      then.run();
    } else {
      loop.enqueue(() -> release(kept, then));
    }
  }

  private void undeploy(@Nullable Throwable failure) {
    Future<?> terminated = cell.deployment().terminate(failure);
    if (terminated.isComplete()) {
      finish();
    } else if (late) {
      abandon();
    } else {
      terminated.onComplete(ignored -> loop.executor.execute(this::finish));
    }
  }

  private void abandon() {
    cell.endDeferredChildren(false, Integer.MAX_VALUE);
    cell.facts.releaseAll(Integer.MAX_VALUE, refob -> false);
    cell.deployment().close();
    loop.executor.execute(this::finish);
  }

  private void finish() {
    if (stage == Stage.DONE) {
      return;
    }
    stage = Stage.DONE;
    if (timer != null) {
      timer.cancel(false);
    }
    cell.terminated(cause);
  }

  private void failAsks() {
    if (cell.hasAsks()) {
      cell.failAsks(target -> true, new NoReplyException(cell + " stopped before an answer came."));
    }
  }
}
