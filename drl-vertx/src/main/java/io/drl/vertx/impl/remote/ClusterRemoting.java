package io.drl.vertx.impl.remote;

import io.drl.vertx.DrlOptions;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.cluster.ClusterMember;
import io.drl.vertx.impl.collector.AggregatorVerticle;
import io.drl.vertx.impl.monitoring.ClusterTotals;
import io.drl.vertx.impl.stream.ActorWriteStream;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The rest of the cluster for a clustered Vert.x instance. Thread-safe: it queues for a driver. */
public final class ClusterRemoting implements ClusterAccess {

  private final long linkBufferSize;
  private final long askTimeout;
  private final MemberDriver driver;
  private final LinkQueue queue;

  public ClusterRemoting(Node node, AggregatorVerticle aggregator) {
    DrlOptions options = node.options;
    linkBufferSize = options.getLinkBufferSize();
    askTimeout = options.getAskTimeout();
    driver = new MemberDriver(node, aggregator);
    queue = driver.queue;
  }

  @Override
  public void open() {
    queue.run(driver::open);
  }

  @Override
  public void requireRoom(Address target, boolean answer) {
    if (!hasRoom(target, answer)) {
      throw new IllegalStateException(
          ("The link to the node of %s is full: up to %d bytes of messages wait to be handled there, so that"
                  + " actor or its node is slow, or cannot be reached. Send again later, or raise the option linkBufferSize.")
              .formatted(target, linkBufferSize));
    }
  }

  @Override
  public boolean hasRoom(Address target, boolean answer) {
    return !driver.full.contains(target.node()) && driver.ledger.hasRoom(target, answer);
  }

  @Override
  public void handled(Envelope.App message) {
    driver.returns.add(
        message.via().owner().node(), message.target(), ClusterMember.weigh(message));
  }

  @Override
  public void returnCredit() {
    driver.returns.sendNow();
  }

  @Override
  public boolean isBusy(Address target) {
    return driver.ledger.charged(target)
        >= Math.min(linkBufferSize / 4, ActorWriteStream.MOST_BYTES);
  }

  @Override
  public void send(Envelope envelope) {
    if (envelope instanceof Envelope.App app) {
      driver.ledger.charge(app.target(), ClusterMember.weigh(app));
    }
    queue.send(envelope);
  }

  @Override
  public void gossip(long node, Gossip message) {
    driver.counters.sent(message);
    queue.run(() -> driver.member.gossip(node, message));
  }

  @Override
  public void watch(Address actor, Consumer<StopCause> watcher) {
    queue.run(() -> driver.watch(actor, watcher));
  }

  @Override
  public void unwatch(Address actor, Consumer<StopCause> watcher) {
    queue.run(() -> driver.watches.remove(actor, watcher));
  }

  @Override
  public boolean isOnFormatOne(long node) {
    return driver.onFormatOne.contains(node);
  }

  @Override
  public @Nullable Throwable lossOf(long node) {
    return driver.losses.failureOf(node);
  }

  @Override
  public Future<Long> claim(String name) {
    return queue.call(() -> driver.names.claim(name));
  }

  @Override
  public Future<List<Long>> unsettledPeers() {
    return queue.call(driver.names::unsettledPeers);
  }

  @Override
  public void whenNamesAreDoubted(Consumer<Set<String>> check) {
    queue.run(() -> driver.names.whenDoubted(check));
  }

  @Override
  public boolean hasClosed(long node) {
    return driver.losses.hasClosed(node);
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
    return queue.call(() -> driver.members.whenReady().map(ready -> driver.members.names()));
  }

  @Override
  public Future<List<Long>> usableNodes() {
    return queue.call(() -> driver.members.whenReady().map(ready -> driver.members.usable()));
  }

  @Override
  public Future<Long> findNode(String name) {
    return queue.call(() -> driver.members.find(name));
  }

  @Override
  public Future<Void> declareLost(String name) {
    return queue.call(
        () -> {
          driver.declareLost(name);
          return Future.succeededFuture();
        });
  }

  @Override
  public ClusterTotals totals() {
    return driver.counters.totals(driver.losses.reported());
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
        driver.executor.schedule(
            askTimeout,
            () -> answer.tryFail(new TimeoutException(late.formatted(askTimeout, name))));
    holder
        .onComplete(ended -> timer.cancel(false))
        .onComplete(answer::tryComplete, answer::tryFail);
    return answer.future();
  }
}
