package io.drl.vertx.impl.collector;

import io.drl.vertx.Algorithm;
import io.drl.vertx.Topology;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.boundary.SnapshotSink;
import io.drl.vertx.impl.detection.Aggregator;
import io.drl.vertx.impl.detection.Aggregator.Verdict;
import io.drl.vertx.impl.host.DedicatedWorker;
import io.drl.vertx.impl.loop.BatchInbox;
import io.drl.vertx.impl.monitoring.FlightRecording;
import io.drl.vertx.impl.monitoring.Log;
import io.vertx.core.Context;
import io.vertx.core.Deployable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Runs detection on a thread of its own: snapshots in, verdicts and gossip out. Its methods may be
 * called on any thread.
 */
public final class AggregatorVerticle implements Deployable, SnapshotSink {
  /** How Vert.x lists the deployment. Operators may match it, so it stays if the class moves. */
  private static final String IDENTIFIER = "java:io.drl.vertx.impl.runtime.AggregatorVerticle";

  /** With this many snapshots unread, the loops pause. */
  private static final int MOST_UNREAD = 16_384;

  /** The least time between two rounds of gossip, so that a busy node sends few, large changes. */
  private static final long GOSSIP_PAUSE_MILLIS = 10;

  private final Node node;
  private final DedicatedWorker deployment;
  private final Aggregator aggregator;
  private final BatchInbox<Input> inbox;
  private final Supplier<Future<Void>> closeSystem;
  private final AtomicInteger unread = new AtomicInteger();
  private volatile boolean behind;
  private volatile long work;
  private boolean gossipPaused;

  /** Completes when the loops have acted on every verdict so far. */
  private Future<?> verdictsServed = Future.succeededFuture();

  private sealed interface Input {}

  private record Put(Snapshot snapshot) implements Input {}

  private record Withdraw(Address actor) implements Input {}

  private record Task(Consumer<Aggregator> action) implements Input {}

  /**
   * Prepares the aggregator.
   *
   * @param gossip sends a message to the aggregator of another node
   */
  public AggregatorVerticle(
      Node node, BiConsumer<Long, Gossip> gossip, Supplier<Future<Void>> closeSystem) {
    this.node = node;
    this.closeSystem = closeSystem;
    deployment = node.host.dedicatedWorker("drl-aggregator", IDENTIFIER, this);
    aggregator =
        new Aggregator(
            node.id,
            node.options.getAlgorithm() == Algorithm.HEURISTIC,
            node.options.getTopology() == Topology.PARENT,
            gossip::accept);
    inbox =
        new BatchInbox<>(node.host, node.id, "aggregator", deployment.context(), this::received);
  }

  public void open() {
    deployment.open();
    // The pool's name is a tag of Vert.x's metrics, so only the thread has the incarnation in it.
    submit(
        ignored ->
            Thread.currentThread().setName("drl-aggregator-" + Long.toHexString(node.id) + "-0"));
  }

  public Future<Void> close() {
    return inbox.close().eventually(deployment::close);
  }

  @Override
  public Future<?> deploy(Context context) {
    return Future.succeededFuture();
  }

  /** Nothing can be collected without this verticle, so undeploying it closes the system. */
  @Override
  public Future<?> undeploy(Context context) {
    return node.state.isClosing() ? Future.succeededFuture() : closeSystem.get();
  }

  @Override
  public void put(Snapshot snapshot) {
    if (unread.incrementAndGet() > MOST_UNREAD) {
      behind = true;
    }
    inbox.add(new Put(snapshot));
  }

  @Override
  public void withdraw(Address actor) {
    inbox.add(new Withdraw(actor));
  }

  /** Runs a task on the aggregator's thread, in order; detection and gossip follow it. */
  public void submit(Consumer<Aggregator> task) {
    inbox.add(new Task(task));
  }

  @Override
  public boolean isBehind() {
    return behind && !node.state.isStopping();
  }

  public long work() {
    return work;
  }

  /** Asks every loop for its pending snapshots, and completes when the verdicts are served. */
  Future<Void> requestSnapshots() {
    Promise<Void> done = Promise.promise();
    node.loops
        .onEach(loop -> loop.snapshots.takeAll())
        .onComplete(
            taken ->
                submit(
                    ignored -> {
                      detect();
                      verdictsServed.onComplete(served -> done.complete());
                    }));
    return done.future();
  }

  private void received(List<Input> batch) {
    int snapshots = 0;
    try {
      for (Input item : batch) {
        if (item instanceof Put put) {
          snapshots++;
          aggregator.put(put.snapshot());
        } else if (item instanceof Withdraw withdraw) {
          aggregator.withdraw(withdraw.actor());
        } else if (item instanceof Task task) {
          runTask(task);
        }
      }
      detect();
      gossip();
    } finally {
      behind = unread.addAndGet(-snapshots) > MOST_UNREAD;
    }
  }

  /** A task that fails, as on gossip that makes no sense, must not cost the batch's snapshots. */
  private void runTask(Task task) {
    try {
      task.action().accept(aggregator);
    } catch (RuntimeException e) {
      Log.LOG.log(System.Logger.Level.ERROR, "The aggregator failed on a task", e);
    }
  }

  private void detect() {
    Object round = FlightRecording.detecting();
    List<Verdict> verdicts = aggregator.detect();
    FlightRecording.detected(round, aggregator.work() - work, verdicts.size());
    work = aggregator.work();
    if (!verdicts.isEmpty()) {
      Future<?> served = Verdicts.serve(node, verdicts);
      verdictsServed =
          verdictsServed.isComplete() ? served : Future.join(verdictsServed, served).mapEmpty();
    }
  }

  private void gossip() {
    if (!gossipPaused && aggregator.hasGossip() && !node.state.isStopping()) {
      aggregator.gossip();
      gossipPaused = true;
      node.loops
          .get(0)
          .executor
          .schedule(GOSSIP_PAUSE_MILLIS, () -> submit(ignored -> gossipPaused = false));
    }
  }
}
