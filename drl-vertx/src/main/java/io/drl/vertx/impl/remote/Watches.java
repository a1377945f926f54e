package io.drl.vertx.impl.remote;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.impl.host.Contexts;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongPredicate;

/** Who on this node waits for which actor of another node to stop. Owned by the link thread. */
final class Watches {
  private final Map<Address, Set<Consumer<StopCause>>> watchers = new HashMap<>();

  /**
   * Adds a watcher, and returns whether it is the actor's first, so that its node must be asked.
   */
  boolean add(Address actor, Consumer<StopCause> watcher) {
    boolean first = !watchers.containsKey(actor);
    watchers.computeIfAbsent(actor, key -> new LinkedHashSet<>(2)).add(watcher);
    return first;
  }

  /** The actor stays listed, since its node has been asked and will answer. */
  void remove(Address actor, Consumer<StopCause> watcher) {
    watchers.computeIfPresent(
        actor, (key, all) -> all.remove(watcher) && all.isEmpty() ? new LinkedHashSet<>(2) : all);
  }

  void stopped(Envelope.Stopped notice) {
    end(
        notice.actor(),
        Arrays.stream(StopCause.values())
            .filter(cause -> cause.name().equals(notice.cause()))
            .findFirst()
            .orElse(StopCause.UNKNOWN));
  }

  /** Ends the watches on all actors of some nodes. */
  void endAll(LongPredicate nodes, StopCause cause) {
    watchers.keySet().stream()
        .filter(actor -> nodes.test(actor.node()))
        .toList()
        .forEach(actor -> end(actor, cause));
  }

  private void end(Address actor, StopCause cause) {
    Set<Consumer<StopCause>> told = watchers.remove(actor);
    if (told != null) {
      told.forEach(watcher -> Contexts.guarded(() -> watcher.accept(cause)));
    }
  }
}
