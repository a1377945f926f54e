package io.drl.vertx.impl.life;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.protocol.Copy;
import io.drl.vertx.impl.protocol.Party;
import io.drl.vertx.impl.time.Deadline;
import io.drl.vertx.impl.time.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes one actor through its {@link Phase}s: it decides when the actor is idle, restarts, stops
 * and gives its refobs up. Events come in by the public methods, and a subclass carries the steps
 * out. Owned by the actor's loop, except where a method says otherwise.
 *
 * <p>No event calls the actor's code at once. Such steps go through the loop's queue, as {@link
 * #run}, so that they never run in the middle of a rule.
 *
 * @param <I> the kind of instance
 */
public abstract class Life<I extends Instance> implements Runnable {
  protected final Party party;
  private I instance;
  private Phase phase = Phase.STARTING;

  /** A worker sets it ahead of the phase, so that it takes no further message. */
  private volatile @Nullable StopCause cause;

  /** The calls of the actor's code that have not returned. There can be two, if one is parked. */
  private byte turns;

  /** Bounds the stop, or one step of a restart. */
  private @Nullable Deadline deadline;

  protected Life(Party party, I first) {
    this.party = party;
    instance = first;
  }

  // ---- What the place where the actor runs supplies

  protected abstract Scheduler scheduler();

  protected abstract long stopTimeout();

  /** How many refobs to release before other work gets a turn. */
  protected abstract int slice();

  protected abstract void enqueue(Runnable task);

  protected abstract void enqueueFirst(Runnable task);

  /** The actor is awake and settles. If it is free, begins a turn for the messages that wait. */
  protected abstract void whileAwake(boolean free);

  /** Its facts or its idleness may have changed, so a snapshot may be due, or a withdrawal. */
  protected abstract void reviewSnapshot();

  /** Whether the future of a message is all that its turn waits for. */
  protected abstract boolean isAwaiting();

  /** Whether it is a root of the application's, which stops first when the system closes. */
  protected abstract boolean isApplicationRoot();

  /** The calls of {@code watch()} on this actor. */
  protected abstract List<DeathWatch> watchesOnIt();

  /** Cancels the actor's own watches. */
  protected abstract void cancelWatches();

  /** Fails its pending asks, since it has "stopped" or "restarted". */
  protected abstract void failAsks(String event);

  /** Null unless it restarts after a failure. */
  protected abstract @Nullable RestartLimit restartLimit();

  /** The copies in the messages that wait, and in the spawn argument that restarts reuse. */
  protected abstract List<? extends Copy> copiesOutlivingInstance();

  protected abstract I newInstance();

  /** A {@code start()} has ended, and no other is tried in its place. */
  protected abstract void onStartEnded(@Nullable Throwable failure);

  protected abstract void onRestart();

  /** The actor is to stop. Until {@link #onGone}, its loop has unfinished work. */
  protected abstract void onStopDue();

  /** Withdraws its snapshot, and turns the messages that wait into dead letters. */
  protected abstract void onStopBegun();

  /** Takes the actor from its loop, and tells its watchers. */
  protected abstract void onGone(StopCause why);

  // ---- Queries

  public final Phase phase() {
    return phase;
  }

  public final I instance() {
    return instance;
  }

  /** Null while the actor is not stopping. For any thread. */
  public final @Nullable StopCause cause() {
    return cause;
  }

  public final boolean isInTurn() {
    return turns > 0;
  }

  /** Whether the actor's code is running, or may yet be called. */
  public final boolean needsInstance() {
    return isInTurn() || instance.isStarting() || instance.isOwedStop();
  }

  /** Whether the actor's code may use its references. */
  public final boolean isAwake() {
    return !party.isIdle() && !phase.hasLeft();
  }

  /**
   * Whether its code may send a message with no references along a copy. The {@code stop()} of an
   * idle actor may too, if that can wake no garbage: a root never is, and an answer wakes no asker
   * that has stopped waiting.
   */
  public final boolean mayTell(Copy via) {
    return isAwake() || (phase.isInStop() && (via.askId() != 0 || via.target.isRoot()));
  }

  /** Such a root stops first, while its acquaintances work on, and keeps them until their turn. */
  public final boolean isClosingRoot() {
    return cause == StopCause.SHUTDOWN && isApplicationRoot();
  }

  // ---- Turns and idleness

  /** The actor's code is about to be called, perhaps on another thread. */
  public final void beginTurn() {
    assert !party.isIdle() || phase.isStopping() : party + " runs while idle";
    turns++;
  }

  public final void endTurn() {
    assert isInTurn() : party + " is in no turn";
    turns--;
  }

  /** Decides what follows a change: a turn, a restart, idleness, a snapshot or a stop. */
  public final void settle() {
    if (phase != Phase.RUNNING) {
      resume();
      return;
    }
    if (!party.isIdle()) {
      whileAwake(!isInTurn());
      if (isInTurn() || cause != null || isHeld() || !party.goIdle()) {
        reviewSnapshot();
        return;
      }
    }
    if (party.isCondemned() || cause != null) {
      return;
    } else if (party.facts.isSimpleGarbage()) {
      stop(StopCause.COLLECTED);
    } else {
      reviewSnapshot();
    }
  }

  private boolean isHeld() {
    return instance.isPinned() || instance.hasCallbackOnStack();
  }

  /** Has the loop look again, since something that a start, restart or stop waits for has ended. */
  private void resume() {
    if (phase == Phase.RESTART_DUE && !isInTurn() && cause == null) {
      retireForRestart();
    } else if (phase.isStarting()) {
      whileAwake(false);
      reviewSnapshot();
    } else if (phase == Phase.WAITING_TO_STOP
        || phase == Phase.HELD_IN_STOP
        || (phase.hasLeft() && instance.isOwedStop())) {
      enqueueFirst(this);
    }
  }

  /**
   * Stops a condemned actor, unless it has woken since the snapshot behind the verdict.
   *
   * @return false if the actor is kept, which shows a bug
   */
  public final boolean collect(long handled) {
    if (party.accepts(handled)) {
      stop(StopCause.COLLECTED);
      return true;
    }
    settle();
    return false;
  }

  // ---- Starting and restarting

  /** Starts the current instance, unless the actor is stopping. From a task of the loop's. */
  public final void start() {
    if (cause == null) {
      instance.start();
    } else {
      instance.progress = Instance.Progress.STOPPED;
      settle();
    }
  }

  /** The result of {@code start()} has completed, perhaps long after the actor was given up. */
  public final void started(@Nullable Throwable failure) {
    assert instance.isStarting() : party + " has started before";
    instance.progress = failure == null ? Instance.Progress.STARTED : Instance.Progress.STOPPED;
    if (failure != null) {
      startFailed(failure);
      return;
    } else if (phase.isStarting()) {
      enter(Phase.RUNNING);
    }
    onStartEnded(null);
    settle();
  }

  private void startFailed(Throwable failure) {
    if (phase == Phase.RESTARTING && cause == null && allowsRestart()) {
      instance.report(failure);
      retireForRestart();
      return;
    }
    stop(StopCause.FAILED);
    onStartEnded(failure);
    settle();
  }

  /**
   * An actor that does not simply go on has failed on a message. Decides between a restart and a
   * stop at once, on the actor's thread. {@link #failed} must follow.
   */
  public final void announceFailure() {
    if (cause == null && !allowsRestart()) {
      announceStop(StopCause.FAILED);
    }
  }

  /** Acts on an announced failure, whose turn has yet to end. */
  public final void failed() {
    StopCause announced = cause;
    if (announced != null) {
      stop(announced);
    } else if (phase == Phase.RUNNING) {
      enter(Phase.RESTART_DUE);
    }
  }

  private boolean allowsRestart() {
    RestartLimit limit = restartLimit();
    return limit != null && limit.allows(scheduler().nowMillis());
  }

  private void retireForRestart() {
    enter(Phase.RETIRING);
    instance.retired = true;
    onRestart();
    enqueueFirst(this);
  }

  private void backOff() {
    enter(Phase.BACKING_OFF);
    long millis = Objects.requireNonNull(restartLimit()).backoff();
    scheduler().after(millis, () -> enqueue(this::restart));
  }

  private void restart() {
    if (phase != Phase.BACKING_OFF || cause != null) {
      return;
    }
    enter(Phase.RESTARTING);
    try {
      instance = newInstance();
    } catch (Throwable e) {
      startFailed(e);
      return;
    }
    start();
  }

  // ---- Stopping

  /** Announces a {@link #stop} that the loop has yet to hear of. For any thread. */
  public final void announceStop(StopCause why) {
    if (cause == null) {
      cause = why;
    }
  }

  /** The one place that decides that an actor stops. The first cause stands. */
  public final void stop(StopCause why) {
    if (phase.isStopping()) {
      return;
    }
    assert why != StopCause.COLLECTED || party.isIdle() : party + " is collected while awake";
    announceStop(why);
    enter(Phase.STOP_DUE);
    onStopDue();
    if (!party.isIdle()) {
      watchesOnIt().forEach(DeathWatch::targetStopsAwake);
    }
    enqueueFirst(this);
  }

  /** Whether the stop waits for a turn or for a start, which {@link #stopWaiting} would end. */
  public final boolean isWaitingToStop() {
    return (phase == Phase.STOP_DUE || phase == Phase.WAITING_TO_STOP) && mustWait();
  }

  /** Goes on with a stop without the end of {@code start()} or {@code receive()}. */
  public final void stopWaiting() {
    enqueueFirst(() -> advance(true));
  }

  @Override
  public final void run() {
    advance(false);
  }

  /** Takes the next step of a restart or a stop, if it can be taken. */
  private void advance(boolean impatient) {
    if (phase == Phase.STOP_DUE) {
      beginStop();
    }
    switch (phase) {
      case RETIRING -> retire();
      case WAITING_TO_STOP -> {
        if (!isInStepOfRestart() && (impatient || !mustWait())) {
          retire();
        }
      }
      case HELD_IN_STOP -> releaseAcquaintances();
      case LEAVING, GONE -> {
        if (instance.isOwedStop() && !mustWait()) {
          callStop();
        }
      }
      default -> {}
    }
    boolean bounded = phase.isStopping() ? phase != Phase.GONE : isInStepOfRestart();
    if (bounded && deadline == null) {
      deadline = Deadline.after(scheduler(), stopTimeout(), this::timedOut);
    }
  }

  private void beginStop() {
    enter(Phase.WAITING_TO_STOP);
    onStopBegun();
    cancelWatches();
    if (cause == StopCause.SHUTDOWN && !isClosingRoot()) {
      failAsks("stopped"); // start() or a virtual thread may be waiting for one
    }
  }

  private boolean mustWait() {
    return isInTurn()
        || instance.isBusy()
        || (cause == StopCause.COLLECTED && instance.hasCallbackOnStack());
  }

  private boolean isInStepOfRestart() {
    return instance.isRetired() && instance.isBusy() && !phase.isInStop() && !phase.hasLeft();
  }

  // ---- Retiring an instance, for a restart and a stop alike

  /** Calls {@code stop()} if that is owed, or else releases the refobs and undeploys. */
  private void retire() {
    if (instance.isOwedStop()) {
      prepareForStop();
      callStop();
    } else if (phase.isStopping()) {
      leave(null, false);
    } else if (instance.progress == Instance.Progress.STOPPED) {
      close();
    } else if (instance.progress == Instance.Progress.CLOSED) {
      backOff();
    }
  }

  private void prepareForStop() {
    if (phase == Phase.RETIRING) {
      endWaits("restarted");
      return;
    }
    instance.unpinAllButServers();
    // Requests that a server is still serving need the answers to their asks.
    if (!instance.isPinned() && !isClosingRoot()) {
      failAsks("stopped");
    }
    enter(Phase.IN_STOP);
  }

  private void callStop() {
    instance.progress = Instance.Progress.STOPPING;
    instance.stop();
  }

  /** The call of {@code stop()} has returned, and its turn has ended. */
  public final void stopReturned(I stopping, boolean resultIsComplete) {
    if (phase == Phase.IN_STOP && stopping == instance) {
      enter(Phase.HELD_IN_STOP);
      if (resultIsComplete) {
        return;
      }
    }
    settle(); // after a timeout, the next instance's messages have waited for this
  }

  /** A slow {@code stop()} must not keep its acquaintances. These two kinds keep nobody alive. */
  private void releaseAcquaintances() {
    if (!instance.isPinned() && !isClosingRoot()) {
      enter(Phase.RELEASED_IN_STOP);
      release(refob -> refob.isReply() || refob.target().isRoot(), () -> {});
    }
  }

  /** The result of {@code stop()} has completed, perhaps after its time was up. */
  public final void stopEnded(I stopped, @Nullable Throwable failure) {
    if (stopped.progress != Instance.Progress.STOPPING) {
      return; // a restart has gone on without it
    } else if (failure != null) {
      stopped.report(failure);
    }
    if (isInStepOfRestart()) {
      endStepOfRestart();
      return;
    }
    stopped.progress = Instance.Progress.STOPPED;
    if (phase.isInStop()) {
      leave(failure, false);
    }
  }

  private void endWaits(String event) {
    cancelWatches();
    failAsks(event);
  }

  /** The end of an instance whose actor lives on. */
  private void close() {
    I closing = instance;
    closing.progress = Instance.Progress.CLOSING;
    endWaits("restarted");
    List<Copy> staying = new ArrayList<>(copiesOutlivingInstance());
    watchesOnIt().forEach(watch -> watch.addHiddenCopy(staying));
    party.releaseAllBut(staying);
    Consumer<@Nullable Throwable> closed =
        failure -> {
          if (closing.progress == Instance.Progress.CLOSING) {
            if (failure != null) {
              closing.report(failure);
            }
            endStepOfRestart();
          }
        };
    if (closing.undeploy(null, closed)) {
      closed.accept(null);
    }
  }

  private void endStepOfRestart() {
    instance.progress =
        instance.progress == Instance.Progress.STOPPING
            ? Instance.Progress.STOPPED
            : Instance.Progress.CLOSED;
    meetDeadline();
    enqueue(this);
  }

  /** The end of the last instance. */
  private void leave(@Nullable Throwable failure, boolean late) {
    enter(Phase.LEAVING);
    endWaits("stopped");
    release(
        refob -> isClosingRoot() && !refob.isReply(),
        () -> {
          if (instance.undeploy(failure, ended -> finish())) {
            finish();
          } else if (late) {
            abandon();
          }
        });
  }

  private void release(Predicate<Refob> kept, Runnable then) {
    if (party.releaseAll(slice(), kept, isClosingRoot())) {
      then.run();
    } else {
      enqueue(() -> release(kept, then));
    }
  }

  private void abandon() {
    party.releaseAll();
    instance.abandon();
    enqueue(this::finish);
  }

  private void finish() {
    if (phase != Phase.GONE) {
      enter(Phase.GONE);
      meetDeadline();
      party.leave();
      onGone(Objects.requireNonNull(cause));
    }
  }

  // ---- The stopTimeout

  private void meetDeadline() {
    if (deadline != null) {
      deadline.meet();
      deadline = null;
    }
  }

  private void timedOut() {
    if (isInStepOfRestart()) {
      reportTimeout("%s did not finish stopping", "and is restarted without it");
      endStepOfRestart();
      if (phase.isStopping()) {
        stopWaiting(); // for a call that has had its time
      }
    } else if (phase == Phase.WAITING_TO_STOP && isAwaiting()) {
      // None of the actor's code is running, so stop() can, with a timeout of its own.
      reportTimeout(
          "The future of handle() in %s did not complete", "so stop() is called without it");
      meetDeadline();
      stopWaiting();
    } else {
      String what = phase == Phase.WAITING_TO_STOP ? "start() or receive()" : "stopping";
      Throwable failure = reportTimeout("%s did not finish " + what, "and is removed without it");
      if (phase == Phase.LEAVING) {
        abandon();
      } else {
        leave(failure, true);
      }
    }
  }

  private Throwable reportTimeout(String what, String consequence) {
    Throwable failure =
        new TimeoutException(
            "%s within the stopTimeout of %d ms, %s."
                .formatted(what.formatted(party), stopTimeout(), consequence));
    instance.report(failure);
    return failure;
  }

  private void enter(Phase next) {
    assert phase.mayBecome(next) : party + " goes from " + phase + " to " + next;
    phase = next;
  }
}
