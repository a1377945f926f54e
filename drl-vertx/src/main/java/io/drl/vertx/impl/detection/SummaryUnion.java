package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Gossip.Exile;
import io.drl.vertx.codecs.Gossip.Fact;
import io.drl.vertx.codecs.Gossip.Inbound;
import io.drl.vertx.codecs.Gossip.Inner;
import io.drl.vertx.codecs.Gossip.Member;
import io.drl.vertx.codecs.Gossip.Outbound;
import io.drl.vertx.codecs.Gossip.Receptionist;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The union of the summaries that one aggregator holds, which finds the finalized receptionists.
 * Owned by the aggregator's thread. Each summary stands for a set of snapshots, and any set of
 * snapshots is safe to judge, so their ages do not matter.
 */
final class SummaryUnion {
  /** In place of the count of handled messages, for a member that is no receptionist. */
  private static final long INNER = -1;

  private record ExileId(long origin, long id) {}

  private final Graph graph;
  private final Map<ExileId, NodeSet> exiles = new HashMap<>();

  SummaryUnion(Work work) {
    graph = new Graph(node -> true, false, work, new Graph.Watcher() {});
  }

  boolean isEmpty() {
    return graph.isEmpty() && exiles.isEmpty();
  }

  void apply(Diff diff) {
    // Removals first, since a refob may turn from one kind of fact into another.
    for (Fact fact : diff.removed()) {
      remove(diff.origin(), fact);
    }
    for (Fact fact : diff.added()) {
      if (fact instanceof Exile exile) {
        exiles.put(new ExileId(diff.origin(), exile.id()), exile.nodes());
      }
    }
    for (Fact fact : diff.added()) {
      add(diff.origin(), fact);
    }
  }

  /** The receptionists that the changes since the last call have finalized. */
  List<Receptionist> finalized() {
    List<Receptionist> receptionists = new ArrayList<>();
    for (Vertex vertex : graph.settle()) {
      Snapshot member = Graph.snapshot(vertex);
      if (member.handled() != INNER) {
        receptionists.add(new Receptionist(member.actor(), member.handled()));
      }
    }
    return receptionists;
  }

  private void add(long origin, Fact fact) {
    if (fact instanceof Member member) {
      NodeSet exiled = exiles.getOrDefault(new ExileId(origin, member.exile()), NodeSet.EMPTY);
      long handled = member.receptionist() ? member.handled() : INNER;
      Vertex vertex = graph.vertex(member.actor());
      graph.enter(vertex, new Snapshot(member.actor(), handled, List.of(), List.of(), exiled));
      graph.pin(vertex, member.pinned());
    } else if (fact instanceof Inner inner) {
      graph.setInbound(new Snapshot.Inbound(inner.refob(), true, false, 0));
      graph.setOutbound(new Snapshot.Outbound(inner.refob(), 0, List.of()));
    } else if (fact instanceof Inbound inbound) {
      graph.setInbound(inbound.facts());
    } else if (fact instanceof Outbound outbound) {
      graph.setOutbound(outbound.facts());
    }
  }

  private void remove(long origin, Fact fact) {
    if (fact instanceof Member member) {
      Vertex vertex = graph.find(member.actor());
      if (vertex != null && vertex.present) {
        graph.leave(vertex);
      }
    } else if (fact instanceof Inner inner) {
      graph.clearInbound(inner.refob());
      graph.clearOutbound(inner.refob());
    } else if (fact instanceof Inbound inbound) {
      graph.clearInbound(inbound.facts().refob());
    } else if (fact instanceof Outbound outbound) {
      graph.clearOutbound(outbound.facts().refob());
    } else if (fact instanceof Exile exile) {
      exiles.remove(new ExileId(origin, exile.id()));
    }
  }
}
