package io.drl.vertx.impl.life;

import io.drl.vertx.codecs.Address;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The watches that one actor has made, and the notices that may not wake it. Thread-safe. */
public final class WatchList {
  private final Map<Address, DeathWatch> watches = new LinkedHashMap<>(2);
  private List<DeathWatch.Notice> kept = List.of();

  /** Begins a watch, in place of any on the same target. On the thread of the awake watcher. */
  public void watch(DeathWatch watch) {
    DeathWatch replaced;
    synchronized (this) {
      replaced = watches.put(watch.target, watch);
    }
    watch.begin();
    if (replaced != null) {
      replaced.cancel();
    }
  }

  public void unwatch(Address target) {
    DeathWatch watch;
    synchronized (this) {
      watch = watches.remove(target);
    }
    if (watch != null) {
      watch.cancel();
    }
  }

  public void cancelAll() {
    List<DeathWatch> all;
    synchronized (this) {
      all = List.copyOf(watches.values());
      watches.clear();
      kept = List.of();
    }
    all.forEach(DeathWatch::cancel);
  }

  /** A counted message has woken the watcher. Gives the notices that go before it. */
  public synchronized List<DeathWatch.Notice> takeKept() {
    List<DeathWatch.Notice> taken = kept;
    kept = List.of();
    return taken;
  }

  synchronized void keep(DeathWatch.Notice notice) {
    kept = kept.isEmpty() ? new ArrayList<>() : kept;
    kept.add(notice);
  }

  /** Ends a watch that has fired, and says whether it still stood. */
  synchronized boolean remove(DeathWatch watch) {
    return watches.remove(watch.target, watch);
  }
}
