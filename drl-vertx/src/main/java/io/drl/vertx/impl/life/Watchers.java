package io.drl.vertx.impl.life;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.impl.protocol.ProtocolContext;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Those who wait for one party of this node to stop. Owned by that party's loop. */
public final class Watchers {
  private final Set<Consumer<StopCause>> all = new LinkedHashSet<>(2);

  /** Answers another node's watch, unless that node is lost first. */
  public record Remote(Envelope.Watch watch, ProtocolContext context)
      implements Consumer<StopCause> {
    @Override
    public void accept(StopCause cause) {
      context.post(new Envelope.Stopped(watch.watcher(), watch.target(), cause.name()));
    }
  }

  public void add(Consumer<StopCause> watcher) {
    all.add(watcher);
  }

  public void remove(Consumer<StopCause> watcher) {
    all.remove(watcher);
  }

  public boolean isEmpty() {
    return all.isEmpty();
  }

  /** Forgets the watchers on lost nodes, which a long-lived actor would otherwise pile up. */
  public void purge(NodeSet lost) {
    all.removeIf(each -> each instanceof Remote far && lost.contains(far.watch.watcher().node()));
  }

  /** The calls of {@code watch()} among them. */
  public List<DeathWatch> deathWatches() {
    return all.stream().filter(DeathWatch.class::isInstance).map(DeathWatch.class::cast).toList();
  }

  public List<Consumer<StopCause>> toList() {
    return List.copyOf(all);
  }
}
