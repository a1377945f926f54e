package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.LossCause;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import java.util.List;
import java.util.concurrent.TimeUnit;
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
  private final NodeNames names;
  private final Settings settings;
  private final Effects effects;
  private final String name;
  private boolean outcast;
  private boolean leaving;

  /** How many Hellos have come; with the fenced set, all that held items can wait for. */
  private long hellos;

  private long resumedAt;

  FrameHandler(
      String name,
      Links links,
      Recovery recovery,
      NodeNames names,
      Settings settings,
      Effects effects) {
    this.names = names;
    this.name = name;
    this.links = links;
    this.recovery = recovery;
    this.settings = settings;
    this.effects = effects;
  }

  boolean isOutcast() {
    return outcast;
  }

  /** Takes no further message, so that the senders know for certain which ones did not arrive. */
  void takeNoMoreMessages() {
    leaving = true;
  }

  void receive(Frame frame, long now) {
    if (frame instanceof Frame.Gone gone) {
      gone(gone, now);
    } else if (frame instanceof Frame.Fenced notice) {
      fenced(notice, now);
    } else if (frame instanceof Frame.Data data
        && data.to() != links.node
        && data.to() != Frame.NOBODY) {
      // Its addressee began before now, and one id has one system at a time: so that one is over.
      links.signal(data.fromId(), new Frame.Gone(links.node, links.nodeId, data.to()));
    } else {
      Peer peer = meet(frame.from(), frame.fromId(), now);
      if (peer == null) {
        tellFenced(frame, now);
        return;
      }
      peer.heardAt = now;
      if (frame instanceof Frame.Data data && data.to() == links.node) {
        peer.sender.acknowledge(data.ack(), now, items -> creditIfFormatOne(peer, items));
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
          peer.held.takeAll().forEach(item -> deliverOrHold(item, peer));
          drain(peer, now);
        }
      }
    }
  }

  /** Believed even from a fenced node: it may be the only one that can tell. */
  private void gone(Frame.Gone gone, long now) {
    boolean goodbye = gone.node() == gone.from();
    recovery.fence(NodeSet.of(gone.node()), goodbye ? LossCause.CLOSED : LossCause.RESTARTED);
    if (goodbye) {
      tellFenced(gone, now);
    }
  }

  /**
   * Fences the sender's side, all of which will fence this node. Nodes that the sender fenced too
   * stay linked, so one node that gives up on all the others does not scatter them.
   */
  private void fenced(Frame.Fenced notice, long now) {
    if (notice.to() != links.node) {
      return;
    }
    boolean mutual = recovery.fenced().contains(notice.from());
    if (!mutual) {
      recovery.fence(notice.side().union(NodeSet.of(notice.from())), LossCause.SPLIT);
    }
    if (!outcast && !notice.outcast() && yieldsTo(notice.side(), mutual, now)) {
      outcast = true;
      effects.fenced();
    }
  }

  /**
   * The smaller side is the one put out. Of equal sides, the one that was fenced unawares. A member
   * counts only while it is heard, and one that both sides claim counts for this side.
   */
  private boolean yieldsTo(NodeSet claimed, boolean mutual, long now) {
    NodeSet ours = links.heardSide(now);
    NodeSet theirs = claimed.minus(ours);
    if (theirs.size() != ours.size()) {
      return theirs.size() > ours.size();
    }
    return !mutual || theirs.stream().min().orElse(0) < ours.stream().min().orElse(0);
  }

  private void tellFenced(Frame frame, long now) {
    links.signal(
        frame.fromId(),
        new Frame.Fenced(links.node, links.nodeId, frame.from(), links.heardSide(now), outcast));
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
    List<Item> items;
    while (peer.held.bytes() < settings.linkBufferSize()
        && !(leaving && peer.receiver.nextHasMessage())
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
    } else if (item instanceof Item.Offer offer && settings.format() > 1) {
      peer.format = Math.min(offer.format(), settings.format());
      // A year is as good as for ever, and keeps sums of times from overflowing.
      peer.heartbeatInterval =
          Math.max(
              settings.heartbeatInterval(),
              Math.min(offer.heartbeatInterval(), TimeUnit.DAYS.toMillis(365)));
    } else if (item instanceof Item.Credit credit) {
      effects.credited(new Address(peer.node, credit.target()), credit.bytes());
    } else if (item instanceof Item.Alias alias) {
      names.learn(alias, recovery.fenced());
    } else if (item instanceof Item.Hello hello) {
      peer.name = hello.name();
      peer.sender.resume();
      if (peer.format > 1) {
        names.brief(peer, now);
      }
      hellos++;
      effects.joined(peer.node, hello.name());
    } else {
      deliverOrHold(item, peer);
    }
  }

  private void deliverOrHold(Item item, Peer peer) {
    if (mustWait(item, peer) || peer.held.precede(item, peer.format)) {
      peer.held.add(item);
    } else {
      deliver(item, peer);
    }
  }

  /** Such a node gives no credit, so its acknowledgements stand for that. */
  private void creditIfFormatOne(Peer peer, List<Item> arrived) {
    for (int i = 0; peer.format == 1 && i < arrived.size(); i++) {
      if (arrived.get(i) instanceof Item.Mail mail && mail.envelope() instanceof Envelope.App app) {
        effects.credited(app.target(), PendingFrame.weigh(app));
      }
    }
  }

  private void deliver(Item item, Peer peer) {
    if (item instanceof Item.Mail mail) {
      effects.deliver(mail.envelope());
    } else if (item instanceof Item.News news) {
      effects.gossip(peer.node, news.gossip());
    } else if (item instanceof Item.Trial trial) {
      effects.trial(peer.node, trial.message());
    } else if (item instanceof Item.Shards shards) {
      effects.shards(peer.node, shards.message());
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
