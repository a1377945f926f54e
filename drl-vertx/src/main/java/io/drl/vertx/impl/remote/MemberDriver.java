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
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.codecs.TrialMessage;
import io.drl.vertx.codecs.WireFormat;
import io.drl.vertx.impl.actor.DeadLetters;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.cluster.ClusterMember;
import io.drl.vertx.impl.cluster.Effects;
import io.drl.vertx.impl.cluster.Settings;
import io.drl.vertx.impl.collector.AggregatorVerticle;
import io.drl.vertx.impl.collector.TrialDriver;
import io.drl.vertx.impl.directory.ClaimStore;
import io.drl.vertx.impl.directory.MemberDirectory;
import io.drl.vertx.impl.directory.NameDirectory;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.host.LoopExecutor;
import io.drl.vertx.impl.life.RemoteWatches;
import io.drl.vertx.impl.monitoring.Log;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.eventbus.Message;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Feeds a {@link ClusterMember} with frames, envelopes, the cluster manager's list and the time,
 * and carries out its effects. Owned by the link thread, which other threads reach through the
 * queue.
 */
final class MemberDriver implements Effects {
  final LoopExecutor executor;
  final LinkQueue queue;
  final ClusterMember member;
  final MemberDirectory members;
  final NameDirectory names;
  final Losses losses;
  final CreditLedger ledger;
  final CreditReturns returns;
  final LinkCounters counters = new LinkCounters();

  /** The nodes whose links are full. For any thread. */
  volatile NodeSet full = NodeSet.EMPTY;

  /** The wire format that is agreed with each member. For any thread. */
  final Map<Long, Integer> formats = new ConcurrentHashMap<>();

  private final Node node;
  private final AggregatorVerticle aggregator;
  private final TrialDriver trials;
  private final ClaimStore store;
  private final String nodeId;
  private final long heartbeatInterval;
  private final Endpoint endpoint;
  final RemoteWatches watches = new RemoteWatches(Contexts::guarded);
  private final Promise<Void> left = Promise.promise();
  private final long origin = System.nanoTime();
  private NodeSet joined = NodeSet.EMPTY;
  private java.util.concurrent.@Nullable Future<?> tick;
  private long tickAt = Long.MAX_VALUE;

  MemberDriver(Node node, AggregatorVerticle aggregator, TrialDriver trials) {
    this.trials = trials;
    this.node = node;
    this.aggregator = aggregator;
    Host host = node.host;
    DrlOptions options = node.options;
    nodeId = host.clusterManager().getNodeId();
    // A year is as good as for ever, and keeps sums of times from overflowing.
    heartbeatInterval = Math.min(options.getHeartbeatInterval(), 365L * 24 * 3_600_000);
    endpoint = Endpoint.of(host);
    executor = endpoint.executor;
    queue = new LinkQueue(executor, this::handle);
    losses = new Losses(node.monitor::nodeLost);
    members = new MemberDirectory(node.id, node.name(), executor);
    Settings settings =
        new Settings(
            heartbeatInterval,
            options.getNodeLossGrace(),
            options.isNodeLossRecovery(),
            options.getLinkBufferSize());
    member = new ClusterMember(node.id, nodeId, node.name(), settings, this, 0);
    ledger = new CreditLedger(options.getLinkBufferSize());
    returns = new CreditReturns(queue, executor, member);
    store = new ManagerStore(host);
    names = new NameDirectory(store, executor, node.id, nodeId, member, members);
  }

  // ---- Inputs

