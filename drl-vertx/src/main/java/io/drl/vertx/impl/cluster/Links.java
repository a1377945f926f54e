package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.NodeSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A node's peers, and everything that it transmits to them. Owned by the member's thread. */
final class Links {
  final long node;
  final String nodeId;
  final Traffic traffic = new Traffic();

  private final Settings settings;
  private final Effects effects;
  private final Map<Long, Peer> peers = new LinkedHashMap<>();

  /** The incarnations that have had a link to this node, and are lost. */
  private NodeSet former = NodeSet.EMPTY;

  /** The latest look-up, which spares a stream the boxing and hashing of each envelope's node. */
  private @Nullable Peer recent;

  private boolean reachableChanged;

  Links(long node, String nodeId, Settings settings, Effects effects) {
    this.node = node;
    this.nodeId = nodeId;
    this.settings = settings;
    this.effects = effects;
  }

  Collection<Peer> all() {
    return peers.values();
  }

  @Nullable Peer find(long other) {
    Peer peer = recent;
    if (peer == null || peer.node != other) {
      peer = peers.get(other);
      recent = peer;
    }
    return peer;
  }

  Peer findOrAdd(long other, long now) {
    Peer peer = find(other);
    if (peer == null) {
      peer = new Peer(other, settings, traffic, now);
      peers.put(other, peer);
    }
    return peer;
  }

  boolean wasLinked(long other) {
    return former.contains(other);
  }

  /** This node and the members that have joined it. */
  NodeSet side() {
    return NodeSet.of(all().stream().filter(Peer::hasJoined).mapToLong(p -> p.node).toArray())
        .union(NodeSet.of(node));
  }

  /** The part of the {@link #side} that is being heard, and so is on this side of any split. */
  NodeSet heardSide(long now) {
    return NodeSet.of(
            all().stream()
                .filter(p -> p.hasJoined() && !p.isSilent(now))
                .mapToLong(p -> p.node)
                .toArray())
        .union(NodeSet.of(node));
  }

  /** Queues an item on every open link. One that opens later starts with the state that it left. */
  void broadcast(Item item) {
    for (Peer peer : all()) {
      if (peer.nodeId != null) {
        peer.sender.add(item);
      }
    }
  }

  /** Forgets a peer and gives back what it had not acknowledged, and what was held from it. */
  void drop(Peer peer) {
    peers.remove(peer.node);
    former = peer.nodeId == null ? former : former.union(NodeSet.of(peer.node));
    recent = null;
    reachableChanged |= peer.reachable;
    if (peer.full) {
      effects.congested(peer.node, false);
    }
    for (Item item : peer.held.takeAll()) {
      if (item instanceof Item.Mail mail && mail.envelope() instanceof Envelope.App app) {
        effects.refused(app);
      }
    }
    peer.sender.forEachItem(
        (item, transmitted) -> {
          if (item instanceof Item.Mail mail) {
            giveBack(mail.envelope(), transmitted);
          }
        });
  }

  /** Ends an envelope whose target is lost. Bookkeeping for a lost target needs no end. */
  void giveBack(Envelope envelope, boolean transmitted) {
    if (envelope instanceof Envelope.App app) {
      effects.dropped(app, transmitted);
    } else if (envelope instanceof Envelope.Watch watch) {
      effects.deliver(new Envelope.Stopped(watch.watcher(), watch.target(), "NODE_LOST"));
    }
  }

  void flush(long now) {
    for (Peer peer : all()) {
      String to = peer.nodeId;
      if (to != null) {
        peer.sender.flush(now, (sequence, items) -> transmit(peer, to, sequence, items, now));
        if (now >= peer.heartbeatAt || now >= peer.receiver.ackAt()) {
          transmit(peer, to, 0, List.of(), now);
        }
      }
      boolean full = peer.sender.bytes() >= settings.linkBufferSize();
      if (full != peer.full) {
        peer.full = full;
        effects.congested(peer.node, full);
      }
      long silentSince = Math.min(peer.heardAt, peer.sender.stalledSince());
      boolean reachable = peer.hasJoined() && now - silentSince <= peer.patience();
      reachableChanged |= reachable != peer.reachable;
      peer.reachable = reachable;
    }
    if (reachableChanged) {
      reachableChanged = false;
      effects.reachable(
          NodeSet.of(all().stream().filter(p -> p.reachable).mapToLong(p -> p.node).toArray()));
    }
  }

  /** When {@link #flush} next has something to transmit without further input. */
  long nextFlush() {
    long next = Long.MAX_VALUE;
    for (Peer peer : all()) {
      if (peer.nodeId != null) {
        next = Math.min(next, Math.min(peer.heartbeatAt, peer.receiver.ackAt()));
        next = Math.min(next, peer.sender.retransmitAt());
      }
    }
    return next;
  }

  /** Transmits a frame that belongs to no link, once. */
  void signal(String to, Frame frame) {
    traffic.framesSent++;
    traffic.heartbeatsSent++;
    effects.transmit(to, frame);
  }

  private void transmit(Peer peer, String to, long sequence, List<Item> items, long now) {
    peer.heartbeatAt = now + settings.heartbeatInterval();
    traffic.framesSent++;
    traffic.heartbeatsSent += sequence == 0 ? 1 : 0;
    effects.transmit(
        to,
        new Frame.Data(
            node, nodeId, peer.node, peer.receiver.acknowledge(), sequence, items, peer.format));
  }
}
