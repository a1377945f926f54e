package io.drl.vertx.impl.actor;

import io.drl.vertx.impl.cleaner.Anchor;
import io.drl.vertx.impl.cleaner.InternedWitnesses;
import io.drl.vertx.impl.pacer.HeapGauge;
import io.drl.vertx.impl.protocol.Copy;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;

/**
 * The actors of one loop whose handles stay deferred and untracked for a few seconds, since they
 * came in a burst. Most actors of a burst stop within that time, and their handles then need no
 * facts and no phantom references. An actor gets this once. Owned by that loop.
 */
public final class UntrackedRefs {
  /** In {@link ActorCell#untracked}: the actor's time is over, or it has had too many. */
  private static final short NO_MORE = -1;

  private static final short MOST_OF_ONE = 1_024;

  /** The time of an actor ends after so many periods, or after one in which no handle came. */
  private static final int PERIODS = 8;

  private static final long PERIOD_MILLIS = 500;

  /** A handle has 48 bytes, so those of all loops take up to a quarter of the heap. */
  private static final long HEAP_PER_HANDLE = 192;

  private final ActorLoop loop;
  private final HeapGauge heap = new HeapGauge();
  private final InternedWitnesses witnesses = new InternedWitnesses();
  private final long most;

  /** The actors by the period in which they began, oldest first, with some that have ended. */
  private final List<List<ActorCell>> periods = new ArrayList<>();

  private int owners;
  private int ended;
  private long handles;
  private boolean cameLately;
  private boolean givingWay;

  UntrackedRefs(ActorLoop loop, int loops) {
    this.loop = loop;
    most = Runtime.getRuntime().maxMemory() / HEAP_PER_HANDLE / loops;
  }

  public boolean exist() {
    return owners > 0;
  }

  /** Leaves a deferred handle of an actor's as it is, or says that it must be tracked. */
  boolean leave(ActorCell owner) {
    if (owner.untracked == NO_MORE
        || handles >= most
        || heap.isNearlyFull()
        || owner.isStopping()) {
      return false;
    } else if (owner.untracked == MOST_OF_ONE) {
      track(owner);
      return false;
    } else if (owner.untracked == 0) {
      if (periods.isEmpty()) {
        beginPeriod();
      }
      periods.get(periods.size() - 1).add(owner);
      if (owners++ == 0) {
        loop.node.refCleaner.seek(1); // so that the pacer watches the heap
      }
    }
    owner.untracked++;
    handles++;
    cameLately = true;
    return true;
  }

  /** Returns what a spawner's handle is to point to. In a burst, its child may keep many more. */
  Anchor witness(Anchor ofChild) {
    return exist() ? witnesses.add(ofChild) : ofChild;
  }

  /** Acts on a JVM collection, if there has been one. */
  void watchHeap() {
    if ((exist() || heap.isNearlyFull()) && heap.read()) {
      loop.node.refCleaner.witnesses.releaseFound();
      witnesses.releaseFound();
      loop.localSearch.endRest();
      if (heap.isNearlyFull()) {
        giveWay();
      }
    }
  }

  /** The heap is nearly full, and a forgotten handle may keep a large state. */
  void giveWay() {
    if (exist() && !givingWay) {
      givingWay = true;
      Future.succeededFuture()
          .compose(begun -> trackAll())
          .onComplete(tracked -> givingWay = false);
    }
  }

  /** Has the cleaner track them all, a slice at a time. */
  Future<Void> trackAll() {
    return loop.forEach(owners(), this::track);
  }

  /** The same in one piece. */
  void trackAllNow() {
    owners().forEach(this::track);
  }

  /** The actors that have them, oldest first, with some that have stopped. */
  List<ActorCell> owners() {
    List<ActorCell> all = new ArrayList<>();
    periods.forEach(all::addAll);
    return all;
  }

  /** The actor is gone. */
  void remove(ActorCell actor) {
    if (actor.untracked > 0) {
      end(actor);
      if (++ended > owners + ActorLoop.SLICE) {
        dropEnded();
      }
    }
  }

  private void track(ActorCell owner) {
    if (owner.untracked <= 0) {
      return;
    }
    List<Copy> deferred = new ArrayList<>(owner.untracked);
    // The handles of a garbage set are about to be released.
    if (!owner.isCondemned()) {
      owner.forEachDeferred(deferred::add);
    }
    end(owner);
    for (Copy copy : deferred) {
      if (copy instanceof ActorRefImpl<?> handle) {
        Anchoring.track(handle);
      }
    }
    owner.factsChanged();
  }

  private void end(ActorCell owner) {
    handles -= owner.untracked;
    owner.untracked = NO_MORE;
    if (--owners == 0) {
      loop.node.refCleaner.seek(-1);
    }
  }

  private void beginPeriod() {
    long millis = Math.min(PERIOD_MILLIS, loop.node.options.getMaxSnapshotDelay());
    loop.executor.schedule(Math.max(1, millis), this::endPeriod);
    periods.add(new ArrayList<>());
  }

  /** Whatever fails, as in a full heap, another period follows while there are any. */
  private void endPeriod() {
    boolean over = !cameLately;
    cameLately = false;
    Future.succeededFuture()
        .compose(begun -> expire(over ? periods.size() : periods.size() - PERIODS + 1))
        .onComplete(
            expired -> {
              if (exist()) {
                beginPeriod();
              } else {
                periods.clear();
                witnesses.clear();
              }
            });
  }

  /** Tracks the handles of the oldest periods, but for those of garbage that a search finds. */
  private Future<Void> expire(int oldest) {
    List<ActorCell> due = new ArrayList<>();
    dropEnded();
    periods.subList(0, Math.max(0, oldest)).forEach(due::addAll);
    return (due.isEmpty() ? Future.succeededFuture() : loop.localSearch.search())
        .transform(searched -> loop.forEach(due, this::track))
        .andThen(
            tracked -> {
              dropEnded();
              while (periods.size() >= PERIODS && periods.get(0).isEmpty()) {
                periods.remove(0);
              }
            });
  }

  /** The lists must not keep stopped actors, which could be most of the heap. */
  private void dropEnded() {
    ended = 0;
    periods.forEach(actors -> actors.removeIf(each -> each.untracked <= 0));
  }
}
