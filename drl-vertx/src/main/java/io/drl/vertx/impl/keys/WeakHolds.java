package io.drl.vertx.impl.keys;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.collector.TrialDriver;
import io.drl.vertx.impl.life.HoldContext;
import io.drl.vertx.impl.protocol.HeldKey;
import io.drl.vertx.impl.trial.Trials;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Connects the actors of a node to their keys and to its trials. Thread-safe. */
public final class WeakHolds implements HoldContext {
  private final Node node;
  private final KeyTable keys;
  private final TrialDriver trials;

  public WeakHolds(Node node, KeyTable keys, TrialDriver trials) {
    this.node = node;
    this.keys = keys;
    this.trials = trials;
  }

  @Override
  public <T> @Nullable T withKey(Address actor, Function<HeldKey, @Nullable T> step) {
    return keys.withKey(actor, step);
  }

  @Override
  public void suspect(Address actor, long delayMillis) {
    trials.submit(own -> own.suspect(actor, delayMillis));
  }

  /** Tries every weak hold of this node now, and says whether any actor has lost one meanwhile. */
  public Future<Boolean> tryAll() {
    Set<Address> held = ConcurrentHashMap.newKeySet();
    held.addAll(keys.lingerAll());
    long live = node.types.live();
    Promise<Boolean> freed = Promise.promise();
    node.loops
        .forEachOwner(
            owner -> {
              if (owner.isWeaklyPinned() && !owner.address().isRoot()) {
                held.add(owner.address());
              }
            })
        .onComplete(listed -> trials.submit(own -> own.tryNow(List.copyOf(held), freed::complete)));
    // An actor that is alone with its key needs no trial.
    return freed
        .future()
        .compose(
            any ->
                node.loops
                    .barrier()
                    .map(acted -> any || node.types.live() < live || keys.hasReleased(held)));
  }

  public void close() {
    keys.close();
    trials.submit(Trials::close);
  }
}
