package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Item;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The way out of a node that closes. Owned by the member's thread.
 *
 * <p>It drains every link before it says goodbye on any, because the first peer to hear the goodbye
 * makes the others fence this node, and they would lose its last messages. The last item on each
 * link is there to be acknowledged: its frame shows the peer which messages this node took.
 */
final class Departure {
  private enum Stage {
    DRAINING,
    SAYING_GOODBYE,
    LEFT
  }

  private final Links links;
  private final Settings settings;
  private final Effects effects;
  private final Map<Long, String> unaware = new LinkedHashMap<>();
  private Stage stage = Stage.DRAINING;
  private long deadline;
  private long repeatAt;

  /** How many frames had yet to be acknowledged when the deadline was set. */
  private long undrained = Long.MAX_VALUE;

  Departure(Links links, Settings settings, Effects effects, long now) {
    this.links = links;
    this.settings = settings;
    this.effects = effects;
    this.deadline = now + settings.patience();
    links.all().forEach(peer -> peer.sender.hurry(now));
    links.broadcast(new Item.Marker(0));
    links.all().forEach(peer -> peer.drainUpTo = peer.sender.lastSequence());
  }

  /** Whether the links are closed. */
  boolean isGone() {
    return stage != Stage.DRAINING;
  }

  long nextTick() {
    return switch (stage) {
      case DRAINING -> deadline;
      case SAYING_GOODBYE -> Math.min(deadline, repeatAt);
      case LEFT -> Long.MAX_VALUE;
    };
  }

  /** Moves on as far as acknowledgements and the time allow. */
  void advance(Collection<String> listed, long now) {
    if (stage == Stage.DRAINING) {
      extendOnProgress(now);
    }
    if (stage == Stage.DRAINING && (now >= deadline || isDrained(now))) {
      sayGoodbye(listed, now);
    }
    if (stage != Stage.SAYING_GOODBYE) {
      return;
    }
    if (unaware.isEmpty() || now >= deadline) {
      stage = Stage.LEFT;
      effects.left();
    } else if (now >= repeatAt) {
      repeatAt = now + settings.retransmitAfter();
      unaware.values().forEach(id -> links.signal(id, gone(links.node)));
    }
  }

  /** Takes a frame after the goodbye. */
  void receive(Frame frame) {
    if (frame instanceof Frame.Data data) {
      links.signal(data.fromId(), gone(data.to()));
    } else if (frame instanceof Frame.Gone gone) {
      unaware.remove(gone.node());
    } else if (frame instanceof Frame.Fenced fenced && fenced.to() == links.node) {
      unaware.remove(fenced.from());
    }
  }

  /** A link that is only slow gets as long as it needs. */
  private void extendOnProgress(long now) {
    long left =
        links.all().stream()
            .mapToLong(peer -> Math.max(0, peer.drainUpTo - peer.sender.acknowledged()))
            .sum();
    if (left < undrained) {
      undrained = left;
      deadline = now + settings.patience();
    }
  }

  private boolean isDrained(long now) {
    return links.all().stream()
        .noneMatch(peer -> isHeard(peer, now) && peer.sender.acknowledged() < peer.drainUpTo);
  }

  private boolean isHeard(Peer peer, long now) {
    return peer.nodeId != null && now - peer.heardAt <= peer.patience();
  }

  private void sayGoodbye(Collection<String> listed, long now) {
    stage = Stage.SAYING_GOODBYE;
    deadline = now + settings.heartbeatInterval();
    repeatAt = now + settings.retransmitAfter();
    // A listed node may have opened a link after a probe, without having been heard yet.
    Set<String> ids = new LinkedHashSet<>(listed);
    for (Peer peer : List.copyOf(links.all())) {
      if (peer.nodeId != null) {
        ids.add(peer.nodeId);
        if (isHeard(peer, now)) {
          unaware.put(peer.node, peer.nodeId);
        }
      }
      links.drop(peer);
    }
    ids.forEach(id -> links.signal(id, gone(links.node)));
  }

  private Frame gone(long node) {
    return new Frame.Gone(links.node, links.nodeId, node);
  }
}
