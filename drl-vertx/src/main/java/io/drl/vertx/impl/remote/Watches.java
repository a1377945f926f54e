package io.drl.vertx.impl.remote;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongPredicate;

/** Who on this node waits for which actor of another node to stop. Owned by the link thread. */
final class Watches {
  private final Map<Address, List<Consumer<StopCause>>> watchers = new HashMap<>();

  /**
   * Adds a watcher, and returns whether it is the actor's first, so that its node must be asked.
   */
  boolean add(Address actor, Consumer<StopCause> watcher) {
    List<Consumer<StopCause>> all = watchers.computeIfAbsent(actor, key -> new ArrayList<>(1));
    all.add(watcher);
    return all.size() == 1;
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
    List<Consumer<StopCause>> told = watchers.remove(actor);
    if (told != null) {
      told.forEach(watcher -> watcher.accept(cause));
    }
  }
}
