package io.drl.vertx.impl.actor;

import io.drl.vertx.impl.host.LoopExecutor;
import java.util.ArrayList;
import java.util.List;

/**
 * The newest handles of one loop's actors, which have no phantom reference yet. Most are released,
 * or their owner stops, within moments, and then never cost the JVM a phantom reference. Owned by
 * the loop.
 */
public final class YoungRefs {
  private static final int FEWEST_BEFORE_PRUNING = 1024;

  /** Bounds the forgotten handles that this list keeps from the JVM. */
  private static final int MOST = 1 << 17;

  private static final long DELAY_MILLIS = 250;

  private final LoopExecutor executor;
  private List<ActorRefImpl<?>> refs = new ArrayList<>();
  private int pruneAt = FEWEST_BEFORE_PRUNING;
  private boolean timerSet;

  YoungRefs(LoopExecutor executor) {
    this.executor = executor;
  }

  void add(ActorRefImpl<?> ref) {
    if (refs.size() == pruneAt) {
      prune();
    }
    refs.add(ref);
    if (!timerSet) {
      timerSet = true;
      executor.schedule(
          DELAY_MILLIS,
          () -> {
            timerSet = false;
            trackAll();
          });
    }
  }

  /** Sets a phantom reference on each handle that is still in use, and lets go of them all. */
  public void trackAll() {
    for (ActorRefImpl<?> ref : take(FEWEST_BEFORE_PRUNING)) {
      ref.node.refCleaner.track(ref, null);
    }
  }

  private void prune() {
    for (ActorRefImpl<?> ref : take(pruneAt)) {
      if (ref.owned != null && ref.owned.isActive()) {
        refs.add(ref);
      }
    }
    pruneAt = Math.max(FEWEST_BEFORE_PRUNING, 2 * refs.size());
    if (pruneAt > MOST) {
      trackAll();
    }
  }

  private List<ActorRefImpl<?>> take(int room) {
    List<ActorRefImpl<?>> taken = refs;
    refs = new ArrayList<>(room);
    pruneAt = room;
    return taken;
  }
}
