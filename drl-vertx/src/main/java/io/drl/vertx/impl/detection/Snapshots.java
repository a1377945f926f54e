package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Gossip.Receptionist;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.detection.Aggregator.Verdict;
import io.drl.vertx.impl.detection.Reason.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The latest snapshots of one node's actors, as a graph. Owned by the aggregator's thread. */
final class Snapshots {
  private final Graph graph;

  Snapshots(long node, boolean heuristic, Work work, Graph.Watcher watcher) {
    this(new Graph(other -> other == node, heuristic, work, watcher));
  }

  private Snapshots(Graph graph) {
    this.graph = graph;
  }

  /** For a trial on the side, which takes snapshots from any node and makes no summary. */
  static Snapshots ofAllNodes() {
    return new Snapshots(new Graph(any -> true, false, new Work(), new Graph.Watcher() {}));
  }

  int size() {
    return graph.size();
  }

  boolean isEmpty() {
    return graph.isEmpty();
  }

  void put(Snapshot snapshot) {
    if (!graph.covers(snapshot.actor())) {
      throw new IllegalArgumentException(
          "Got a snapshot of "
              + snapshot.actor()
              + ", which is a root or on another node. Put only those of this node's actors.");
    }
    Vertex vertex = graph.vertex(snapshot.actor());
    Snapshot last = vertex.snapshot();
    if (last != null) {
      last.inbound().forEach(each -> graph.clearInbound(each.refob()));
      last.outbound().forEach(each -> graph.clearOutbound(each.refob()));
    }
    graph.enter(vertex, snapshot);
    for (Snapshot.Inbound each : snapshot.inbound()) {
      graph.setInbound(each);
    }
    for (Snapshot.Outbound each : snapshot.outbound()) {
      // A reply refob is tracked even if the asker is a root.
      if (!each.refob().target().isRoot()) {
        graph.setOutbound(each);
      }
    }
  }

  void withdraw(Address actor) {
    Vertex vertex = graph.find(actor);
    if (vertex != null && vertex.present) {
      remove(vertex, Graph.snapshot(vertex));
    }
  }

  /**
   * Takes the word of the summaries that a receptionist has terminated. What hangs under it is then
   * finalized only if it has no other reason, so every receptionist above it must be.
   *
   * @return whether the receptionist's snapshot is here
   */
  boolean absolve(Receptionist receptionist) {
    Vertex vertex = graph.find(receptionist.actor());
    if (vertex == null || !vertex.present || vertex.handled != receptionist.handled()) {
      return false;
    }
    graph.absolve(vertex);
    return true;
  }

  /** Adds a verdict for each finalized snapshot, and forgets those. */
  void condemn(List<Verdict> verdicts) {
    for (List<Vertex> found = graph.settle(); !found.isEmpty(); found = graph.settle()) {
      for (Vertex vertex : found) {
        Snapshot snapshot = Graph.snapshot(vertex);
        verdicts.add(new Verdict(snapshot.actor(), snapshot.handled()));
        remove(vertex, snapshot);
      }
    }
  }

  /** The actor's reason, as of the last {@link #condemn}. */
  Reason why(Address actor) {
    Vertex vertex = graph.find(actor);
    if (vertex == null || !vertex.present) {
      return new Reason(Kind.NO_SNAPSHOT, null);
    }
    Edge edge = vertex.broken != null ? vertex.broken : Objects.requireNonNull(vertex.reason);
    return new Reason(kind(edge), edge.refob.owner());
  }

  private static Kind kind(Edge edge) {
    if (edge.owner == null) {
      return edge.kind() == Edge.Kind.REMOTE ? Kind.OWNER_REMOTE : Kind.OWNER_ROOT;
    }
    if (edge.kind() == Edge.Kind.LINK) {
      return Kind.OWNER_ALIVE;
    }
    return edge.owner.present ? Kind.IN_FLIGHT : Kind.OWNER_ABSENT;
  }

  /**
   * Keeps the first link of each longer chain, for as long as its owner holds it. A service that
   * was handed from actor to actor has a small snapshot and a long chain, and comes and goes often.
   */
  private void remove(Vertex vertex, Snapshot last) {
    graph.leave(vertex);
    for (Snapshot.Outbound each : last.outbound()) {
      graph.clearOutbound(each.refob());
    }
    List<Snapshot.Inbound> kept = new ArrayList<>();
    for (Snapshot.Inbound each : last.inbound()) {
      if (graph.startsChain(each.refob())) {
        kept.add(each);
      } else {
        graph.clearInbound(each.refob());
      }
    }
    if (!kept.isEmpty()) {
      vertex.setSnapshot(
          new Snapshot(last.actor(), last.handled(), kept, List.of(), last.exiled()));
    }
  }
}
