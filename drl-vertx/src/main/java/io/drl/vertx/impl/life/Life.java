package io.drl.vertx.impl.life;

import io.drl.vertx.StopCause;
import io.drl.vertx.impl.life.Instance.Progress;
import io.drl.vertx.impl.protocol.Copy;
import io.drl.vertx.impl.protocol.MarkedRefobs;
import io.drl.vertx.impl.protocol.Party;
import io.drl.vertx.impl.time.Deadline;
import io.drl.vertx.impl.time.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Takes one actor through its {@link Phase}s: it decides when the actor is idle, restarts, stops
 * and gives its refobs up. Events come in by the public methods, and a subclass carries the steps
 * out. Owned by the actor's loop, except where a method says otherwise.
 *
 * <p>The steps of a stop or a restart go through the loop's queue, as {@link #run}, so that {@code
 * stop()} is never called in the middle of a rule.
 *
 * @param <I> the kind of instance
 */
public abstract class Life<I extends Instance> implements Runnable {
  private static final Phase[] PHASES = Phase.values();

  /** Each message reads these two, and the JIT compiler does not fold {@code ordinal()}. */
  private static final int RUNNING = Phase.RUNNING.ordinal();

  private static final int LEFT = Phase.LEAVING.ordinal();

  public final Party party;
  private I instance;

  /**
   * The ordinal of its {@link Phase}, since the JVM's collector tracks the stores of references.
   */
  private byte phase;

  /** A worker sets it ahead of the phase, so that it takes no further message. */
  private volatile @Nullable StopCause cause;

  /** The calls of the actor's code that have not returned. There can be two, if one is parked. */
  private byte turns;

  /** Bounds the stop, or one step of a restart. */
  private @Nullable Deadline deadline;

  // Most actors never need these.
  private @Nullable WeakPins weakPins;
  private @Nullable Doubts doubts;

  protected Life(Party party, I first) {
    this.party = party;
    instance = first;
  }

  // ---- What the place where the actor runs supplies

  protected abstract Scheduler scheduler();

  protected abstract long stopTimeout();

  public abstract HoldContext holdContext();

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

  /** Fails its pending asks and its streams, since it has "stopped" or "restarted". */
  protected abstract void failAsks(String event);

  /** Null unless it restarts after a failure. */
  protected abstract @Nullable RestartLimit restartLimit();

  /** The copies in the messages that wait, and in the spawn argument that restarts reuse. */
  protected abstract List<? extends Copy> copiesOutlivingInstance();

  protected abstract I newInstance();

  /** A {@code start()} has ended, and no other is tried in its place. */
  protected abstract void onStartEnded(@Nullable Throwable failure);

  protected abstract void onRestart();

  /** The factory or the {@code start()} of a restart has failed. */
  protected void onRestartFailed(Throwable failure) {}

  /** The actor is to stop. Until {@link #onGone}, its loop has unfinished work. */
  protected abstract void onStopDue();

  /** Withdraws its snapshot, and turns the messages that wait into dead letters. */
  protected abstract void onStopBegun();

  /** Takes the actor from its loop, and tells its watchers. */
  protected abstract void onGone(StopCause why);

  // ---- Queries

  public final Phase phase() {
    return PHASES[phase];
  }

  public final boolean isRunning() {
    return phase == RUNNING;
  }

  public final boolean is(Phase other) {
    return phase == other.ordinal();
  }

  /** Whether the actor's code may do nothing more. */
  public final boolean hasLeft() {
    return phase >= LEFT;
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
    return !party.isIdle() && !hasLeft();
  }

  /**
   * Whether its code may send a message with no references along a copy. The {@code stop()} of an
   * idle actor may too, if that can wake no garbage: a root never is, and an answer wakes no asker
   * that has stopped waiting.
   */
  public final boolean mayTell(Copy via) {
    return isAwake() || (phase().isInStop() && (via.askId() != 0 || via.target.isRoot()));
  }

  /** Whether nothing has kept it for a callback: it is idle, or collected and not in its stop. */
  public final boolean isPastCallbacks() {
    return party.isIdle()
        && (isRunning()
            || (cause == StopCause.COLLECTED && !phase().isInStop() && !is(Phase.LEAVING)));
  }

  /** Such a root stops first, while its acquaintances work on, and keeps them until their turn. */
  public final boolean isClosingRoot() {
    return cause == StopCause.SHUTDOWN && isApplicationRoot();
  }

  // ---- Weak holds

  public final WeakPins weakPins() {
    weakPins = weakPins == null ? new WeakPins(this) : weakPins;
    return weakPins;
  }

