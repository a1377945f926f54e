package io.drl.vertx.impl.remote;

import io.drl.vertx.DrlOptions;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.LossCause;
import io.drl.vertx.codecs.MalformedFrameException;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.WireFormat;
import io.drl.vertx.impl.cluster.Effects;
import io.drl.vertx.impl.cluster.Member;
import io.drl.vertx.impl.cluster.Settings;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.host.Lane;
import io.drl.vertx.impl.runtime.Node;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.eventbus.Message;
import io.vertx.core.spi.cluster.ClusterManager;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Feeds a {@link Member} with frames, envelopes, the cluster manager's list and the time, and
 * carries out its effects. Owned by the link thread, which other threads reach through the queue.
 */
final class Driver implements Effects {
  final Lane lane;
  final LinkQueue queue;
  final Member member;
  final Roster roster;
  final NameDirectory names;
  final Losses losses;
  final Meters meters = new Meters();

  /** The nodes whose links are full. For any thread. */
  volatile NodeSet full = NodeSet.EMPTY;

  private final Node node;
  private final ClusterManager manager;
  private final String nodeId;
  private final long heartbeatInterval;
  private final Endpoint endpoint;
  private final Watches watches = new Watches();
  private final Promise<Void> left = Promise.promise();
  private final long origin = System.nanoTime();
  private NodeSet joined = NodeSet.EMPTY;
  private java.util.concurrent.@Nullable Future<?> tick;
  private long tickAt = Long.MAX_VALUE;

  Driver(Node node, Host host, ClusterManager manager, DrlOptions options) {
    this.node = node;
    this.manager = manager;
    nodeId = manager.getNodeId();
    // A year is as good as for ever, and keeps sums of times from overflowing.
    heartbeatInterval = Math.min(options.getHeartbeatInterval(), 365L * 24 * 3_600_000);
    endpoint = Endpoint.of(host);
    lane = endpoint.lane;
    queue = new LinkQueue(lane, this::handle);
    losses = new Losses(node::report);
    roster = new Roster(node.id(), node.name(), lane);
    Settings settings =
        new Settings(
            heartbeatInterval,
            options.getNodeLossGrace(),
            options.isNodeLossRecovery(),
            options.getLinkBufferSize());
    member = new Member(node.id(), nodeId, node.name(), settings, this, 0);
    names = new NameDirectory(host.vertx(), node.id(), nodeId, member, roster, this::readNodeIds);
  }

  // ---- Inputs

  void open() {
    endpoint
        .listen(nodeId, this::receive)
        .onSuccess(listening -> queue.run(this::poll))
        .onFailure(
            failure ->
                Cluster.LOG.log(
                    Level.ERROR,
                    "This node cannot listen on the clustered event bus, and stays alone. Close the"
                        + " actor system and open a new one once the cluster manager works.",
                    failure));
  }

  void watch(Address actor, Consumer<StopCause> watcher) {
    if (left.future().isComplete()) {
      watcher.accept(StopCause.UNKNOWN);
    } else if (watches.add(actor, watcher)) {
      // The answer stops at deliver(), so only the node of the watcher's address matters.
      member.send(new Envelope.Watch(actor, new Address(node.id(), 1)));
    }
  }

  Future<Void> leave() {
    roster.close();
    member.leave(now());
    return left.future();
  }

  private void handle(List<Object> batch) {
    for (int i = 0; i < batch.size(); i++) {
      try {
        Object item = batch.get(i);
        if (item instanceof Runnable task) {
          task.run();
        } else {
          member.send((Envelope) item);
        }
      } catch (RuntimeException e) {
        Cluster.LOG.log(Level.ERROR, "The link thread failed on " + batch.get(i), e);
      }
    }
    member.flush(now());
    roster.wake();
    meters.copy(member.traffic(), joined.stream().map(member::buffered).sum());
    scheduleTick();
  }

  private void receive(Message<Frame> message) {
    Frame frame;
    try {
      frame = message.body();
    } catch (MalformedFrameException | ClassCastException e) {
      long count = meters.malformed();
      if (Long.bitCount(count) == 1) {
        Cluster.LOG.log(Level.WARNING, "Dropped a frame (" + count + " so far). " + e.getMessage());
      }
      return;
    }
    queue.run(() -> member.receive(frame, now()));
  }

