package io.drl.vertx.impl.inspection;

import static io.drl.vertx.impl.inspection.SelfKeptTrend.SHORTEST_PAUSE_MILLIS;
import static io.drl.vertx.impl.verticle.HookAlarm.MANY;

import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.host.LoopExecutor;
import io.drl.vertx.impl.monitoring.Log;
import io.drl.vertx.impl.verticle.ActorType;
import io.vertx.core.Future;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Times the looks at each class whose alarm has rung, until it is warned of or has few actors.
 * Owned by the first loop.
 */
public final class SelfKeptWatch {
  /** A pool that is still being made has not grown, so the first look waits this often for it. */
  private static final int MOST_WAITS_FOR_A_BURST = 12;

  private static final long FAILED_PAUSE_MILLIS = 10_000;

  private final Node node;
  private final Inspection inspection;
  private final LingeredKeys keys;
  private final LoopExecutor executor;
  private final Map<ActorType, Watched> watched = new HashMap<>();
  private final Set<ActorType> warned = Collections.newSetFromMap(new WeakHashMap<>());

  public SelfKeptWatch(Node node, Inspection inspection, LingeredKeys keys) {
    this.node = node;
    this.inspection = inspection;
    this.keys = keys;
    executor = node.loops.get(0).executor;
  }

  /** For any thread. */
  public void alarm(ActorType type) {
    executor.execute(
        () -> {
          Watched known = watched.get(type);
          if (known != null) {
            known.hurry();
          } else if (!warned.contains(type)) {
            Watched added = new Watched(type);
            watched.put(type, added);
            added.awaitEndOfBurst(MOST_WAITS_FOR_A_BURST);
          }
        });
  }

  /** The name of each class that is being watched, with the number of looks so far. */
  public Map<String, Long> looks() {
    Map<String, Long> looks = new HashMap<>();
    watched.forEach((type, each) -> looks.put(type.name, each.looks));
    return looks;
  }

  /** For any thread, once the system is stopping. */
  public Future<Void> close() {
    return node.loops.onEach(
        loop -> {
          if (loop.index == 0) {
            watched.values().forEach(Watched::cancelTimer);
            watched.clear();
          }
          return Future.succeededFuture();
        });
  }

  /** The looks at one class. */
  private final class Watched {
    private final ActorType type;
    private final SelfKeptTrend trend = new SelfKeptTrend();

    /** Null during a look. */
    private @Nullable Runnable cancel;

    private long due;
    private long restedAt = executor.nowMillis();
    private long mostLive;
    private long looks;

    Watched(ActorType type) {
      this.type = type;
    }

    void awaitEndOfBurst(int waitsLeft) {
      long before = type.live();
      after(
          SHORTEST_PAUSE_MILLIS,
          () -> {
            if (waitsLeft > 1 && type.live() - before >= MANY) {
              awaitEndOfBurst(waitsLeft - 1);
            } else {
              look();
            }
          });
    }

    void hurry() {
      if (cancel != null && due > executor.nowMillis() + SHORTEST_PAUSE_MILLIS) {
        lookAfter(SHORTEST_PAUSE_MILLIS);
      }
    }

    private void lookAfter(long millis) {
      after(Math.max(millis, restedAt - executor.nowMillis()), this::look);
    }

    private void look() {
      cancel = null;
      // First, so that a hook which opens after the count below finds the alarm set.
      type.hookAlarm.set(MANY);
      long live = type.live();
      if (live < MANY) {
        watched.remove(type);
        return;
      }
      mostLive = Math.max(mostLive, live);
      type.hookAlarm.set(mostLive + MANY);
      inspection
          .countSelfKept(type, keys)
          .onComplete(result -> executor.execute(() -> judge(result.result(), result.cause())));
    }

    private void judge(@Nullable SelfKeptCount count, @Nullable Throwable failure) {
      if (count == null) {
        Log.LOG.log(System.Logger.Level.DEBUG, "A look at " + type.name + " failed", failure);
        lookAfter(FAILED_PAUSE_MILLIS);
        return;
      }
      if (trend.showsGrowth(count)) {
        type.hookAlarm.turnOff();
        watched.remove(type);
        warned.add(type);
        SelfKeptWarning.log(type, count);
      } else {
        trend.add(count);
        restedAt = executor.nowMillis() + count.restMillis();
        lookAfter(trend.pauseMillis());
      }
      looks++;
    }

    private void after(long millis, Runnable task) {
      cancelTimer();
      if (!node.state.isStopping()) {
        due = executor.nowMillis() + millis;
        cancel = executor.after(millis, task);
      }
    }

    void cancelTimer() {
      if (cancel != null) {
        cancel.run();
        cancel = null;
      }
    }
  }
}
