package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorRef;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** The watches that one actor has made, and the notices that may not wake it. Thread-safe. */
final class WatchList {
  private final Map<Address, DeathWatch> watches = new HashMap<>(2);
  private List<DeathWatch.Notice> deferred = List.of();

  /** On the thread of the watcher, which is awake. */
  void watch(ActorCell watcher, ActorRef<?> actor, Function<StopCause, ?> notice) {
    Objects.requireNonNull(notice, "watch() needs a function that makes the notice");
    if (!(Objects.requireNonNull(actor, "actor") instanceof ActorRefImpl<?> ref)
        || ref.node != watcher.loop.node) {
      throw UsageErrors.logged(UsageErrors.otherSystem("The reference to watch"));
    } else if (ref.ask != 0) {
      throw UsageErrors.logged(
          new IllegalArgumentException(
              "watch() was given a reply reference, whose asker need not be an actor. Watch an actor's own reference, or use stopped()."));
    }
    DeathWatch watch = new DeathWatch(watcher, this, ref.target, notice);
    DeathWatch replaced;
    synchronized (this) {
      replaced = watches.put(ref.target, watch);
    }
    watch.begin();
    if (replaced != null) {
      replaced.cancel();
    }
    Reference.reachabilityFence(ref);
  }

  void unwatch(ActorRef<?> actor) {
    DeathWatch watch;
    synchronized (this) {
      watch = actor instanceof ActorRefImpl<?> ref ? watches.remove(ref.target) : null;
    }
    if (watch != null) {
      watch.cancel();
    }
  }

  /** Ends a watch that has fired, and says whether it still stood. */
  synchronized boolean remove(DeathWatch watch) {
    return watches.remove(watch.target, watch);
  }

  void cancelAll() {
    List<DeathWatch> all;
    synchronized (this) {
      all = List.copyOf(watches.values());
      watches.clear();
      deferred = List.of();
    }
    all.forEach(DeathWatch::cancel);
  }

  synchronized void defer(DeathWatch.Notice notice) {
    deferred = deferred.isEmpty() ? new ArrayList<>() : deferred;
    deferred.add(notice);
  }

  synchronized List<DeathWatch.Notice> takeDeferred() {
    List<DeathWatch.Notice> taken = deferred;
    deferred = List.of();
    return taken;
  }
}
