package io.drl.vertx.impl.detection;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one reason for each snapshot that is not finalized, and looks again only where a reason
 * went away. Owned by the aggregator's thread.
 *
 * <p>This is the set S2 of both algorithms. A reason is a broken or remote edge, or a link from an
 * owner with a reason. Links form a forest, or the members of a cycle would cite each other for
 * ever. A vertex that loses its reason keeps its subtree if it finds another outside it.
 */
final class Reasons {
  /**
   * How many edges one new local reason may take out of the summary. Without a bound, an actor that
   * wakes and sleeps would take all that depends on it out and put it back, each time. What is left
   * in is harmless: the summary shows it as pinned, or as hanging on an absent owner.
   */
  private static final int PROMOTION_BUDGET = 64;

  private final Work work;
  private final Graph.Watcher watcher;
  private final Forest forest;
  private final Worklist<Vertex> waiting = new Worklist<>();
  private final Worklist<Vertex> orphans = new Worklist<>();
  private final Worklist<Vertex> risen = new Worklist<>();
  private final Worklist<Edge> promotions = new Worklist<>();
  private final Worklist<Edge> promoting = new Worklist<>();

  Reasons(Work work, Graph.Watcher watcher) {
    this.work = work;
    this.watcher = watcher;
    this.forest = new Forest(work);
  }

  /** Takes note that a vertex has come or gone. */
  void presenceChanged(Vertex vertex) {
    if (vertex.present) {
      await(vertex);
    } else {
      detach(vertex);
      vertex.level = Vertex.NONE;
    }
  }

  /** Takes note that an edge to the target is now of another kind. */
  void kindChanged(Edge edge, Vertex target) {
    if (target.reason == edge) {
      doubt(target);
    }
    if (target.present && edge.kind != Edge.DORMANT) {
      await(target);
      if (target.level == Vertex.REMOTE) {
        promotions.push(edge);
      }
    }
  }

  /** Makes a vertex choose its reason again. */
  void doubt(Vertex vertex) {
    if (vertex.level == Vertex.NONE) {
      await(vertex);
    } else if (!vertex.orphan) {
      detach(vertex);
      vertex.orphan = true;
      orphans.push(vertex);
    }
  }

  /** Gives a reason to every vertex that has one, and returns those newly left without. */
  List<Vertex> settle() {
    // Newcomers go first, since they may be what an orphan now hangs on.
    raise();
    if (repair()) {
      raise();
    }
    for (Edge edge; (edge = promotions.pop()) != null; ) {
      promote(edge);
    }
    List<Vertex> finalized = new ArrayList<>();
    for (Vertex vertex; (vertex = waiting.pop()) != null; ) {
      vertex.waiting = false;
      if (vertex.present && vertex.level == Vertex.NONE) {
        finalized.add(vertex);
      }
    }
    return finalized;
  }

  private void await(Vertex vertex) {
    if (vertex.level == Vertex.NONE && !vertex.waiting) {
      vertex.waiting = true;
      waiting.push(vertex);
    }
  }

  /** Finds reasons for vertices that have none, local ones first since those outrank the rest. */
  private void raise() {
    for (byte level = Vertex.LIVE; level >= Vertex.REMOTE; level--) {
      for (int i = 0; i < waiting.size(); i++) {
        Vertex vertex = waiting.get(i);
        if (vertex.level == Vertex.NONE && choose(vertex, level)) {
          spread(vertex);
        }
      }
    }
  }

  private void spread(Vertex first) {
    for (Vertex owner = first; owner != null; owner = risen.pop()) {
      for (Edge edge = owner.out; edge != null; edge = edge.nextOut) {
        work.visit();
        Vertex target = edge.target;
        if (edge.kind != Edge.LINK || target == null || !canHaveReason(target)) {
          continue;
        }
        if (target.level == Vertex.NONE) {
          cite(target, edge, owner.level);
          risen.push(target);
        } else if (target.level < owner.level) {
          promotions.push(edge);
        }
      }
    }
  }

  /**
   * Finds each orphan a reason of its old level, or else takes its level away and orphans those
   * that cite it. It may cite one that hangs under another orphan, and then shares its fate.
   *
   * @return whether any vertex lost its level
   */
  private boolean repair() {
    boolean cleared = false;
    for (Vertex vertex; (vertex = orphans.pop()) != null; ) {
      vertex.orphan = false;
      if (!vertex.present || choose(vertex, vertex.level)) {
        continue;
      }
      cleared = true;
      vertex.level = Vertex.NONE;
      watcher.changed(vertex);
      await(vertex);
      for (Edge edge = vertex.out; edge != null; edge = edge.nextOut) {
        work.visit();
        if (edge.target != null && edge.target.reason == edge) {
          doubt(edge.target);
        }
      }
    }
    return cleared;
  }

  /** Gives the vertex this level if it has a reason that is at least as strong. */
  private boolean choose(Vertex vertex, byte level) {
    work.visit();
    if (!canHaveReason(vertex)) {
      return false;
    }
    Edge reason = vertex.broken;
    if (reason == null && level == Vertex.REMOTE) {
      reason = vertex.remote;
    }
    if (reason == null && !vertex.pinned) {
      reason = findLink(vertex, level);
      if (reason == null) {
        return false;
      }
    }
    cite(vertex, reason, level);
    return true;
  }

  private @Nullable Edge findLink(Vertex vertex, byte level) {
    boolean mayBeCited = vertex.level != Vertex.NONE && vertex.out != null;
    Edge first = vertex.links;
    for (Edge edge = first; edge != null; edge = edge.nextIn == first ? null : edge.nextIn) {
      work.visit();
      Vertex owner = edge.owner;
      if (owner != null && owner.level >= level && !(mayBeCited && forest.root(owner) == vertex)) {
        // The next search starts here, and so does not pass the same useless owners again.
        vertex.links = edge;
        return edge;
      }
    }
    return null;
  }

  /** Passes a local reason on to vertices that seemed to hang on remote owners alone. */
  private void promote(Edge first) {
    int budget = PROMOTION_BUDGET;
    for (Edge edge = first; edge != null; edge = promoting.pop()) {
      work.visit();
      Vertex target = edge.target;
      if (target == null || target.level != Vertex.REMOTE || !isLocalReason(edge)) {
        continue;
      }
      budget -= target.degree(budget);
      if (budget > 0) {
        // Nothing in the target's subtree is live, so this closes no cycle.
        detach(target);
        cite(target, edge, Vertex.LIVE);
        target.forEachOut(promoting::push);
      }
    }
  }

  private void cite(Vertex vertex, @Nullable Edge reason, byte level) {
    vertex.reason = reason;
    if (reason != null && reason.kind == Edge.LINK && reason.owner != null) {
      forest.link(vertex, reason.owner);
    }
    vertex.level = level;
    watcher.changed(vertex);
  }

  private void detach(Vertex vertex) {
    forest.cut(vertex);
    vertex.reason = null;
  }

  private static boolean canHaveReason(Vertex vertex) {
    return vertex.present && !vertex.absolved;
  }

  private static boolean isLocalReason(Edge edge) {
    return edge.kind == Edge.BROKEN
        || (edge.kind == Edge.LINK && edge.owner != null && edge.owner.level == Vertex.LIVE);
  }
}
