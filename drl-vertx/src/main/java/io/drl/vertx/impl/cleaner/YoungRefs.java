package io.drl.vertx.impl.cleaner;

import io.drl.vertx.impl.host.LoopExecutor;
import io.drl.vertx.impl.host.OutOfLine;
import io.drl.vertx.impl.host.StackRoom;
import io.drl.vertx.impl.protocol.Copy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.function.IntSupplier;

/**
 * The newest handles of one loop's actors, which have no anchor yet. Most are released, or their
 * owner stops, within moments, and then never cost the JVM a phantom reference. Owned by the loop.
 *
 * <p>It keeps them only briefly, since the JVM needs a marking cycle to find one that has grown
 * old. Those that came through a long queue have aged there already, and are kept longer.
 */
public final class YoungRefs<T extends Copy> {
  private static final int MOST = 512;
  private static final long DELAY_MILLIS = 5;

  /** So many spawns that take this long may have large states, which their handles keep. */
  private static final int FEW_SPAWNS = 8;

  private static final long SLOW_SPAWNS_NANOS = 250_000;

  /** So many deferred handles that age at once are a burst, which a pause this long ends. */
  private static final int BURST = 192;

  private static final long BURST_PAUSE_NANOS = 100_000_000;

  private static final int LONG_QUEUE = 1_024;
  private static final long LONG_DELAY_NANOS = 250_000_000;

  /** Keeps the memory behind postponed handles in proportion to what the queue has held. */
  private static final int POSTPONED_PER_QUEUED = 2;

  /** What can be done with a handle. */
  public interface Steps<T> {
    /** Has the cleaner track it, unless it is released. */
    void anchor(T ref);

    /**
     * The same for a spawner's handle to its child if that can stay deferred. Says whether it can.
     */
    boolean anchorChild(T ref);

    /** Leaves a deferred one of a burst untracked for now, or says that it cannot. */
    boolean leaveUntracked(T ref);
  }

  private record Postponed<T>(List<T> refs, long due) {}

  private final LoopExecutor executor;
  private final IntSupplier queued;
  private final Steps<T> steps;

  private List<T> refs = new ArrayList<>();

  /** The places of handles to new children. Nothing shows that those have aged. */
  private final BitSet spawned = new BitSet();

  private final Queue<Postponed<T>> postponed = new ArrayDeque<>();
  private long postponedCount;
  private long longestQueue;
  private boolean timerSet;
  private int spawns;
  private long spawnsBeganAt = System.nanoTime();
  private long burstEndsAt = spawnsBeganAt;

  public YoungRefs(LoopExecutor executor, IntSupplier queued, Steps<T> steps) {
    this.executor = executor;
    this.queued = queued;
    this.steps = steps;
  }

  public void add(T ref) {
    if (refs.size() >= MOST && StackRoom.hasRoomForSeveralSteps()) {
      OutOfLine.run(this::age);
    }
    addWithoutAging(ref);
  }

  /** The same for the middle of a rule, since it changes no facts. */
  public void addWithoutAging(T ref) {
    refs.add(ref);
    setTimer(DELAY_MILLIS);
  }

  /** An actor of this loop is about to spawn. */
  public void spawning() {
    if (++spawns % FEW_SPAWNS == 0) {
      long now = System.nanoTime();
      if (now - spawnsBeganAt > SLOW_SPAWNS_NANOS && StackRoom.hasRoomForSeveralSteps()) {
        OutOfLine.run(this::age);
      }
      spawnsBeganAt = now;
    }
  }

  /** The handle that was added last is a spawner's, to its child. */
  public void lastWasSpawned() {
    spawned.set(refs.size() - 1);
  }

  /** Has the cleaner track each handle that is still in use, and lets go of them all. */
  public void trackAll() {
    while (!postponed.isEmpty()) {
      trackOldestPostponed();
    }
    track(take());
  }

  private void age() {
    int queue = queued.getAsInt();
    BitSet children = (BitSet) spawned.clone();
    List<T> taken = take();
    if (queue >= LONG_QUEUE || !postponed.isEmpty()) {
      longestQueue = Math.max(longestQueue, queue);
    }
    boolean burst = isInBurst(taken);
    List<T> kept = new ArrayList<>();
    for (int i = 0; i < taken.size(); i++) {
      T ref = taken.get(i);
      boolean child = children.get(i);
      boolean deferred = ref.isDeferred();
      if (deferred && ((child && steps.anchorChild(ref)) || (burst && steps.leaveUntracked(ref)))) {
        continue;
      }
      if (deferred && !child && queue >= LONG_QUEUE) {
        kept.add(ref);
      } else {
        steps.anchor(ref);
      }
    }
    if (!kept.isEmpty()) {
      postponed.add(new Postponed<>(kept, System.nanoTime() + LONG_DELAY_NANOS));
      postponedCount += kept.size();
    }
    while (postponedCount > POSTPONED_PER_QUEUED * longestQueue) {
      trackOldestPostponed();
    }
  }

  private boolean isInBurst(List<T> aged) {
    int deferred = 0;
    for (int i = 0; i < aged.size() && deferred < BURST; i++) {
      deferred += aged.get(i).isDeferred() ? 1 : 0;
    }
    long now = System.nanoTime();
    if (deferred == BURST) {
      burstEndsAt = now + BURST_PAUSE_NANOS;
    }
    return now - burstEndsAt < 0;
  }

  private void timerFired() {
    timerSet = false;
    age();
    long start = System.nanoTime();
    while (!postponed.isEmpty() && postponed.element().due - start <= 0) {
      trackOldestPostponed();
      if (System.nanoTime() - start > 1_000_000) {
        setTimer(0);
        return;
      }
    }
    if (!postponed.isEmpty()) {
      setTimer(DELAY_MILLIS);
    }
  }

  private void setTimer(long millis) {
    if (!timerSet) {
      executor.schedule(millis, this::timerFired);
      timerSet = true;
    }
  }

  private void trackOldestPostponed() {
    List<T> oldest = postponed.remove().refs;
    postponedCount -= oldest.size();
    longestQueue = postponed.isEmpty() ? 0 : longestQueue;
    track(oldest);
  }

  private List<T> take() {
    List<T> taken = refs;
    // A new list, since the JVM's collector would have to track each store into an old one.
    refs = new ArrayList<>(taken.size());
    spawned.clear();
    return taken;
  }

  private void track(List<T> handles) {
    for (int i = 0; i < handles.size(); i++) {
      steps.anchor(handles.get(i));
    }
  }
}
