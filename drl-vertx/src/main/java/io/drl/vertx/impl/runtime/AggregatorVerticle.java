package io.drl.vertx.impl.runtime;

import io.drl.vertx.Algorithm;
import io.drl.vertx.Topology;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.detection.Aggregator;
import io.drl.vertx.impl.detection.Aggregator.Verdict;
import io.drl.vertx.impl.flight.Flight;
import io.drl.vertx.impl.host.SoloWorker;
import io.vertx.core.Context;
import io.vertx.core.Deployable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Runs detection on a thread of its own: snapshots in, verdicts and gossip out. Its methods may be
 * called on any thread.
 */
final class AggregatorVerticle implements Deployable {
  /** With this many snapshots unread, the loops pause. */
  private static final int MOST_UNREAD = 16_384;

  /** The least time between two rounds of gossip, so that a busy node sends few, large changes. */
  private static final long GOSSIP_PAUSE_MILLIS = 10;

  private final Node node;
  private final SoloWorker deployment;
  private final Aggregator aggregator;
  private final Inbox inbox;
  private final AtomicInteger unread = new AtomicInteger();
  private volatile boolean behind;
  private volatile long work;
  private boolean gossipPaused;

  /** Completes when the loops have acted on every verdict so far. */
  private Future<?> verdictsServed = Future.succeededFuture();

  AggregatorVerticle(Node node) {
    this.node = node;
    deployment = node.host.soloWorker("drl-aggregator-" + Long.toHexString(node.id), this);
    aggregator =
        new Aggregator(
            node.id,
            node.options.getAlgorithm() == Algorithm.HEURISTIC,
            node.options.getTopology() == Topology.PARENT,
            (peer, message) -> node.remote.gossip(peer, message));
    inbox = new Inbox(node, "aggregator", deployment.context(), this::received);
  }

  void open() {
    deployment.open();
  }

  Future<Void> close() {
    return inbox.close().eventually(deployment::close);
  }

  @Override
  public Future<?> deploy(Context context) {
    return Future.succeededFuture();
  }

  /** Nothing can be collected without this verticle, so undeploying it closes the system. */
  @Override
  public Future<?> undeploy(Context context) {
    return node.isClosing() ? Future.succeededFuture() : node.close();
  }

  void put(Snapshot snapshot) {
    if (unread.incrementAndGet() > MOST_UNREAD) {
      behind = true;
    }
    inbox.add(snapshot);
  }

  void withdraw(Address actor) {
    inbox.add(actor);
  }

  void submit(Consumer<Aggregator> task) {
    inbox.add((Runnable) () -> task.accept(aggregator));
  }

  boolean isBehind() {
    return behind && !node.isClosing();
  }

  long work() {
    return work;
  }

  /** Asks every loop for its pending snapshots, and completes when the verdicts are served. */
  Future<Void> requestSnapshots() {
    Promise<Void> done = Promise.promise();
    node.onEveryLoop(loop -> loop.snapshots.takeAll())
        .onComplete(
            taken ->
                submit(
                    ignored -> {
                      detect();
                      verdictsServed.onComplete(served -> done.complete());
                    }));
    return done.future();
  }

  private void received(List<Object> batch) {
    int snapshots = 0;
    try {
      for (Object item : batch) {
        if (item instanceof Snapshot snapshot) {
          snapshots++;
          aggregator.put(snapshot);
        } else if (item instanceof Address actor) {
          aggregator.withdraw(actor);
        } else {
          runTask((Runnable) item);
        }
      }
      detect();
      gossip();
    } finally {
      behind = unread.addAndGet(-snapshots) > MOST_UNREAD;
    }
  }

  /** A task that fails, as on gossip that makes no sense, must not cost the batch's snapshots. */
  private void runTask(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException e) {
      Node.LOG.log(System.Logger.Level.ERROR, "The aggregator failed on a task", e);
    }
  }

  private void detect() {
    Object round = Flight.detecting();
    List<Verdict> verdicts = aggregator.detect();
    Flight.detected(round, aggregator.work() - work, verdicts.size());
    work = aggregator.work();
    if (!verdicts.isEmpty()) {
      Future<?> served = Verdicts.serve(node, verdicts);
      verdictsServed =
          verdictsServed.isComplete() ? served : Future.join(verdictsServed, served).mapEmpty();
    }
  }

  private void gossip() {
    if (!gossipPaused && aggregator.hasGossip() && !node.isClosing()) {
      aggregator.gossip();
      gossipPaused = true;
      node.loops[0].lane.schedule(
          GOSSIP_PAUSE_MILLIS, () -> submit(ignored -> gossipPaused = false));
    }
  }
}
