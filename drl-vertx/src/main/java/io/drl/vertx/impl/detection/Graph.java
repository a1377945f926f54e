package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.protocol.KeyedTable;
import java.util.List;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A set of facts about refobs that changes one fact at a time, and says which actors that has
 * finalized. Owned by the aggregator's thread.
 *
 * <p>It works out Chain and Relevant for each refob, which gives the set S1 of both algorithms, and
 * leaves S2 to {@link Reasons}. Changes have no consequences until {@link #settle}, so a fact that
 * is removed and added again costs nothing further.
 */
final class Graph {

  /** Hears, during {@link #settle}, of everything that may have changed. */
  interface Watcher {
    default void changed(Vertex vertex) {}

    default void changed(Edge edge) {}
  }

  private static final long SPREAD = 0xD6E8FEB86659FD93L;

  private final LongPredicate covers;
  private final boolean heuristic;
  private final Work work;
  private final Watcher watcher;
  private final Reasons reasons;
  private final KeyedTable<Vertex> vertices = new KeyedTable<>();
  private final KeyedTable<Edge> edges = new KeyedTable<>();
  private final Worklist<Vertex> moved = new Worklist<>();
  private final Worklist<Edge> touched = new Worklist<>();
  private final Worklist<Edge> unchaining = new Worklist<>();
  private int size;

  /**
   * Starts an empty graph.
   *
   * @param covers the nodes whose actors can have snapshots here
   * @param heuristic whether a target also depends on the owner of a refob that is merely
   *     Unreleased, as in Algorithm 2
   */
  Graph(LongPredicate covers, boolean heuristic, Work work, Watcher watcher) {
    this.covers = covers;
    this.heuristic = heuristic;
    this.work = work;
    this.watcher = watcher;
    this.reasons = new Reasons(work, watcher);
  }

  /** The tables hash serials alone, and all nodes give out much the same ones. */
  static long spread(long node, long serial) {
    return serial + node * SPREAD;
  }

  static long unspread(long node, long spread) {
    return spread - node * SPREAD;
  }

  /** How many vertices are present. */
  int size() {
    return size;
  }

  boolean isEmpty() {
    return vertices.size() == 0 && edges.size() == 0;
  }

  boolean covers(Address actor) {
    return !actor.isRoot() && covers.test(actor.node());
  }

  @Nullable Vertex find(Address actor) {
    return vertices.get(actor.node(), spread(actor.node(), actor.serial()));
  }

  /** The vertex of an actor, which the caller must go on to {@link #enter} or give an edge. */
  Vertex vertex(Address actor) {
    Vertex vertex = find(actor);
    if (vertex == null) {
      vertex = new Vertex(actor);
      vertices.add(vertex);
    }
    return vertex;
  }

  /** Makes a vertex present. The caller sets the facts about its refobs. */
  void enter(Vertex vertex, Snapshot snapshot) {
    if (!vertex.present) {
      vertex.present = true;
      size++;
      vertex.forEachOut(this::touch);
    }
    if (!vertex.exiled.equals(snapshot.exiled())) {
      vertex.forEachIn(this::touch);
    }
    vertex.setSnapshot(snapshot);
    moved.push(vertex);
  }

  /** Makes a present vertex absent. The caller clears the facts about its refobs. */
  void leave(Vertex vertex) {
    vertex.present = false;
    vertex.absolved = false;
    vertex.clearSnapshot();
    size--;
    vertex.forEachOut(this::touch);
    moved.push(vertex);
  }

  /** Sets whether a vertex is kept from being finalized whatever its edges say. */
  void pin(Vertex vertex, boolean pinned) {
    if (vertex.pinned != pinned) {
      vertex.pinned = pinned;
      reasons.doubt(vertex);
    }
  }

  /** Finalizes a vertex whatever its edges say. */
  void absolve(Vertex vertex) {
    vertex.absolved = true;
    reasons.doubt(vertex);
  }

  void setInbound(Snapshot.Inbound inbound) {
    Edge edge = edge(inbound.refob());
    edge.inbound = inbound;
    touch(edge);
  }

  void clearInbound(Refob refob) {
    Edge edge = find(refob);
    if (edge != null) {
      edge.inbound = null;
      touch(edge);
    }
  }

  void setOutbound(Snapshot.Outbound outbound) {
    Edge edge = edge(outbound.refob());
    edge.active = true;
    replaceOutbound(edge, outbound);
    touch(edge);
  }

  /**
   * Removes the owner's facts. Its CreatedUsing facts stay for as long as the refob has a chain.
   * That changes no verdict, since the refob is broken meanwhile, and it saves walking the chain
   * down and up again when the owner comes back.
   */
  void clearOutbound(Refob refob) {
    Edge edge = find(refob);
    if (edge != null) {
      edge.active = false;
      touch(edge);
    }
  }

  /** Whether the owner holds the refob and has CreatedUsing facts for it. */
  boolean startsChain(Refob refob) {
    Edge edge = find(refob);
    return edge != null && edge.active && !edge.createdUsing().isEmpty();
  }

  /** Applies the changes so far, and returns the vertices that they have finalized. */
  List<Vertex> settle() {
    for (Vertex vertex; (vertex = moved.pop()) != null; ) {
      work.visit();
      reasons.presenceChanged(vertex);
      watcher.changed(vertex);
      dropIfUnused(vertex);
    }
    // Chains grow before any shrinks, so one that only has a new start is not walked.
    for (Edge edge; (edge = nextToReview()) != null; ) {
      review(edge);
    }
    return reasons.settle();
  }

  private @Nullable Edge nextToReview() {
    for (Edge edge; (edge = touched.pop()) != null; ) {
      edge.touched = false;
      if (!edge.active && edge.target != null && !edge.target.present) {
        edge.inbound = null;
      }
      if (!edge.chained || edge.hasChain()) {
        return edge;
      }
      unchaining.push(edge);
    }
    return unchaining.pop();
  }

  private void review(Edge edge) {
    if (edge.kind() == Edge.Kind.DROPPED) {
      return;
    }
    work.visit();
    if (edge.chained != edge.hasChain()) {
      edge.chained = !edge.chained;
      name(edge, 0, edge.chained ? 1 : -1);
    }
    if (!edge.active && !edge.chained) {
      replaceOutbound(edge, null);
    }
    Vertex target = edge.target;
    if (target != null) {
      // To the front even if its kind stays: an owner that just changed is the likeliest new
      // reason.
      Edge.Kind before = edge.kind();
      target.removeIn(edge);
      edge.setKind(classify(edge));
      target.addIn(edge);
      if (edge.kind() != before) {
        reasons.kindChanged(edge, target);
      }
    }
    watcher.changed(edge);
    if (edge.inbound == null && edge.outbound == null && edge.named == 0) {
      drop(edge);
    }
  }

  private Edge.Kind classify(Edge edge) {
    Vertex owner = edge.owner;
    if (!edge.chained) {
      boolean unreleased = heuristic && edge.named != 0 && !edge.isReleased();
      return unreleased && owner != null && owner.present ? Edge.Kind.LINK : Edge.Kind.DORMANT;
    }
    if (owner == null) {
      return edge.refob.owner().isRoot() ? Edge.Kind.BROKEN : Edge.Kind.REMOTE;
    }
    return owner.present && edge.isRelevant() ? Edge.Kind.LINK : Edge.Kind.BROKEN;
  }

  private void replaceOutbound(Edge edge, Snapshot.@Nullable Outbound outbound) {
    List<Refob> created = outbound == null ? List.of() : outbound.createdUsing();
    if (created.equals(edge.createdUsing())) {
      edge.outbound = outbound;
      return;
    }
    int support = edge.chained ? 1 : 0;
    name(edge, -1, -support);
    edge.outbound = outbound;
    name(edge, 1, support);
  }

  /** Adds to the counts of each refob that was created using this one. */
  private void name(Edge edge, int named, int supported) {
    if (edge.target == null) {
      return;
    }
    List<Refob> created = edge.createdUsing();
    for (int i = 0; i < created.size(); i++) {
      Edge next = edge(created.get(i));
      next.named = (byte) (next.named + named);
      next.supported = (byte) (next.supported + supported);
      touch(next);
    }
  }

  private void touch(Edge edge) {
    if (!edge.touched) {
      edge.touched = true;
      touched.push(edge);
    }
  }

  private @Nullable Edge find(Refob refob) {
    return edges.get(refob.creator(), spread(refob.creator(), refob.serial()));
  }

  private Edge edge(Refob refob) {
    Edge edge = find(refob);
    if (edge == null) {
      Vertex owner = covers(refob.owner()) ? vertex(refob.owner()) : null;
      Vertex target = covers(refob.target()) ? vertex(refob.target()) : null;
      edge = new Edge(refob, owner, target);
      edges.add(edge);
      if (owner != null) {
        owner.addOut(edge);
      }
      if (target != null) {
        target.addIn(edge);
      }
    }
    return edge;
  }

  private void drop(Edge edge) {
    edges.remove(edge);
    if (edge.owner != null) {
      edge.owner.removeOut(edge);
      dropIfUnused(edge.owner);
    }
    if (edge.target != null) {
      edge.target.removeIn(edge);
      dropIfUnused(edge.target);
    }
    edge.setKind(Edge.Kind.DROPPED);
  }

  private void dropIfUnused(Vertex vertex) {
    if (!vertex.present && !vertex.hasEdges()) {
      vertices.remove(vertex);
    }
  }

  /** The snapshot of a present vertex. */
  static Snapshot snapshot(Vertex vertex) {
    return Objects.requireNonNull(vertex.snapshot());
  }
}
