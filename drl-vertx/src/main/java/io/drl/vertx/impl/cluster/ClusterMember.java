package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.LossCause;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.codecs.TrialMessage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One node's part in the cluster: its links, its view of the members, and its recovery from their
 * loss. Owned by one thread, which gives it the time, in milliseconds that never run backwards.
 *
 * <p>To drive it:
 *
 * <ol>
 *   <li>Listen for frames under the cluster node id, and pass each to {@link #receive}. One id must
 *       never have two members at once.
 *   <li>Call {@link #listed} at the start, and then about once per heartbeat interval.
 *   <li>Pass outgoing traffic to {@link #send} and {@link #gossip}, which only queue it.
 *   <li>After each run of inputs <em>of any kind</em>, call {@link #flush}, and then arrange to
 *       call it again at {@link #nextTick}. An early or a repeated call does no harm.
 *   <li>Answer {@link Effects#adopt} with {@link #adopted}.
 *   <li>To close, stop the actors, send their Releases, call {@link #leave}, and go on with steps 1
 *       and 4 until {@link Effects#left}.
 * </ol>
 */
public final class ClusterMember {
  private final Settings settings;
  private final Effects effects;
  private final Links links;
  private final NodeNames names;
  private final Recovery recovery;
  private final FrameHandler frameHandler;
  private final FailureDetector failureDetector;
  private @Nullable Departure departure;
  private long now;

  /** When this node last woke from a pause in which others found it silent. */
  private long resumedAt = Long.MIN_VALUE;

  /**
   * Makes a member that has no peers yet.
   *
   * @param node this system's incarnation: random, and not 0
   * @param nodeId the cluster manager's id for this Vert.x instance
   * @param name what users call this node
   */
  public ClusterMember(
      long node, String nodeId, String name, Settings settings, Effects effects, long now) {
    this.settings = settings;
    this.effects = effects;
    this.links = new Links(node, nodeId, settings, effects);
    this.names = new NodeNames(links);
    this.recovery = new Recovery(links, names, effects, this::vacant);
    this.frameHandler = new FrameHandler(name, links, recovery, names, settings, effects);
    this.failureDetector = new FailureDetector(links, recovery, settings, effects);
    this.now = now;
  }

  // ---- Inputs

  /**
   * Queues an envelope for an actor on another node, however full the link is. For a node not heard
   * from yet, it waits. If the node is lost, or no member has named it within the grace, an App is
   * {@link Effects#dropped}, a Watch is answered with a delivered Stopped that says {@code
   * NODE_LOST}, and the rest vanish.
   */
  public void send(Envelope envelope) {
    long node = envelope.target().node();
    Peer peer = links.find(node);
    if (peer == null) {
      if (node == links.node) {
        throw new IllegalArgumentException(envelope + " is for this node. Deliver it directly.");
      }
      if (isLost(node) || isGone()) {
        links.giveBack(envelope, false);
        return;
      }
      peer = links.findOrAdd(node, now);
    }
    peer.sender.add(new Item.Mail(envelope));
  }

  /** Tells a node that messages from it to a local actor, of this weight, have been handled. */
  public void credit(long node, Address target, long bytes) {
    Peer peer = links.find(node);
    if (peer != null && peer.format > 1) {
      peer.sender.add(new Item.Credit(target.serial(), bytes));
    }
  }

  /** Queues gossip for a member: once and in order, unless either node is lost. */
  public void gossip(long node, Gossip gossip) {
    Peer peer = links.find(node);
    if (peer != null) {
      peer.sender.add(new Item.News(gossip));
    }
  }

  /**
   * Queues a message of a trial for a member that has format 3: once and in order, unless either
   * node is lost.
   */
  public void trial(long node, TrialMessage message) {
    Peer peer = links.find(node);
    if (peer != null && peer.format >= TrialMessage.FIRST_FORMAT) {
      peer.sender.add(new Item.Trial(message));
    }
  }

  /** The same for a message about shards. */
  public void shards(long node, ShardMessage message) {
    Peer peer = links.find(node);
    if (peer != null && peer.format >= ShardMessage.FIRST_FORMAT) {
      peer.sender.add(new Item.Shards(message));
    }
  }

  /** Nothing listens under a cluster node id, so no system has been opened there. */
  public void vacant(String nodeId) {
    failureDetector.vacant(nodeId);
  }

  /**
   * Whether a frame's sender has run at the same time as this node. Only then does its successor
   * know that it must call here, and any other frame may be older than both.
   */
  private boolean isFromContemporary(Frame frame) {
    return links.wasLinked(frame.from())
        || (frame instanceof Frame.Data data && data.to() == links.node)
        || (frame instanceof Frame.Fenced notice && notice.to() == links.node);
  }

  /** Takes a frame from the network. */
  public void receive(Frame frame, long now) {
    advanceClock(now);
    links.traffic.framesReceived++;
    if (departure != null && departure.isGone()) {
      departure.receive(frame);
    } else if (frame instanceof Frame.Gone gone && gone.node() == Frame.NOBODY) {
      vacant(frame.fromId());
    } else if (frame.from() != links.node) {
      if (frame instanceof Frame.Fenced notice && notice.to() == links.node) {
        failureDetector.refusedBy(frame.fromId());
      }
      frameHandler.receive(frame, now);
      if (isLost(frame.from()) && isFromContemporary(frame)) {
        vacant(frame.fromId());
      }
    }
  }

  /**
   * Takes the cluster manager's current list. Nodes without an actor system may be on it, and are
   * probed once per heartbeat interval in case they open one.
   *
   * <p>A peer is never lost for silence while its id is listed. If its system closed and the
   * goodbye was lost, others learn it only when a frame reaches the member that left or its
   * successor. So either keep passing frames to {@link #receive} after {@link Effects#left}, until
   * a new system opens, or leave out of this list the ids at which nothing listens.
   */
  public void listed(Collection<String> nodeIds, long now) {
    advanceClock(now);
    failureDetector.list(nodeIds, now);
  }

  /**
   * Fences a node at an operator's word, even with recovery off.
   *
   * @throws IllegalArgumentException if it is this node
   */
  public void declareLost(long node) {
    if (node == links.node) {
      throw new IllegalArgumentException("A node cannot declare itself lost. Close it instead.");
    }
    if (!isGone()) {
      recovery.fence(NodeSet.of(node), LossCause.DECLARED);
    }
  }

  /** Answers one {@link Effects#adopt}, with the set that it named. */
  public void adopted(NodeSet fenced) {
    if (!isGone()) {
      recovery.adopted(fenced);
    }
  }

  /**
   * Waits until what has been sent is acknowledged, says goodbye, and reports {@link Effects#left},
   * within four heartbeat intervals. A second call does nothing.
   */
  public void leave(long now) {
    advanceClock(now);
    if (departure == null) {
      frameHandler.takeNoMoreMessages();
      departure = new Departure(links, settings, effects, now);
    }
  }

  /** Transmits what is queued or due, and does whatever else the inputs so far have made due. */
  public void flush(long now) {
    advanceClock(now);
    if (!isGone()) {
      failureDetector.advance(now);
      frameHandler.resume(now);
      links.flush(now);
    }
    if (departure != null) {
      departure.advance(failureDetector.listed(), now);
    }
  }

  // ---- Queries

  /**
   * When the next {@link #flush} is due, as of the latest: within a heartbeat interval, or {@code
   * Long.MAX_VALUE} once the node has left.
   */
  public long nextTick() {
    long next = departure == null ? Long.MAX_VALUE : departure.nextTick();
    return isGone()
        ? next
        : Math.min(next, Math.min(failureDetector.nextTick(), links.nextFlush()));
  }

  /** About how many bytes wait for a node's acknowledgement. See {@link Effects#congested}. */
  public long buffered(long node) {
    Peer peer = links.find(node);
    return peer == null ? 0 : peer.sender.bytes();
  }

  /** Whether the node has been heard of and is not lost, though it may have yet to join. */
  public boolean isPeer(long node) {
    return links.find(node) != null;
  }

  /**
   * Who must confirm a claim now.
   *
   * @param withSilent if false, only those silent nodes that have not been heard since this one was
   *     itself paused. They may think it gone, and be unable to reach it.
   */
  public Membership membership(boolean withSilent) {
    List<Long> joined = new ArrayList<>();
    List<Long> answering = new ArrayList<>();
    List<Long> passedOver = new ArrayList<>();
    boolean complete =
        failureDetector.knowsAllListed() || (!withSilent && failureDetector.isReady());
    for (Peer peer : links.all()) {
      if (peer.nodeId == null) {
        // Only a reference shows that it exists, but it may have keys.
        complete &= !withSilent;
        continue;
      } else if (!withSilent && peer.isSilent(now) && peer.heardAt >= resumedAt) {
        if (!peer.dropped) {
          passedOver.add(peer.node);
        }
        continue;
      }
      complete &= peer.hasJoined();
      if (peer.hasJoined()) {
        joined.add(peer.node);
      }
      if (peer.reachable) {
        answering.add(peer.node);
      }
    }
    return new Membership(joined, answering, passedOver, complete, isFenced());
  }

  /** The wire format agreed with a node that has joined. */
  public int formatOf(long node) {
    Peer peer = links.find(node);
    return peer == null ? 1 : peer.format;
  }

  /**
   * The other nodes that an operator means by a name: the silent ones, or else the one that
   * answers.
   *
   * @throws IllegalStateException if that one may have replaced the one that is meant
   */
  public NodeSet meantBy(String name, long now) {
    advanceClock(now);
    return names.meantBy(name, now);
  }

  /** About how much heap a message takes while it waits. For any thread. */
  public static long weigh(Envelope.App message) {
    return PendingFrame.weigh(message);
  }

  public boolean isLost(long node) {
    return recovery.fenced().contains(node);
  }

  /** Every node lost so far. */
  public NodeSet lost() {
    return recovery.fenced();
  }

  /** This node and those that have joined it and are not lost. */
  public NodeSet members() {
    return links.side();
  }

  /** Whether {@link Effects#fenced} has been reported. */
  public boolean isFenced() {
    return frameHandler.isOutcast();
  }

  /** Whether this node is leaving or has left, and its links are closed. */
  public boolean isGone() {
    return departure != null && departure.isGone();
  }

  /** Whether nothing is unacknowledged or held, and no join or recovery is under way. */
  public boolean isAtRest() {
    for (Peer peer : links.all()) {
      if (!peer.hasJoined() || peer.sender.bytes() > 0 || !peer.held.isEmpty()) {
        return false;
      }
    }
    return recovery.isDone();
  }

  /** The live counters, to be read on the member's thread. */
  public Traffic traffic() {
    return links.traffic;
  }

  /** Time for which this node was itself paused is not held against its peers. */
  private void advanceClock(long time) {
    long paused = time - now - settings.heartbeatInterval();
    if (paused > settings.heartbeatInterval()) {
      for (Peer peer : links.all()) {
        peer.heardAt += paused;
      }
    }
    resumedAt = paused > settings.patience() ? time : resumedAt;
    now = time;
  }
}
