package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.LossCause;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Acts on incoming frames: opens links, heeds notices, and delivers items. Owned by the member's
 * thread.
 *
 * <p>It keeps the invariant that makes a purge safe whoever joins meanwhile: this node accepts a
 * refob to an actor on another node only when it has that node's Hello, or has fenced it. The Hello
 * shows that the other node's barriers wait for this one, and follows all that it had fenced
 * before.
 */
final class FrameHandler {
  private final Links links;
  private final Recovery recovery;
  private final Settings settings;
  private final Effects effects;
  private final String name;
  private boolean outcast;

  /** How many Hellos have come; with the fenced set, all that held items can wait for. */
  private long hellos;

  private long resumedAt;

  FrameHandler(String name, Links links, Recovery recovery, Settings settings, Effects effects) {
    this.name = name;
    this.links = links;
    this.recovery = recovery;
    this.settings = settings;
    this.effects = effects;
  }

  boolean isOutcast() {
    return outcast;
  }

  void receive(Frame frame, long now) {
    if (frame instanceof Frame.Gone gone) {
      gone(gone);
    } else if (frame instanceof Frame.Fenced notice) {
      fenced(notice);
    } else if (frame instanceof Frame.Data data && data.to() != links.node) {
      // Its addressee began before now, and one id has one system at a time: so that one is over.
      links.signal(data.fromId(), new Frame.Gone(links.node, links.nodeId, data.to()));
    } else {
      Peer peer = meet(frame.from(), frame.fromId(), now);
      if (peer == null) {
        tellFenced(frame);
        return;
      }
      peer.heardAt = now;
      if (frame instanceof Frame.Data data) {
        peer.sender.acknowledge(data.ack(), now);
        if (data.sequence() != 0) {
          peer.receiver.offer(data.sequence(), data.items(), now);
          drain(peer, now);
        }
      }
    }
  }

  /** Delivers held items that a Hello or a loss has freed. */
  void resume(long now) {
    while (resumedAt != hellos + recovery.fenced().size()) {
      resumedAt = hellos + recovery.fenced().size();
      for (Peer peer : List.copyOf(links.all())) {
        if (!peer.held.isEmpty() && !recovery.fenced().contains(peer.node)) {
          drain(peer, now);
        }
      }
    }
  }

  /** Believed even from a fenced node: it may be the only one that can tell. */
  private void gone(Frame.Gone gone) {
    boolean goodbye = gone.node() == gone.from();
    recovery.fence(NodeSet.of(gone.node()), goodbye ? LossCause.CLOSED : LossCause.RESTARTED);
    if (goodbye) {
      tellFenced(gone);
    }
  }

  /**
   * Fences the sender's side, all of which will fence this node. Nodes that the sender fenced too
   * stay linked, so one node that gives up on all the others does not scatter them.
   */
  private void fenced(Frame.Fenced notice) {
    if (notice.to() != links.node) {
      return;
    }
    boolean mutual = recovery.fenced().contains(notice.from());
    if (!mutual) {
      recovery.fence(notice.side().union(NodeSet.of(notice.from())), LossCause.SPLIT);
    }
    if (!outcast && !notice.outcast() && yieldsTo(notice.side(), mutual)) {
      outcast = true;
      effects.fenced();
    }
  }

  /** The smaller side is the one put out. Of equal sides, the one that was fenced unawares. */
  private boolean yieldsTo(NodeSet theirs, boolean mutual) {
    NodeSet ours = links.side();
    if (theirs.size() != ours.size()) {
      return theirs.size() > ours.size();
    }
    return !mutual || theirs.stream().min().orElse(0) < ours.stream().min().orElse(0);
  }

  private void tellFenced(Frame frame) {
    links.signal(
        frame.fromId(),
        new Frame.Fenced(links.node, links.nodeId, frame.from(), links.side(), outcast));
  }

