package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Gossip.Finalized;
import io.drl.vertx.codecs.Gossip.Interest;
import io.drl.vertx.codecs.Gossip.Part;
import io.drl.vertx.codecs.Gossip.Receptionist;
import io.drl.vertx.codecs.Gossip.Version;
import io.drl.vertx.codecs.NodeSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * Moves summaries between this aggregator and the others, in either form. Owned by its thread.
 *
 * <p>A node gets summaries from those that it follows, and invites those that it wants to be
 * followed by. Either end can thus open a path, and they need not agree on who is reachable.
 *
 * <ul>
 *   <li>With gossip, the reachable nodes form a tree in the order of their incarnations. Neighbours
 *       follow each other and relay, so a change reaches each node once.
 *   <li>With a parent, each node invites the lowest. A node that is lowest or invited follows all
 *       that it can reach. Nobody relays.
 * </ul>
 */
final class SummaryExchange {
  /** How many children a node has in the tree. More means fewer hops and busier inner nodes. */
  private static final int FAN_OUT = 4;

  private final long node;
  private final boolean parentForm;
  private final Aggregator.Peers out;
  private final SummaryUnion union;
  private final Summary own;
  private final SummaryDraft draft;
  private final Map<Long, Summary> summaries = new TreeMap<>();
  private final Map<Long, GossipPeer> peers = new TreeMap<>();
  private NodeSet reachable = NodeSet.EMPTY;
  private NodeSet fenced = NodeSet.EMPTY;
  private NodeSet chosen = NodeSet.EMPTY;
  private boolean isParent;

  SummaryExchange(long node, boolean parentForm, Aggregator.Peers out, SummaryUnion union) {
    this.node = node;
    this.parentForm = parentForm;
    this.out = out;
    this.union = union;
    own = new Summary(node);
    draft = new SummaryDraft(own);
    summaries.put(node, own);
  }

  /** The next version of this node's summary. */
  SummaryDraft draft() {
    return draft;
  }

  void reachable(NodeSet nodes) {
    reachable = nodes.minus(fenced).minus(NodeSet.of(node));
    plan();
  }

  void fenced(NodeSet lost) {
    fenced = fenced.union(lost);
    peers.keySet().removeIf(fenced::contains);
    for (long origin : List.copyOf(summaries.keySet())) {
      if (origin != node && fenced.contains(origin)) {
        forget(origin);
      }
    }
    reachable(reachable);
  }

  /** Whether to listen to a node, and to what others relay of it. */
  boolean admits(long other) {
    return other != node && !fenced.contains(other);
  }

  void receive(long from, Interest interest) {
    GossipPeer peer = peer(from);
    if (interest.follows() != peer.follows) {
      peer.follows = interest.follows();
      peer.known.clear();
      peer.behind.clear();
      interest.held().forEach(held -> peer.known.put(held.origin(), held.version()));
      summaries.values().forEach(summary -> compare(peer, summary));
    }
    peer.invites = interest.invites();
    if (parentForm) {
      plan();
    }
  }

  void receive(long from, Part part) {
    GossipPeer peer = peer(from);
    peer.arriving.add(part);
    if (!part.last()) {
      return;
    }
    Change change = Change.join(peer.arriving);
    peer.arriving = new ArrayList<>();
    long origin = change.origin();
    // A former parent would never hear that such a summary is out of date.
    if (!admits(origin) || (parentForm && !(peer.followed && origin == from))) {
      return;
    }
    Summary summary = summaries.computeIfAbsent(origin, Summary::new);
    if (summary.accepts(change)) {
      union.apply(summary.apply(change));
    }
    peer.known.merge(origin, change.version(), Math::max);
    offer(summary);
  }

  /** Takes note that another node's receptionist is finalized, which a parent must tell it. */
  void finalized(Receptionist receptionist) {
    if (parentForm) {
      peer(receptionist.actor().node()).finalized.add(receptionist);
    }
  }

  /** Publishes the draft now if no call of {@link #gossip} is due for it. */
  void publishIfUnheard() {
    if (draft.hasChanges()
        && peers.values().stream().noneMatch(peer -> peer.follows && isReachable(peer))) {
      publish();
    }
  }

  boolean hasGossip() {
    for (GossipPeer peer : peers.values()) {
      if (isReachable(peer)
          && (interestChanged(peer)
              || (peer.follows && draft.hasChanges())
              || !peer.behind.isEmpty()
              || !peer.finalized.isEmpty())) {
        return true;
      }
    }
    return false;
  }

