package io.drl.vertx.impl.cleaner;

import io.drl.vertx.impl.host.LoopExecutor;
import io.drl.vertx.impl.loop.StackRoom;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The newest handles of one loop's actors, which have no anchor yet. Most are released, or their
 * owner stops, within moments, and then never cost the JVM a phantom reference. Owned by the loop.
 *
 * <p>It keeps them only briefly, since the JVM needs a marking cycle to find one that has grown
 * old.
 */
public final class YoungRefs<T> {
  private static final int MOST = 512;
  private static final long DELAY_MILLIS = 5;

  private final LoopExecutor executor;
  private final Consumer<T> anchor;

  private List<T> refs = new ArrayList<>();
  private boolean timerSet;

  /** Takes the step that has the cleaner track one handle. */
  public YoungRefs(LoopExecutor executor, Consumer<T> anchor) {
    this.anchor = anchor;
    this.executor = executor;
  }

  public void add(T ref) {
    if (refs.size() >= MOST && StackRoom.hasRoomForSeveralSteps()) {
      trackAll();
    }
    refs.add(ref);
    if (!timerSet) {
      executor.schedule(
          DELAY_MILLIS,
          () -> {
            timerSet = false;
            trackAll();
          });
      timerSet = true;
    }
  }

  /** Has the cleaner track each handle that is still in use, and lets go of them all. */
  public void trackAll() {
    List<T> taken = refs;
    // A new list, since the JVM's collector would have to track each store into an old one.
    refs = new ArrayList<>(taken.size());
    for (int i = 0; i < taken.size(); i++) {
      anchor.accept(taken.get(i));
    }
  }
}
