package io.drl.vertx.impl.host;

import java.lang.ref.WeakReference;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The futures and tasks of one {@code Actor} that have yet to end. While there are any, it is one
 * of the actor's pins. Thread-safe.
 *
 * <p>Most futures end within moments, and are only linked into a list. One that has grown old gets
 * an {@link Anchor} instead, through which the JVM tells if nothing can complete it any more.
 */
public final class PendingWork {
  /** What only an old promise refers to. It is made with its weak reference, as the JVM needs. */
  static final class Anchor {
    @SuppressWarnings("NullAway.Init") // set by its maker, which needs the anchor for that
    Old old;
  }

  /** What is known of an old promise. */
  private static final class Old {
    final Awaited awaited;
    final @Nullable MessageSpan span;
    @Nullable WeakReference<Anchor> anchor;

    /** Whether the JVM is asked to look for it. */
    boolean sought;

    Old(ActorPromise<?> promise) {
      awaited = promise.awaited;
      span = promise.span();
    }
  }

  private final ActorDeployment deployment;
  private final LostFutures futures;
  private int count;
  private @Nullable ActorPromise<?> newest;
  private @Nullable Set<Old> old;
  private boolean pinned;

  /** Whether {@link #futures} is to age the list, and whether it has given this up. */
  private boolean listed;

  private boolean abandoned;

  /** Whether {@link #check} is queued, and whether some work has ended since. */
  private boolean checking;

  private boolean stale;

  /** The tasks that the actor's event loop has queued for itself. Only it uses these two. */
  private int loopTasks;

  private boolean loopTaskEnded;

  PendingWork(ActorDeployment deployment) {
    this.deployment = deployment;
    futures = deployment.futures();
  }

  synchronized void begin(ActorPromise<?> promise) {
    if (!listed && !abandoned) {
      futures.hasYoung(this);
      listed = true;
    }
    add();
    promise.older = newest;
    if (newest != null) {
      newest.newer = promise;
    }
    newest = promise;
  }

  synchronized void beginTask() {
    add();
  }

  /** Counts a task without the lock, unless that takes a new pin. On the actor's event loop. */
  boolean beginLoopTask() {
    if (pinned) { // only that thread clears it
      loopTasks++;
      return true;
    }
    return false;
  }

  private void endLoopTask() {
    loopTaskEnded = true;
    // If another thread is ending the last of the other work, its check is yet to run.
    if (--loopTasks == 0 && count == 0) {
      synchronized (this) {
        checkIfDone();
      }
    }
  }

  private void add() {
    if (!pinned) {
      deployment.pin(this);
      pinned = true;
    }
    count++;
  }

  synchronized void end(ActorPromise<?> promise) {
    Anchor anchor = promise.anchor;
    if (anchor == null) {
      unlink(promise);
    } else {
      promise.anchor = null;
      forget(anchor.old);
    }
    subtract();
  }

  void endTask(boolean onLoop) {
    if (onLoop) {
      endLoopTask();
    } else {
      synchronized (this) {
        subtract();
      }
    }
  }

  private void unlink(ActorPromise<?> promise) {
    ActorPromise<?> newer = promise.newer;
    ActorPromise<?> older = promise.older;
    if (newer == null) {
      newest = older;
    } else {
      newer.older = older;
      promise.newer = null;
    }
    if (older != null) {
      older.newer = newer;
      promise.older = null;
    }
  }

  private void subtract() {
    count--;
    checkIfDone();
  }

  private void checkIfDone() {
    if (count == 0) {
      stale = checking;
      if (!checking) {
        deployment.later(this::check);
        checking = true;
      }
    }
  }

  /** Runs behind whatever the last piece of work has set off, such as a stream's end handler. */
  private void check() {
    synchronized (this) {
      if (count == 0 && (stale || loopTaskEnded)) {
        stale = false;
        loopTaskEnded = false;
        deployment.later(this::check);
        return;
      }
      checking = false;
      if (count > 0 || loopTasks > 0) {
        return;
      }
      pinned = false;
      if (listed) {
        futures.hasNoYoung(this);
        listed = false;
      }
    }
    deployment.actor.unpin(this);
  }

  /** The promise that was made last, unless it has ended. A racing thread may miss it. */
  @Nullable ActorPromise<?> newest() {
    return newest;
  }

  /**
   * Whether a promise has been pending for a second or so. A racing thread may get an earlier
   * answer.
   */
  public boolean hasOld() {
    return old != null;
  }

  /** What has been pending for longest, or null if that is only a task. */
  public synchronized @Nullable Awaited oldest() {
    if (old != null) {
      return old.iterator().next().awaited;
    }
    ActorPromise<?> oldest = oldestYoung();
    return oldest == null ? null : oldest.awaited;
  }

  private @Nullable ActorPromise<?> oldestYoung() {
    ActorPromise<?> oldest = newest;
    while (oldest != null && oldest.older != null) {
      oldest = oldest.older;
    }
    return oldest;
  }

  /** Stops referring to the promises that are pending now. */
  synchronized void age() {
    futures.hasNoYoung(this);
    listed = false;
    ActorPromise<?> each = abandoned ? null : oldestYoung();

    while (each != null) {
      ActorPromise<?> next = each.newer;
      anchor(each);
      unlink(each);
      each = next;
    }
  }

  private void anchor(ActorPromise<?> promise) {
    Anchor anchor = new Anchor();
    Old aged = new Old(promise);
    anchor.old = aged;
    if (old == null) {
      old = new LinkedHashSet<>();
      futures.hasOld(this);
    }
    old.add(aged);
    promise.anchor = anchor;
    if (aged.awaited.canBeLost()) {
      aged.anchor = futures.weakly(anchor, () -> lost(aged));
      aged.sought = deployment.actor.isCollectable();
      futures.seek(aged.sought ? 1 : 0);
    }
  }

  /** Ends the promises that the JVM has found lost, without waiting for it to say so. */
  void endLost() {
    List<Old> all;
    synchronized (this) {
      all = old == null ? List.of() : List.copyOf(old);
    }
    for (Old each : all) {
      if (each.anchor != null && each.anchor.refersTo(null)) {
        lost(each);
      }
    }
  }

  private void lost(Old promise) {
    synchronized (this) {
      if (!forget(promise)) {
        return;
      }
      subtract();
    }
    if (promise.span != null) {
      promise.span.end();
    }
  }

  private boolean forget(Old promise) {
    if (old == null || !old.remove(promise)) {
      return false;
    }
    futures.seek(promise.sought ? -1 : 0);
    if (old.isEmpty()) {
      old = null;
      futures.hasNoOld(this);
    }
    return true;
  }

  /** The actor no longer waits for any of this. */
  synchronized void abandon() {
    abandoned = true;
    futures.hasNoYoung(this);
    listed = false;
    if (old != null) {
      List.copyOf(old).forEach(this::forget);
    }
  }
}