  /** Polls, because the manager has room for one listener only and Vert.x's HA needs it. */
  private void poll() {
    if (!left.future().isComplete()) {
      readNodeIds()
          .onSuccess(
              nodeIds ->
                  queue.run(
                      () -> {
                        member.listed(nodeIds, now());
                        roster.listed(nodeIds.size());
                        endpoint.retain(nodeIds);
                      }))
          .onFailure(failure -> Cluster.LOG.log(Level.DEBUG, "Cannot list the nodes", failure))
          .onComplete(ignored -> lane.schedule(heartbeatInterval, this::poll));
    }
  }

  /** On a worker, since some cluster managers ask a server. */
  private Future<List<String>> readNodeIds() {
    return lane.context().executeBlocking(manager::getNodes, false);
  }

  private void scheduleTick() {
    long next = member.nextTick();
    if (next < tickAt) {
      if (tick != null) {
        tick.cancel(false);
      }
      tickAt = next;
      tick =
          lane.schedule(
              Math.max(1, next - now()),
              () -> {
                tickAt = Long.MAX_VALUE;
                handle(List.of());
              });
    }
  }

  private long now() {
    return (System.nanoTime() - origin) / 1_000_000;
  }

  // ---- Effects

  @Override
  public void transmit(String to, Frame frame) {
    byte[] bytes = WireFormat.encode(frame);
    if (endpoint.send(to, bytes)) {
      meters.sent(bytes.length);
    }
  }

  @Override
  public void deliver(Envelope envelope) {
    if (envelope instanceof Envelope.Stopped stopped) {
      watches.stopped(stopped);
    } else {
      node.post(envelope);
    }
  }

  @Override
  public void gossip(long from, Gossip gossip) {
    node.withAggregator(aggregator -> aggregator.receive(from, gossip));
  }

  @Override
  public void adopt(NodeSet fenced) {
    losses.addAll(fenced);
    node.withAggregator(aggregator -> aggregator.fenced(fenced));
    // Through the queue, and so behind the Adopts.
    node.adopt(fenced).onSuccess(sent -> queue.run(() -> member.adopted(fenced)));
  }

  @Override
  public void purge(NodeSet fenced) {
    node.purge(fenced);
  }

  @Override
  public void reachable(NodeSet peers) {
    roster.reachable(peers);
    node.withAggregator(aggregator -> aggregator.reachable(peers));
  }

  @Override
  public void congested(long peer, boolean isFull) {
    full = isFull ? full.union(NodeSet.of(peer)) : full.minus(NodeSet.of(peer));
  }

  @Override
  public void joined(long peer, String name) {
    joined = joined.union(NodeSet.of(peer));
    roster.joined(peer, name);
  }

  @Override
  public void lost(long peer, String name, LossCause cause) {
    joined = joined.minus(NodeSet.of(peer));
    roster.lost(peer);
    congested(peer, false);
    losses.add(peer, name, cause);
    node.failAsksTo(peer, losses.failure(peer));
    watches.endAll(host -> host == peer, StopCause.NODE_LOST);
    if (cause != LossCause.CLOSED) {
      queue.run(names::repair);
    }
  }

  @Override
  public void fenced() {
    roster.close();
    losses.fenced(node.name());
  }

  @Override
  public void dropped(Envelope.App message, boolean transmitted) {
    String reason = whyDropped(message.target().node());
    node.undeliverable(
        message, transmitted ? reason + " The message may have arrived." : reason, !transmitted);
  }

  private String whyDropped(long peer) {
    if (member.isLost(peer)) {
      return losses.describe(peer);
    } else if (member.isGone()) {
      return "The actor system is closed.";
    }
    return "Node %x is unknown: no member of the cluster named it within the nodeLossGrace."
        .formatted(peer);
  }

  @Override
  public void ready() {
    roster.ready();
  }

  @Override
  public void left() {
    watches.endAll(host -> true, StopCause.UNKNOWN);
    left.tryComplete();
  }
}