  void gossip() {
    if (draft.hasChanges()) {
      publish();
    }
    Map<Version, List<Part>> changes = new HashMap<>();
    for (GossipPeer peer : peers.values()) {
      if (isReachable(peer)) {
        sendFinalized(peer);
        sendInterest(peer);
        sendChanges(peer, changes);
      }
    }
  }

  boolean isEmpty() {
    return !draft.hasChanges()
        && summaries.values().stream().allMatch(Summary::isEmpty)
        && peers.values().stream()
            .allMatch(peer -> peer.arriving.isEmpty() && peer.finalized.isEmpty());
  }

  private void plan() {
    long[] all = LongStream.concat(reachable.stream(), LongStream.of(node)).sorted().toArray();
    int place = Arrays.binarySearch(all, node);
    LongStream.Builder neighbours = LongStream.builder();
    if (place > 0) {
      neighbours.add(all[parentForm ? 0 : (place - 1) / FAN_OUT]);
    }
    for (int i = 1; !parentForm && i <= FAN_OUT && place * FAN_OUT + i < all.length; i++) {
      neighbours.add(all[place * FAN_OUT + i]);
    }
    chosen = NodeSet.of(neighbours.build().toArray());
    isParent =
        parentForm
            && (place == 0
                || peers.values().stream().anyMatch(peer -> peer.invites && isReachable(peer)));
    (isParent ? reachable : chosen).stream().forEach(this::peer);
  }

  private boolean shouldFollow(GossipPeer peer) {
    return parentForm ? isParent : peer.invites || chosen.contains(peer.node);
  }

  private boolean interestChanged(GossipPeer peer) {
    return peer.followed != shouldFollow(peer) || peer.invited != chosen.contains(peer.node);
  }

  private void sendInterest(GossipPeer peer) {
    if (!interestChanged(peer)) {
      return;
    }
    boolean starts = !peer.followed && shouldFollow(peer);
    peer.followed = shouldFollow(peer);
    peer.invited = chosen.contains(peer.node);
    if (parentForm && !peer.followed) {
      forget(peer.node);
    }
    out.send(peer.node, new Interest(peer.followed, peer.invited, starts ? held() : List.of()));
  }

  /** A version that is left out only makes the peer send that summary whole. */
  private List<Version> held() {
    if (parentForm) {
      return List.of();
    }
    return summaries.values().stream()
        .filter(summary -> summary.version() > 0)
        .limit(4L * Change.PART_WEIGHT)
        .map(summary -> new Version(summary.origin(), summary.version()))
        .toList();
  }

  private void sendChanges(GossipPeer peer, Map<Version, List<Part>> changes) {
    for (long origin : peer.behind) {
      Summary summary = summaries.get(origin);
      if (summary != null) {
        Version known = new Version(origin, peer.known(origin));
        changes
            .computeIfAbsent(known, each -> summary.since(each.version()).split())
            .forEach(part -> out.send(peer.node, part));
        peer.known.put(origin, summary.version());
      }
    }
    peer.behind.clear();
  }

  private void sendFinalized(GossipPeer peer) {
    if (peer.finalized.isEmpty()) {
      return;
    }
    List<Receptionist> all = List.copyOf(peer.finalized);
    peer.finalized = new LinkedHashSet<>();
    for (int from = 0; from < all.size(); from += Change.PART_WEIGHT) {
      int to = Math.min(all.size(), from + Change.PART_WEIGHT);
      out.send(peer.node, new Finalized(List.copyOf(all.subList(from, to))));
    }
  }

  private void publish() {
    draft.publish();
    offer(own);
  }

  private void offer(Summary summary) {
    if (!parentForm || summary == own) {
      peers.values().forEach(peer -> compare(peer, summary));
    }
  }

  private void compare(GossipPeer peer, Summary summary) {
    long origin = summary.origin();
    boolean wanted = peer.follows && origin != peer.node && (!parentForm || summary == own);
    if (wanted && peer.known(origin) < summary.version()) {
      peer.behind.add(origin);
    } else {
      peer.behind.remove(origin);
    }
  }

  private void forget(long origin) {
    Summary summary = summaries.remove(origin);
    if (summary != null) {
      union.apply(summary.removal());
      for (GossipPeer peer : peers.values()) {
        peer.known.remove(origin);
        peer.behind.remove(origin);
      }
    }
  }

  private boolean isReachable(GossipPeer peer) {
    return reachable.contains(peer.node);
  }

  private GossipPeer peer(long other) {
    return peers.computeIfAbsent(other, GossipPeer::new);
  }
}
