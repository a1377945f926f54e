package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.NodeSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells which incarnation an operator means by a name. A replacement often has the name of the node
 * that crashed, and must not be taken for it. Owned by the member's thread.
 */
final class NodeNames {
  private static final int MOST_REMEMBERED = 64;

  private final Links links;

  /** The names of the latest nodes that were lost without a goodbye. */
  private final Map<Long, String> lost = new LinkedHashMap<>();

  NodeNames(Links links) {
    this.links = links;
  }

  void lost(long node, @Nullable String name) {
    if (name != null && lost.putIfAbsent(node, name) == null && lost.size() > MOST_REMEMBERED) {
      lost.remove(lost.keySet().iterator().next());
    }
  }

  /** Tells a peer that has just joined the names that it cannot hear from their bearers. */
  void brief(Peer newcomer, long now) {
    lost.forEach((node, name) -> newcomer.sender.add(new Item.Alias(node, name)));
    for (Peer peer : links.all()) {
      String name = nameOf(peer);
      if (name != null && isSuspect(peer, now)) {
        newcomer.sender.add(new Item.Alias(peer.node, name));
      }
    }
  }

  void learn(Item.Alias alias, NodeSet fenced) {
    Peer peer = links.find(alias.node());
    if (peer != null) {
      peer.alias = alias.name();
    } else if (fenced.contains(alias.node())) {
      lost(alias.node(), alias.name());
    }
  }

  /**
   * The silent nodes of a name, or else the one that answers, or none.
   *
   * @throws IllegalStateException if the one that answers may have replaced the one that is meant
   */
  NodeSet meantBy(String name, long now) {
    List<Peer> named = links.all().stream().filter(peer -> name.equals(nameOf(peer))).toList();
    List<Peer> silent = named.stream().filter(peer -> isSuspect(peer, now)).toList();
    if (silent.isEmpty() && !named.isEmpty()) {
      String doubt = doubtAbout(name, named);
      if (doubt != null) {
        throw new IllegalStateException(
            "Node '%s' answers, and is not declared lost, because %s. To remove a node that answers, close it."
                .formatted(name, doubt));
      }
    }
    return NodeSet.of(
        (silent.isEmpty() ? named : silent).stream().mapToLong(peer -> peer.node).toArray());
  }

  private @Nullable String doubtAbout(String name, List<Peer> answering) {
    if (lost.containsValue(name)) {
      return "an earlier node of that name is lost already";
    } else if (answering.size() > 1) {
      return "two nodes have that name, and neither has been silent for three heartbeats yet";
    } else if (links.all().stream().anyMatch(peer -> peer.nodeId != null && nameOf(peer) == null)) {
      return "a silent node, whose name this one does not know, may be the one that is meant";
    }
    return null;
  }

  private static boolean isSuspect(Peer peer, long now) {
    return !peer.hasJoined() || peer.isSilent(now);
  }

  static @Nullable String nameOf(Peer peer) {
    return peer.name != null ? peer.name : peer.alias;
  }
}
