package io.drl.vertx.impl.actor;

import io.drl.vertx.Placement;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.loop.Placer;
import io.drl.vertx.impl.monitoring.Backlog;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** The loops of one node, and jobs that run on them all. Thread-safe. */
public final class ActorLoops {
  private final Addresses addresses;
  private final ActorLoop[] loops;

  /** Places the children of code that is on no event loop. Guarded by itself. */
  private final Placer offLoopPlacer;

  ActorLoops(Node node) {
    addresses = node.addresses;
    loops = new ActorLoop[node.host.executors().size()];
    offLoopPlacer = new Placer(loops);
    Arrays.setAll(loops, index -> new ActorLoop(node, index, loops));
  }

  public ActorLoop get(int index) {
    return loops[index];
  }

  /** The loop of a local address. */
  public ActorLoop of(Address local) {
    return loops[addresses.loopOf(local)];
  }

  /** Chooses the loop for a child of an owner on the given one. */
  ActorLoop place(ActorLoop own, Placement placement) {
    if (own.executor.inThread()) {
      return loops[own.placer.place(placement, own.index, own.now())];
    }
    synchronized (offLoopPlacer) {
      return loops[offLoopPlacer.place(placement, own.index, System.nanoTime() / 1_000_000)];
    }
  }

  /** Follows any number of calls of {@link ActorLoop#acceptWithoutWaking}. */
  public void wakeAll() {
    for (ActorLoop loop : loops) {
      loop.wake();
    }
  }

  /** An estimate of how much work waits. */
  public long backlog() {
    return Arrays.stream(loops).mapToLong(ActorLoop::backlog).sum();
  }

  /**
   * The actors with the most messages waiting. It passes the loops' queues, which it is to show.
   */
  public Future<List<Backlog>> longestBacklogs(int limit) {
    List<Future<List<Backlog>>> parts = new ArrayList<>();
    for (ActorLoop loop : loops) {
      Promise<List<Backlog>> part = Promise.promise();
      loop.executor.execute(() -> part.complete(loop.backlogs(cell -> true)));
      parts.add(part.future());
    }
    return Future.all(parts)
        .map(
            all ->
                parts.stream()
                    .flatMap(part -> part.result().stream())
                    .sorted(Comparator.comparingLong(Backlog::waiting).reversed())
                    .limit(limit)
                    .toList());
  }

  /** Runs an action for each actor and each outside owner, on its loop, a slice at a time. */
  public Future<Void> forEachOwner(Consumer<RefobOwner> action) {
    return onEach(loop -> loop.forEachOwner(action));
  }

  /** Has each loop begin to release what the JVM has found, before it handles another message. */
  public void releaseFoundFirst() {
    for (ActorLoop loop : loops) {
      loop.handOver(() -> loop.enqueueFirst(loop::releaseFoundNow));
    }
  }

  /** Completes when each loop has handled all that was posted to it before. */
  public Future<Void> barrier() {
    return onEach(loop -> Future.succeededFuture());
  }

  /** Starts a job on each loop, behind all that was posted so far, and waits for them all. */
  public Future<Void> onEach(Function<ActorLoop, Future<Void>> job) {
    List<Future<Void>> jobs = new ArrayList<>();
    for (ActorLoop loop : loops) {
      Promise<Void> done = Promise.promise();
      Runnable start =
          () -> Future.succeededFuture().compose(ignored -> job.apply(loop)).onComplete(done);
      // Workers hand their sends to the event loop itself, and other loops theirs to its inbox.
      loop.executor.execute(() -> loop.submit(start));
      jobs.add(done.future());
    }
    return Future.join(jobs).mapEmpty();
  }
}
