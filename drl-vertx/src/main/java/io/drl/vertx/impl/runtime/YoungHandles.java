package io.drl.vertx.impl.runtime;

import io.drl.vertx.impl.host.Lane;
import java.util.ArrayList;
import java.util.List;

/**
 * The newest handles of one loop's actors, which have no tripwire yet. Most are released, or their
 * owner stops, within moments, and then never cost the JVM a phantom reference. Owned by the loop.
 */
final class YoungHandles {
  private static final int FEWEST_BEFORE_PRUNING = 1024;

  /** Bounds the forgotten handles that this list keeps from the JVM. */
  private static final int MOST = 1 << 17;

  private static final long DELAY_MILLIS = 250;

  private final Lane lane;
  private List<Handle<?>> handles = new ArrayList<>();
  private int pruneAt = FEWEST_BEFORE_PRUNING;
  private boolean timerSet;

  YoungHandles(Lane lane) {
    this.lane = lane;
  }

  void add(Handle<?> handle) {
    if (handles.size() == pruneAt) {
      prune();
    }
    handles.add(handle);
    if (!timerSet) {
      timerSet = true;
      lane.schedule(
          DELAY_MILLIS,
          () -> {
            timerSet = false;
            arm();
          });
    }
  }

  /** Sets a tripwire on each handle that is still in use, and lets go of them all. */
  void arm() {
    for (Handle<?> handle : take(FEWEST_BEFORE_PRUNING)) {
      handle.node.tripwires.set(handle, null);
    }
  }

  private void prune() {
    for (Handle<?> handle : take(pruneAt)) {
      if (handle.owned != null && handle.owned.isActive()) {
        handles.add(handle);
      }
    }
    pruneAt = Math.max(FEWEST_BEFORE_PRUNING, 2 * handles.size());
    if (pruneAt > MOST) {
      arm();
    }
  }

  private List<Handle<?>> take(int room) {
    List<Handle<?>> taken = handles;
    handles = new ArrayList<>(room);
    pruneAt = room;
    return taken;
  }
}
