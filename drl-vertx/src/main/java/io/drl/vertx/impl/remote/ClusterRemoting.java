package io.drl.vertx.impl.remote;

import io.drl.vertx.DrlOptions;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.codecs.TrialMessage;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.boundary.Remoting;
import io.drl.vertx.impl.cluster.ClusterMember;
import io.drl.vertx.impl.cluster.Membership;
import io.drl.vertx.impl.collector.AggregatorVerticle;
import io.drl.vertx.impl.collector.TrialDriver;
import io.drl.vertx.impl.directory.Directory;
import io.drl.vertx.impl.monitoring.ClusterTotals;
import io.drl.vertx.impl.stream.ActorWriteStream;
import io.vertx.core.Future;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The rest of the cluster for a clustered Vert.x instance. Thread-safe: it queues for a driver. */
public final class ClusterRemoting implements Remoting, Members {

  private final long linkBufferSize;
  public final Directory directory;
  private final MemberDriver driver;
  private final LinkQueue queue;

  public ClusterRemoting(Node node, AggregatorVerticle aggregator, TrialDriver trials) {
    DrlOptions options = node.options;
    linkBufferSize = options.getLinkBufferSize();

    driver = new MemberDriver(node, aggregator, trials);
    queue = driver.queue;
    directory = new QueuedDirectory(driver, options.getAskTimeout());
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
  public void trial(long node, TrialMessage message) {
    queue.run(() -> driver.member.trial(node, message));
  }

  @Override
  public void shards(long node, ShardMessage message) {
    queue.run(() -> driver.member.shards(node, message));
  }

  @Override
  public Membership membership() {
    return driver.member.membership(true);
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
  public int formatOf(long node) {
    return driver.formats.getOrDefault(node, 0);
  }

  @Override
  public @Nullable Throwable lossOf(long node) {
    return driver.losses.failureOf(node);
  }

  @Override
  public boolean hasClosed(long node) {
    return driver.losses.hasClosed(node);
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
}
