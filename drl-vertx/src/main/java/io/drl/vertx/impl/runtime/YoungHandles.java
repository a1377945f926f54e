package io.drl.vertx.impl.runtime;

import io.drl.vertx.impl.host.Lane;
import java.util.ArrayList;
import java.util.List;

/**
 * The newest handles of one loop's actors, which have no tripwire yet. Most are released, or their
 * owner stops, within moments, and then never cost the JVM a phantom reference. Owned by the loop.
 */
final class YoungHandles {
  private static final int MOST = 8192;
  private static final long DELAY_MILLIS = 20;

  private final Lane lane;
  private final List<Handle<?>> handles = new ArrayList<>();
  private boolean timerSet;

  YoungHandles(Lane lane) {
    this.lane = lane;
  }

  void add(Handle<?> handle) {
    if (handles.size() == MOST) {
      arm();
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
    for (int i = 0; i < handles.size(); i++) {
      Handle<?> handle = handles.get(i);
      handle.node.tripwires.set(handle, null);
    }
    handles.clear();
  }
}
