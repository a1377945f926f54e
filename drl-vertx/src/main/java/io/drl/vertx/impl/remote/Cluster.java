package io.drl.vertx.impl.remote;

import io.drl.vertx.DrlOptions;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.runtime.Node;
import io.drl.vertx.impl.runtime.Remote;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The rest of the cluster for a clustered Vert.x instance. Thread-safe: it queues for a driver. */
public final class Cluster implements Remote {
  static final System.Logger LOG = System.getLogger("io.drl.vertx");

  private final long linkBufferSize;
  private final long askTimeout;
  private final Driver driver;
  private final LinkQueue queue;

  public Cluster(Node node, Host host, DrlOptions options) {
    linkBufferSize = options.getLinkBufferSize();
    askTimeout = options.getAskTimeout();
    driver = new Driver(node, host, host.clusterManager(), options);
    queue = driver.queue;
  }

  @Override
  public void open() {
    queue.run(driver::open);
  }

  @Override
  public void requireRoom(Address target) {
    if (driver.full.contains(target.node()) || queue.holdsMoreThan(linkBufferSize, target.node())) {
      throw new IllegalStateException(
          ("The link to the node of %s is full: %d bytes wait for it, so it is slow or cannot be"
                  + " reached. Send again later, or raise the option linkBufferSize.")
              .formatted(target, linkBufferSize));
    }
  }

  @Override
  public void send(Envelope envelope) {
    queue.send(envelope);
  }

  @Override
  public void gossip(long node, Gossip message) {
    driver.meters.sent(message);
    queue.run(() -> driver.member.gossip(node, message));
  }

  @Override
  public void watch(Address actor, Consumer<StopCause> watcher) {
    queue.run(() -> driver.watch(actor, watcher));
  }

  @Override
  public @Nullable Throwable lossOf(long node) {
    return driver.losses.failureOf(node);
  }

  @Override
  public Future<Boolean> claim(String name) {
    return queue.call(() -> driver.names.claim(name));
  }

  @Override
  public Future<Void> unclaim(String name) {
    return queue.call(() -> driver.names.unclaim(name));
  }

  @Override
  public Future<Long> locate(String name) {
    return queue.call(() -> inTime(driver.names.locate(name), name));
  }

  @Override
  public Future<List<String>> nodeNames() {
    return queue.call(() -> driver.roster.whenReady().map(ready -> driver.roster.names()));
  }

  @Override
  public Future<List<Long>> usableNodes() {
    return queue.call(() -> driver.roster.whenReady().map(ready -> driver.roster.usable()));
  }

  @Override
  public Future<Long> findNode(String name) {
    return queue.call(() -> driver.roster.find(name));
  }

  @Override
  public Future<Void> declareLost(String name) {
    return queue.call(
        () -> {
          driver.member.declareLost(driver.roster.suspect(name));
          return Future.succeededFuture();
        });
  }

  @Override
  public void addStatistics(JsonObject numbers) {
    driver.meters.addTo(numbers.put("nodesLost", driver.losses.reported()));
  }

  @Override
  public Future<Void> close() {
    return queue.call(driver::leave);
  }

  /** A cluster manager can wait for a dead member for minutes. */
  private Future<Long> inTime(Future<Long> holder, String name) {
    if (holder.isComplete() || askTimeout == 0) {
      return holder;
    }
    Promise<Long> answer = Promise.promise();
    String late = "The cluster manager did not say within %d ms which node has the name '%s'.";
    var timer =
        driver.lane.schedule(
            askTimeout,
            () -> answer.tryFail(new TimeoutException(late.formatted(askTimeout, name))));
    holder
        .onComplete(ended -> timer.cancel(false))
        .onComplete(answer::tryComplete, answer::tryFail);
    return answer.future();
  }
}
