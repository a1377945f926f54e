package io.drl.vertx.impl.collector;

import io.drl.vertx.impl.actor.ActorLoop;
import io.drl.vertx.impl.actor.Node;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;

/**
 * One call of {@code collectNow()}. Its steps follow each other through futures, so one thread at a
 * time owns it.
 */
public final class FullCollection {
  /** How long busy actors are waited for while their number reaches no new low. */
  private static final long PATIENCE_NANOS = 1_000_000_000;

  /** However slow the machine, garbage gets this many passes to stop. */
  private static final int FEWEST_PASSES = 8;

  /**
   * Ticks that come faster than the JVM collects would otherwise call for one sweep after another.
   */
  private static final int MOST_FRUITLESS_SWEEPS = 8;

  private final Node node;
  private final AggregatorVerticle aggregator;
  private final Promise<Void> done = Promise.promise();
  private long lowest = Long.MAX_VALUE;
  private long lowestAt;
  private int passes;
  private int sweeps;
  private long lastActivity = -1;

  /** Whether a JVM collection has run, and whether nothing has happened since. */
  private boolean swept;

  private boolean quietSinceSweep;

  private FullCollection(Node node, AggregatorVerticle aggregator) {
    this.aggregator = aggregator;
    this.node = node;
  }

  public static Future<Void> run(Node node, AggregatorVerticle aggregator) {
    FullCollection collection = new FullCollection(node, aggregator);
    collection.searchLoops().onComplete(searched -> collection.pass());
    node.state.whenClosing(collection.done);
    return collection.done.future();
  }

  /** A pass lists every refob, which after a burst costs far more than one more JVM collection. */
  private Future<Void> searchLoops() {
    AtomicBoolean burst = new AtomicBoolean();
    return node.loops
        .onEach(
            loop -> {
              burst.compareAndSet(false, loop.untrackedRefs.exist());
              return Future.succeededFuture();
            })
        .compose(
            asked ->
                burst.get()
                    ? collectHeap(nanos -> {})
                        .compose(released -> node.loops.onEach(loop -> loop.localSearch.search()))
                    : Future.succeededFuture());
  }

  private void pass() {
    AtomicLong activity = new AtomicLong();
    AtomicBoolean busy = new AtomicBoolean();
    aggregator
        .requestSnapshots()
        .compose(
            served ->
                node.loops.onEach(
                    loop -> {
                      activity.addAndGet(loop.activity());
                      if (loop.isBusy()) {
                        busy.set(true);
                      }
                      return Future.succeededFuture();
                    }))
        .onComplete(measured -> decide(activity.get(), busy.get()));
  }

  private void decide(long activity, boolean busy) {
    long live = node.types.live();
    long now = System.nanoTime();
    boolean quiet = !busy && activity == lastActivity && live >= lowest;
    lastActivity = activity;
    quietSinceSweep &= quiet;
    if (live < lowest) {
      lowest = live;
      lowestAt = now;
      passes = 0;
      sweeps = 0;
    }
    boolean weary = ++passes > FEWEST_PASSES && now - lowestAt > PATIENCE_NANOS;
    if (node.state.isStopping()
        || quietSinceSweep
        || (weary && swept)
        || (quiet && sweeps == MOST_FRUITLESS_SWEEPS)) {
      done.tryComplete();
    } else if (quiet || weary) {
      sweeps++;
      sweep().onComplete(ignored -> pass());
    } else {
      node.loops.get(0).executor.schedule(busy ? 1 : 0, this::pass);
    }
  }

  private Future<Void> sweep() {
    node.lostFutures.ageAll();
    return node.loops
        .onEach(
            loop -> {
              loop.trackAllNow();
              return Future.succeededFuture();
            })
        .transform(armed -> collectHeap(this::swept));
  }

  private void swept(long nanos) {
    node.lostFutures.endLost();
    // The first sweep earns a full wait for what it frees; later ones their time.
    lowestAt = swept ? lowestAt + nanos : System.nanoTime();
    passes = swept ? passes : 0;
    swept = true;
    quietSinceSweep = true;
  }

  /** Has the JVM collect, says how long that took, and releases what it has found. */
  private Future<Void> collectHeap(LongConsumer took) {
    Promise<Void> collected = Promise.promise();
    aggregator.submit(
        ignored -> {
          long start = System.nanoTime();
          System.gc();
          took.accept(System.nanoTime() - start);
          collected.complete();
        });
    return collected.future().compose(ignored -> node.loops.onEach(ActorLoop::releaseFound));
  }
}
