package io.drl.vertx.impl.life;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongPredicate;

/** Who on this node waits for which actor of another node to stop. Owned by the link thread. */
public final class RemoteWatches {
  private final Map<Address, Set<Consumer<StopCause>>> watchers = new LinkedHashMap<>();
  private final Consumer<Runnable> guard;

  /** Takes what runs a watcher, so that one which throws does not keep the others waiting. */
  public RemoteWatches(Consumer<Runnable> guard) {
    this.guard = guard;
  }

  /**
   * Adds a watcher, and returns whether it is the actor's first, so that its node must be asked.
   */
  public boolean add(Address actor, Consumer<StopCause> watcher) {
    boolean first = !watchers.containsKey(actor);
    watchers.computeIfAbsent(actor, key -> new LinkedHashSet<>(2)).add(watcher);
    return first;
  }

  /** The actor stays listed, since its node has been asked and will answer. */
  public void remove(Address actor, Consumer<StopCause> watcher) {
    watchers.computeIfPresent(
        actor, (key, all) -> all.remove(watcher) && all.isEmpty() ? new LinkedHashSet<>(2) : all);
  }

  public void stopped(Envelope.Stopped notice) {
    end(
        notice.actor(),
        Arrays.stream(StopCause.values())
            .filter(cause -> cause.name().equals(notice.cause()))
            .findFirst()
            .orElse(StopCause.UNKNOWN));
  }

  /** Ends the watches on all actors of some nodes. */
  public void endAll(LongPredicate nodes, StopCause cause) {
    watchers.keySet().stream()
        .filter(actor -> nodes.test(actor.node()))
        .toList()
        .forEach(actor -> end(actor, cause));
  }

  private void end(Address actor, StopCause cause) {
    Set<Consumer<StopCause>> told = watchers.remove(actor);
    if (told != null) {
      told.forEach(watcher -> guard.accept(() -> watcher.accept(cause)));
    }
  }
}
