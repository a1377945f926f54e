package io.drl.vertx.impl.runtime;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One call of {@code collectNow()}. Its steps follow each other through futures, so one thread at a
 * time owns it.
 */
final class FullCollection {
  /** How long busy actors are waited for while their number reaches no new low. */
  private static final long PATIENCE_NANOS = 1_000_000_000;

  /** However slow the machine, garbage gets this many passes to stop. */
  private static final int FEWEST_PASSES = 8;

  private final Node node;
  private final Promise<Void> done = Promise.promise();
  private long lowest = Long.MAX_VALUE;
  private long lowestAt;
  private int passes;
  private long lastActivity = -1;

  /** Whether a JVM collection has run, and whether nothing has happened since. */
  private boolean swept;

  private boolean quietSinceSweep;

  private FullCollection(Node node) {
    this.node = node;
  }

  static Future<Void> run(Node node) {
    FullCollection collection = new FullCollection(node);
    collection.pass();
    node.whenClosing(collection.done);
    return collection.done.future();
  }

  private void pass() {
    AtomicLong activity = new AtomicLong();
    AtomicBoolean busy = new AtomicBoolean();
    node.aggregator
        .requestSnapshots()
        .compose(
            served ->
                node.onEveryLoop(
                    loop -> {
                      activity.addAndGet(loop.handled + loop.snapshots.taken());
                      if (loop.unfinished > 0 || loop.backlog() > 0) {
                        busy.set(true);
                      }
                      return Future.succeededFuture();
                    }))
        .onComplete(measured -> decide(activity.get(), busy.get()));
  }

  private void decide(long activity, boolean busy) {
    long live = node.counters.live();
    long now = System.nanoTime();
    boolean quiet = !busy && activity == lastActivity && live >= lowest;
    lastActivity = activity;
    quietSinceSweep &= quiet;
    if (live < lowest) {
      lowest = live;
      lowestAt = now;
      passes = 0;
    }
    boolean weary = ++passes > FEWEST_PASSES && now - lowestAt > PATIENCE_NANOS;
    if (node.isClosing() || quietSinceSweep || (weary && swept)) {
      done.tryComplete();
    } else if (quiet || weary) {
      sweep().onComplete(ignored -> pass());
    } else {
      node.loops[0].lane.schedule(busy ? 1 : 0, this::pass);
    }
  }

  private Future<Void> sweep() {
    Promise<Void> collected = Promise.promise();
    node.onEveryLoop(
            loop -> {
              loop.youngHandles.arm();
              return Future.succeededFuture();
            })
        .onComplete(
            armed ->
                node.aggregator.submit(
                    ignored -> {
                      long start = System.nanoTime();
                      System.gc();
                      // The first sweep earns a full wait for what it frees; later ones their time.
                      lowestAt = swept ? lowestAt + System.nanoTime() - start : System.nanoTime();
                      passes = swept ? passes : 0;
                      swept = true;
                      quietSinceSweep = true;
                      collected.complete();
                    }));
    return collected.future().compose(ignored -> node.forEachOwner(Tripwires::sweep));
  }
}