  /** The peer for a node whose id is now known, with its link open, or null if it is fenced. */
  private @Nullable Peer meet(long node, String nodeId, long now) {
    Peer known = links.find(node);
    if (known != null && known.nodeId != null) {
      return known;
    }
    if (nodeId.equals(links.nodeId)) {
      recovery.fence(NodeSet.of(node), LossCause.RESTARTED);
    } else if (outcast) {
      // Its fenced set would turn a newcomer against the rest of the cluster.
      recovery.fence(NodeSet.of(node), LossCause.SPLIT);
    }
    if (node == links.node || recovery.fenced().contains(node)) {
      return null;
    }
    Peer peer = links.findOrAdd(node, now);
    open(peer, nodeId, now);
    return peer;
  }

  private void open(Peer peer, String nodeId, long now) {
    LinkSender early = peer.sender;
    peer.sender = new LinkSender(settings, links.traffic);
    recovery.brief(peer);
    for (Peer other : links.all()) {
      if (other.nodeId != null) {
        other.sender.add(new Item.Introduction(peer.node, nodeId));
        peer.sender.add(new Item.Introduction(other.node, other.nodeId));
        if (other.nodeId.equals(nodeId)) {
          // Frames come in any order, so either may be the old one. Whichever runs will say.
          other.heartbeatAt = now;
        }
      }
    }
    if (settings.format() > 1) {
      peer.sender.add(new Item.Offer(settings.format(), settings.heartbeatInterval()));
    }
    peer.sender.add(new Item.Hello(name));
    // The rest waits for the peer's Hello, which settles the format that it is written in.
    if (settings.format() > 1) {
      peer.sender.pause();
    }
    early.forEachItem((item, transmitted) -> peer.sender.add(item));
    peer.nodeId = nodeId;
    peer.heardAt = now;
  }

  private void drain(Peer peer, long now) {
    while (!peer.held.isEmpty() && !mustWait(peer.held.element(), peer)) {
      Item item = peer.held.remove();
      peer.heldBytes -= PendingFrame.weigh(item);
      deliver(item, peer);
    }
    List<Item> items;
    while (peer.heldBytes < settings.linkBufferSize()
        && (items = peer.receiver.take(now)) != null) {
      for (int i = 0; i < items.size(); i++) {
        accept(items.get(i), peer, now);
      }
    }
  }

  /** News of membership overtakes held items, since it may be what they wait for. */
  private void accept(Item item, Peer peer, long now) {
    if (item instanceof Item.Fence fence) {
      recovery.fence(fence.nodes().minus(NodeSet.of(peer.node)), fence.cause());
    } else if (item instanceof Item.Introduction introduction) {
      meet(introduction.node(), introduction.nodeId(), now);
    } else if (item instanceof Item.Offer offer) {
      peer.format = Math.min(offer.format(), settings.format());
    } else if (item instanceof Item.Hello hello) {
      peer.name = hello.name();
      peer.sender.resume();
      hellos++;
      effects.joined(peer.node, hello.name());
    } else if (peer.held.isEmpty() && !mustWait(item, peer)) {
      deliver(item, peer);
    } else {
      peer.held.add(item);
      peer.heldBytes += PendingFrame.weigh(item);
    }
  }

  private void deliver(Item item, Peer peer) {
    if (item instanceof Item.Mail mail) {
      effects.deliver(mail.envelope());
    } else if (item instanceof Item.News news) {
      effects.gossip(peer.node, news.gossip());
    } else if (item instanceof Item.Marker marker) {
      recovery.marker(peer, marker);
    }
  }

  private boolean mustWait(Item item, Peer from) {
    if (item instanceof Item.Mail mail && mail.envelope() instanceof Envelope.App app) {
      List<Refob> carried = app.carried();
      for (int i = 0; i < carried.size(); i++) {
        long host = carried.get(i).target().node();
        if (carried.get(i).isTracked() && host != from.node && !isSettled(host, from.heardAt)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isSettled(long host, long now) {
    return host == links.node
        || recovery.fenced().contains(host)
        || links.findOrAdd(host, now).hasJoined();
  }
}