  final Doubts doubts() {
    doubts = doubts == null ? new Doubts(this) : doubts;
    return doubts;
  }

  private void reviewHolds(boolean betweenTurns) {
    if ((weakPins != null || doubts != null || MarkedRefobs.isDoubted(party.facts))
        && cause == null) {
      Doubts.review(this, doubts, weakPins);
      if (weakPins != null && betweenTurns) {
        weakPins.deliverDue();
      }
    }
  }

  private void endWatchesAndTicks() {
    cancelWatches();
    if (weakPins != null) {
      weakPins.giveUp();
    }
  }

  // ---- Turns and idleness

  /** The actor's code is about to be called, perhaps on another thread. */
  public final void beginTurn() {
    assert !party.isIdle() || phase().isStopping() : party + " runs while idle";
    turns++;
  }

  public final void endTurn() {
    assert isInTurn() : party + " is in no turn";
    turns--;
  }

  /** Decides what follows a change: a turn, a restart, idleness, a snapshot or a stop. */
  public final void settle() {
    if (!isRunning()) {
      resume();
      return;
    }
    Party actor = party;
    if (!actor.isIdle()) {
      boolean free = !isInTurn();
      whileAwake(free);
      if (isInTurn()
          || instance.isPinned()
          || instance.hasCallbackOnStack()
          || cause != null
          || !actor.goIdle()) {
        reviewHolds(free);
        reviewSnapshot();
        return;
      }
    } else if (actor.isCondemned() || cause != null) {
      return;
    }
    reviewHolds(true);
    if (actor.facts.isSimpleGarbage() && !actor.isWeaklyPinned()) {
      stop(StopCause.COLLECTED);
    } else {
      reviewSnapshot();
    }
  }