  void open() {
    endpoint
        .listen(nodeId, this::receive, id -> queue.run(() -> member.vacant(id)))
        .onSuccess(listening -> queue.run(this::poll))
        .onFailure(
            failure ->
                Log.LOG.log(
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
      member.send(new Envelope.Watch(actor, new Address(node.id, 1)));
    }
  }

  void declareLost(String name) {
    NodeSet meant = member.meantBy(name, now());
    if (meant.isEmpty() && !name.equals(node.name())) {
      throw members.unknown(name);
    }
    (meant.isEmpty() ? NodeSet.of(node.id) : meant).stream().forEach(member::declareLost);
  }

  Future<Void> leave() {
    members.close();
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
        Log.LOG.log(Level.ERROR, "The link thread failed on " + batch.get(i), e);
      }
    }
    member.flush(now());
    node.loops.wakeAll();
    members.wake();
    counters.copy(member.traffic(), joined.stream().map(member::buffered).sum());
    scheduleTick();
  }

  private void receive(Message<Frame> message) {
    Frame frame;
    try {
      frame = message.body();
    } catch (MalformedFrameException | ClassCastException e) {
      long count = counters.malformed();
      if (Long.bitCount(count) == 1) {
        Log.LOG.log(Level.WARNING, "Dropped a frame (" + count + " so far). " + e.getMessage());
      }
      return;
    }
    queue.run(() -> member.receive(frame, now()));
  }

  /** Polls, because the manager has room for one listener only and Vert.x's HA needs it. */
  private void poll() {
    if (!left.future().isComplete()) {
      store
          .nodeIds()
          .onSuccess(
              nodeIds ->
                  queue.run(
                      () -> {
                        member.listed(nodeIds, now());
                        members.listed(nodeIds.size());
                        names.listed(nodeIds);
                        endpoint.retain(nodeIds);
                      }))
          .onFailure(failure -> Log.LOG.log(Level.DEBUG, "Cannot list the nodes", failure))
          .onComplete(ignored -> executor.schedule(heartbeatInterval, this::poll));
    }
  }

  private void scheduleTick() {
    long next = member.nextTick();
    if (next < tickAt) {
      if (tick != null) {
        tick.cancel(false);
      }
      tickAt = next;
      tick =
          executor.schedule(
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
      counters.sent(bytes.length);
    }
  }

  @Override
  public void deliver(Envelope envelope) {
    if (envelope instanceof Envelope.Stopped stopped) {
      watches.stopped(stopped);
    } else if (envelope.target().node() == node.id) {
      node.loops.of(envelope.target()).acceptWithoutWaking(envelope);
    } else {
      node.post(envelope);
    }
  }

  @Override
  public void gossip(long from, Gossip gossip) {
    aggregator.submit(detector -> detector.receive(from, gossip));
  }

  @Override
  public void trial(long from, TrialMessage message) {
    trials.submit(own -> own.receive(from, message));
  }

  @Override
  public void shards(long from, ShardMessage message) {
    node.sharding.receive(from, message);
  }

  @Override
  public void adopt(NodeSet fenced) {
    losses.addAll(fenced);
    aggregator.submit(detector -> detector.fenced(fenced));
    trials.submit(own -> own.peers.fenced(fenced));
    // Through the queues, and so behind the Adopts and the decisions that this node passes on.
    node.loops
        .forEachOwner(owner -> owner.perform(() -> owner.facts.sendAdopts(fenced)))
        .onSuccess(sent -> trials.submit(own -> queue.run(() -> member.adopted(fenced))));
  }

  @Override
  public void purge(NodeSet fenced) {
    trials.submit(own -> own.purge(fenced));
    // The Adopts of local owners may still be in another loop's queue.
    node.loops.barrier().compose(adopted -> node.loops.onEach(loop -> loop.purge(fenced)));
  }

  @Override
  public void reachable(NodeSet peers) {
    members.reachable(peers);
    aggregator.submit(detector -> detector.reachable(peers));
    trials.submit(own -> own.peers.reachable(peers));
    node.sharding.reachable(peers);
  }

  @Override
  public void congested(long peer, boolean isFull) {
    full = isFull ? full.union(NodeSet.of(peer)) : full.minus(NodeSet.of(peer));
  }

  @Override
  public void joined(long peer, String name) {
    joined = joined.union(NodeSet.of(peer));
    members.joined(peer, name);
    int format = member.formatOf(peer);
    trials.submit(own -> own.peers.joined(peer, format));
    formats.put(peer, format);
    node.sharding.joined(peer, format);
  }

  @Override
  public void lost(long peer, String name, LossCause cause) {
    joined = joined.minus(NodeSet.of(peer));
    formats.remove(peer);
    members.lost(peer);
    node.sharding.lost(peer);
    congested(peer, false);
    losses.add(peer, name, cause);
    ledger.forget(peer);
    // A node that has closed may have passed a request on. If not, the purge ends that ask.
    if (cause != LossCause.CLOSED) {
      Throwable failure = losses.failure(peer);
      node.loops.forEachOwner(owner -> owner.failAsks(host -> host == peer, failure));
    }
    watches.endAll(host -> host == peer, StopCause.NODE_LOST);
    if (cause != LossCause.CLOSED) {
      queue.run(names::membersChanged);
    }
  }

  @Override
  public void fenced() {
    members.close();
    names.fenced();
    node.sharding.putOut();
    losses.fenced(node.name());
  }

  @Override
  public void dropped(Envelope.App message, boolean transmitted) {
    ledger.credit(message.target(), ClusterMember.weigh(message));
    String reason = whyDropped(message.target().node());
    DeadLetters.report(
        node,
        message,
        transmitted ? reason + " The message may have arrived." : reason,
        !transmitted);
  }

  @Override
  public void refused(Envelope.App message) {
    DeadLetters.report(
        node,
        message,
        "It was waiting for a third node, which it refers to, when the link to its sender ended.",
        false);
  }

  @Override
  public void credited(Address target, long bytes) {
    ledger.credit(target, bytes);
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
    members.ready();
  }

  @Override
  public void left() {
    watches.endAll(host -> true, StopCause.UNKNOWN);
    left.tryComplete();
  }
}
