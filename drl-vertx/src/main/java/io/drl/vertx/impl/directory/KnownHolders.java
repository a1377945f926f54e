package io.drl.vertx.impl.directory;

import io.drl.vertx.impl.time.Scheduler;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Where names or keys were lately found. Each is only a guess, which its node must confirm.
 * Thread-safe.
 */
public final class KnownHolders<K> {

  /** What is not used for one or two such periods is forgotten, or sooner if there are many. */
  private static final long PERIOD_MILLIS = 30_000;

  private static final int MOST_PER_PERIOD = 65_536;

  private final Supplier<Scheduler> scheduler;
  private Map<K, Long> recent = new HashMap<>();
  private Map<K, Long> older = new HashMap<>();
  private boolean aging;

  public KnownHolders(Supplier<Scheduler> scheduler) {
    this.scheduler = scheduler;
  }

  /** Gives 0 if none is known. */
  public synchronized long get(K name) {
    Long holder = recent.get(name);
    return holder != null ? holder : older.getOrDefault(name, 0L);
  }

  /** A holder of 0 forgets the name. */
  public synchronized void put(K name, long holder) {
    if (holder == 0) {
      recent.remove(name);
      older.remove(name);
    } else if (recent.put(name, holder) == null && recent.size() >= MOST_PER_PERIOD) {
      age();
    } else if (!aging) {
      aging = true;
      scheduler.get().after(PERIOD_MILLIS, this::periodEnded);
    }
  }

  private synchronized void periodEnded() {
    age();
    aging = !older.isEmpty();
    if (aging) {
      scheduler.get().after(PERIOD_MILLIS, this::periodEnded);
    }
  }

  private void age() {
    older = recent;
    recent = new HashMap<>();
  }
}