  /** Has the loop look again, since something that a start, restart or stop waits for has ended. */
  private void resume() {
    if (is(Phase.RESTART_DUE) && !isInTurn() && cause == null) {
      retireForRestart();
    } else if (phase().isStarting()) {
      whileAwake(false);
      reviewSnapshot();
    } else if (is(Phase.WAITING_TO_STOP)
        || is(Phase.HELD_IN_STOP)
        || (hasLeft() && instance.isOwedStop())) {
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

  /**
   * Stops an actor that a search has found to be local garbage, unless it is awake.
   *
   * @return false if the actor is kept, which shows a bug
   */
  public final boolean collectLocalGarbage() {
    if (cause != null) {
      return true;
    } else if (party.acceptsLocalSearch()) {
      stop(StopCause.COLLECTED);
    }
    return party.isCondemned();
  }

  // ---- Starting and restarting

  /** Starts the current instance, unless the actor is stopping. From a task of the loop's. */
  public final void start() {
    if (cause == null) {
      instance.start();
    } else {
      instance.enter(Progress.STOPPED);
      settle();
    }
  }

  /** The result of {@code start()} has completed, perhaps long after the actor was given up. */
  public final void started(@Nullable Throwable failure) {
    assert instance.isStarting() : party + " has started before";
    instance.enter(failure == null ? Progress.STARTED : Progress.STOPPED);
    if (failure != null) {
      startFailed(failure);
      return;
    } else if (phase().isStarting()) {
      enter(Phase.RUNNING);
    }
    onStartEnded(null);
    settle();
  }

  private void startFailed(Throwable failure) {
    if (is(Phase.RESTARTING)) {
      onRestartFailed(failure);
    }
    if (is(Phase.RESTARTING) && cause == null && allowsRestart()) {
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
    } else if (isRunning()) {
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
    if (!is(Phase.BACKING_OFF) || cause != null) {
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
    if (phase().isStopping()) {
      return;
    }
    // A root stops itself as collected when it is the actor of a key that has lingered.
    assert why != StopCause.COLLECTED || party.isIdle() || party.address().isRoot()
        : party + " is collected while awake";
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
    return (is(Phase.STOP_DUE) || is(Phase.WAITING_TO_STOP)) && mustWait();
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
    if (is(Phase.STOP_DUE)) {
      beginStop();
    }
    switch (phase()) {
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
    boolean bounded = phase().isStopping() ? !is(Phase.GONE) : isInStepOfRestart();
    if (bounded && deadline == null) {
      deadline = Deadline.after(scheduler(), stopTimeout(), this::timedOut);
    }
  }

  private void beginStop() {
    enter(Phase.WAITING_TO_STOP);
    onStopBegun();
    endWatchesAndTicks();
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
    return instance.isRetired() && instance.isBusy() && !phase().isInStop() && !hasLeft();
  }

  // ---- Retiring an instance, for a restart and a stop alike

  /** Calls {@code stop()} if that is owed, or else releases the refobs and undeploys. */
  private void retire() {
    if (instance.isOwedStop()) {
      prepareForStop();
      callStop();
    } else if (phase().isStopping()) {
      leave(null, false);
    } else if (instance.is(Progress.STOPPED)) {
      close();
    } else if (instance.is(Progress.CLOSED)) {
      backOff();
    }
  }

  private void prepareForStop() {
    if (is(Phase.RETIRING)) {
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
    instance.enter(Progress.STOPPING);
    instance.stop();
  }

  /** The call of {@code stop()} has returned, and its turn has ended. */
  public final void stopReturned(I stopping, boolean resultIsComplete) {
    if (is(Phase.IN_STOP) && stopping == instance) {
      enter(Phase.HELD_IN_STOP);
      if (resultIsComplete) {
        return;
      }
    }
    settle(); // after a timeout, the next instance's messages have waited for this
  }

  /** A slow {@code stop()} must not keep its acquaintances. */
  private void releaseAcquaintances() {
    if (!instance.isPinned() && !isClosingRoot()) {
      enter(Phase.RELEASED_IN_STOP);
      releaseWhatKeepsActors();
    }
  }

  private void releaseWhatKeepsActors() {
    if (!party.releaseAll(slice(), refob -> refob.isReply() || refob.target().isRoot(), false)) {
      enqueue(this::releaseWhatKeepsActors);
    }
  }

  /** The result of {@code stop()} has completed, perhaps after its time was up. */
  public final void stopEnded(I stopped, @Nullable Throwable failure) {
    if (!stopped.is(Progress.STOPPING)) {
      return; // a restart has gone on without it
    } else if (failure != null) {
      stopped.report(failure);
    }
    if (isInStepOfRestart()) {
      endStepOfRestart();
      return;
    }
    stopped.enter(Progress.STOPPED);
    if (phase().isInStop()) {
      leave(failure, false);
    }
  }

  private void endWaits(String event) {
    endWatchesAndTicks();
    failAsks(event);
  }

  /** The end of an instance whose actor lives on. */
  private void close() {
    instance.enter(Progress.CLOSING);
    endWaits("restarted");
    List<Copy> staying = new ArrayList<>(copiesOutlivingInstance());
    watchesOnIt().forEach(watch -> watch.addHiddenCopy(staying));
    party.releaseAllBut(staying);
    if (instance.undeploy(null)) {
      endStepOfRestart();
    }
  }

  /** An undeployment that took a while has ended, perhaps after its time was up. */
  public final void undeployed(I ended, @Nullable Throwable failure) {
    if (ended.is(Progress.CLOSING)) {
      if (failure != null) {
        ended.report(failure);
      }
      endStepOfRestart();
    } else if (ended == instance && is(Phase.LEAVING)) {
      finish();
    }
  }

  private void endStepOfRestart() {
    instance.enter(instance.is(Progress.STOPPING) ? Progress.STOPPED : Progress.CLOSED);
    meetDeadline();
    enqueue(this);
  }

  /** The end of the last instance. */
  private void leave(@Nullable Throwable failure, boolean late) {
    enter(Phase.LEAVING);
    endWaits("stopped");
    releaseAndUndeploy(failure, late);
  }

  private void releaseAndUndeploy(@Nullable Throwable failure, boolean late) {
    boolean keeps = isClosingRoot();
    if (!party.releaseAll(slice(), keeps ? refob -> !refob.isReply() : refob -> false, keeps)) {
      enqueue(() -> releaseAndUndeploy(failure, late));
    } else if (instance.undeploy(failure)) {
      finish();
    } else if (late) {
      abandon();
    }
  }

  private void abandon() {
    party.releaseAll();
    instance.abandon();
    enqueue(this::finish);
  }

  private void finish() {
    if (!is(Phase.GONE)) {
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
      if (phase().isStopping()) {
        stopWaiting(); // for a call that has had its time
      }
    } else if (is(Phase.WAITING_TO_STOP) && isAwaiting()) {
      // None of the actor's code is running, so stop() can, with a timeout of its own.
      reportTimeout(
          "The future of handle() or finishFirst() in %s did not complete",
          "so stop() is called without it");
      meetDeadline();
      stopWaiting();
    } else {
      String what = is(Phase.WAITING_TO_STOP) ? "start() or receive()" : "stopping";
      Throwable failure = reportTimeout("%s did not finish " + what, "and is removed without it");
      if (is(Phase.LEAVING)) {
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
    assert phase().mayBecome(next) : party + " goes from " + phase() + " to " + next;
    phase = (byte) next.ordinal();
  }
}
