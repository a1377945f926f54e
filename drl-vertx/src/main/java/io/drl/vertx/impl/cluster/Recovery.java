package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.LossCause;
import io.drl.vertx.codecs.NodeSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * The four steps after a loss: fence, adopt, barrier, purge. Owned by the member's thread.
 *
 * <p>DRL is safe because every unreleased refob hangs on a <em>chain</em>: its target knows of a
 * first refob, whose owner recorded making the next, and so on. A purge removes links of chains, so
 * it must leave a chain to every refob that can still be used. Take a node T that purges the set S,
 * and such a refob to an actor on T.
 *
 * <ol>
 *   <li>If no node of S is on its chain, the purge does not touch it.
 *   <li>Otherwise take the last link that a node of S created. It reached its owner, on some node N
 *       outside S, before N fenced the creator.
 *   <li>T waits for N. A node accepts a refob to an actor on T only when it has T's Hello, or has
 *       fenced T. The Hello follows all that T had fenced when it opened the link. Since N still
 *       listened to the creator after that, T opened the link before it fenced the creator, and so
 *       counts N in this barrier. If N has fenced T instead, it sends nothing to T, and whoever
 *       gets a refob from N first gets the news and fences T too.
 *   <li>N's marker for S follows its Adopts, and every Release that it sent earlier. So before T
 *       purges, the target has either listed that link itself, or has its Release, which names the
 *       refobs made from it. The rest of the chain is on survivors and is intact.
 *   <li>Refobs owned on S cannot be used, because T accepts nothing from there.
 * </ol>
 *
 * <p>A message that waits for a Hello in step 3 holds up only what must not pass it, as {@link
 * HeldItems} decides. DRL allows any other order, since a Release or an Info takes effect only when
 * the target has counted the messages before it. So a Release can wait at its target for a held
 * message, and the marker stays behind that message to keep step 4 true: when the marker is taken,
 * every earlier Release has taken effect.
 *
 * <p>The target changes its own facts, and the aggregator learns of that from its next snapshot. An
 * older snapshot still lists the lost owner, and keeps the actor.
 *
 * <p>No step assumes that a node of S has stopped, or that nodes agree on S. A fenced node that
 * goes on collecting sees stale summaries of the others, which DRL allows, until it fences them and
 * takes the same steps.
 */
final class Recovery {
  /** Keeps a Fence item within one frame, however many nodes have been lost. */
  private static final int NODES_PER_FENCE = 4096;

  private final Links links;
  private final NodeNames names;
  private final Effects effects;
  private final Consumer<String> vacated;
  private NodeSet fenced = NodeSet.EMPTY;

  // The fenced set only grows, so its size names each of its earlier states.
  private int adopted;
  private int purged;

  /** Tells {@code vacated} the cluster node id of each peer that it fences. */
  Recovery(Links links, NodeNames names, Effects effects, Consumer<String> vacated) {
    this.vacated = vacated;
    this.names = names;
    this.links = links;
    this.effects = effects;
  }

  NodeSet fenced() {
    return fenced;
  }

  /** Whether every fenced node has been purged. */
  boolean isDone() {
    return purged == fenced.size();
  }

  /** Takes nothing more from these nodes, says so on every link, and only then orders Adopts. */
  void fence(NodeSet nodes, LossCause cause) {
    if (fenced.containsAll(nodes)) {
      return;
    }
    NodeSet added = nodes.minus(fenced).minus(NodeSet.of(links.node));
    if (added.isEmpty()) {
      return;
    }
    fenced = fenced.union(added);
    for (Peer peer : List.copyOf(links.all())) {
      if (added.contains(peer.node)) {
        effects.lost(peer.node, peer.name == null ? "" : peer.name, cause);
        if (cause != LossCause.CLOSED) {
          names.lost(peer.node, NodeNames.nameOf(peer));
        }
        if (peer.nodeId != null) {
          vacated.accept(peer.nodeId);
        }
        links.drop(peer);
      } else if (peer.nodeId != null) {
        announce(peer, added, cause);
      }
    }
    effects.adopt(fenced);
  }

  /** Starts a new link with the fenced set and the latest marker. */
  void brief(Peer peer) {
    announce(peer, fenced, LossCause.CRASHED);
    if (adopted > 0 && adopted == fenced.size()) {
      peer.sender.add(new Item.Marker(adopted));
    }
    // It gets no refob to an actor here until it has merged this set, so it owes no Adopt for it.
    peer.marker = fenced.size();
  }

  /** Sends the marker, unless a further loss has restarted the barrier. */
  void adopted(NodeSet nodes) {
    if (nodes.size() == fenced.size() && adopted < fenced.size()) {
      adopted = fenced.size();
      links.broadcast(new Item.Marker(adopted));
      purgeAfterBarrier();
    }
  }

  void marker(Peer from, Item.Marker marker) {
    from.marker = Math.max(from.marker, marker.fencedCount());
    purgeAfterBarrier();
  }

  private void purgeAfterBarrier() {
    if (isDone() || adopted != fenced.size()) {
      return;
    }
    for (Peer peer : links.all()) {
      if (peer.nodeId != null && peer.marker != fenced.size()) {
        return;
      }
    }
    purged = fenced.size();
    effects.purge(fenced);
  }

  private static void announce(Peer peer, NodeSet nodes, LossCause cause) {
    long[] all = nodes.stream().toArray();
    for (int from = 0; from < all.length; from += NODES_PER_FENCE) {
      int to = Math.min(all.length, from + NODES_PER_FENCE);
      peer.sender.add(new Item.Fence(NodeSet.of(Arrays.copyOfRange(all, from, to)), cause));
    }
  }
}
