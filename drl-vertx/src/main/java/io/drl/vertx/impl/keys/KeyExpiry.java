package io.drl.vertx.impl.keys;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.collector.AggregatorVerticle;
import io.drl.vertx.impl.detection.KeyTrial;
import io.drl.vertx.impl.host.LoopExecutor;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link KeyTrial} for the keys that have lingered. The first loop starts each, and its
 * steps follow each other through futures, so one thread at a time owns a trial.
 */
public final class KeyExpiry {
  private static final int BATCH = 1_024;

  /** A trial that meets more actors than this takes at most about a twentieth of the time. */
  private static final int SHALLOW = 16 * BATCH;

  private static final int DEEP_PAUSE_FACTOR = 20;

  /** So that a node that does not answer holds up no keys but those that depend on it. */
  private static final int MOST_RUNNING = 16;

  /** Asks another node for the snapshots of its idle actors. */
  public interface Peers {
    Future<List<Snapshot>> snapshots(long node, List<Address> actors);
  }

  private final Node node;
  private final KeyTable table;
  private final AggregatorVerticle aggregator;
  private final Peers peers;
  private volatile long deepAllowedAt = System.nanoTime();
  private java.util.concurrent.@Nullable Future<?> timer;
  private long timerDue;
  private int running;

  public KeyExpiry(Node node, KeyTable table, AggregatorVerticle aggregator, Peers peers) {
    this.node = node;
    this.table = table;
    this.aggregator = aggregator;
    this.peers = peers;
  }

  /** Makes sure of a look when the next key is due. On the first loop. */
  public void schedule() {
    long wait = table.untilDue();
    long due = System.nanoTime() / 1_000_000 + wait;
    if (wait < 0
        || running >= MOST_RUNNING
        || node.state.isStopping()
        || (timer != null && timerDue <= due + 1)) {
      return;
    }
    close();
    timerDue = due;
    timer = executor().schedule(Math.max(1, wait), this::look);
  }

  /** On the first loop. */
  public void close() {
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }

  /** Tries every key that has lingered, and says whether any was released. For any thread. */
  public Future<Boolean> tryAll() {
    List<Address> actors = table.takeLingered();
    return actors.isEmpty()
        ? Future.succeededFuture(false)
        : run(actors, true).map(released -> released > 0);
  }

  private void look() {
    timer = null;
    List<Address> actors = table.takeDue(BATCH);
    if (!actors.isEmpty()) {
      running++;
      run(actors, false)
          .onComplete(
              ended ->
                  executor()
                      .execute(
                          () -> {
                            running--;
                            schedule();
                          }));
    }
    schedule();
  }

  private Future<Integer> run(List<Address> actors, boolean whole) {
    KeyTrial trial = new KeyTrial(actors, table::lingered);
    long began = System.nanoTime();
    Promise<Void> gathered = Promise.promise();
    executor().execute(() -> gather(trial, whole || began - deepAllowedAt >= 0, gathered));
    Promise<Integer> released = Promise.promise();
    gathered
        .future()
        .onComplete(
            all ->
                aggregator.submit(
                    unused -> {
                      try {
                        released.complete(table.release(trial, trial.decide()));
                      } finally {
                        released.tryComplete(0);
                      }
                    }));
    return released.future();
  }

  private void gather(KeyTrial trial, boolean deep, Promise<Void> gathered) {
    List<Address> wanted = trial.takeWanted();
    if (wanted.isEmpty() || (!deep && trial.size() > SHALLOW) || node.state.isStopping()) {
      gathered.complete();
      return;
    }
    long began = System.nanoTime();
    List<Future<List<Snapshot>>> parts = new ArrayList<>();
    wanted.stream()
        .collect(Collectors.groupingBy(Address::node))
        .forEach(
            (host, own) ->
                parts.add(
                    host == node.id
                        ? FreshSnapshots.take(node, own)
                        : peers.snapshots(host, own).otherwise(List.of())));
    Future.join(parts)
        .onComplete(
            all ->
                aggregator.submit(
                    unused -> {
                      parts.stream()
                          .filter(Future::succeeded)
                          .forEach(part -> part.result().forEach(trial::add));
                      if (trial.size() > SHALLOW) {
                        long now = System.nanoTime();
                        deepAllowedAt =
                            now
                                + Math.max(0, deepAllowedAt - now)
                                + DEEP_PAUSE_FACTOR * (now - began);
                      }
                      executor().execute(() -> gather(trial, deep, gathered));
                    }));
  }

  private LoopExecutor executor() {
    return node.loops.get(0).executor;
  }
}
