package io.drl.vertx.impl.detection;

import io.drl.vertx.impl.detection.Vertex.Level;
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
  private final Worklist<Vertex> liveOrphans = new Worklist<>();
  private final Worklist<Vertex> remoteOrphans = new Worklist<>();
  private final Worklist<Vertex> risen = new Worklist<>();
  private final Worklist<Edge> promotions = new Worklist<>();
  private final Worklist<Edge> promoting = new Worklist<>();
  private Level weakest = Level.LIVE;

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
      vertex.orphan = false;
      vertex.setLevel(Level.NONE);
    }
  }

  /** Takes note that an edge to the target is now of another kind. */
  void kindChanged(Edge edge, Vertex target) {
    if (edge.kind() == Edge.Kind.REMOTE) {
      weakest = Level.REMOTE;
    }
    if (target.reason == edge || isBetter(edge, target)) {
      doubt(target);
    }
    if (target.present && edge.kind() != Edge.Kind.DORMANT) {
      await(target);
      if (target.level() == Level.REMOTE) {
        promotions.push(edge);
      }
    }
  }

  /** Makes a vertex choose its reason again. */
  void doubt(Vertex vertex) {
    if (vertex.level() == Level.NONE) {
      await(vertex);
    } else if (!vertex.orphan) {
      detach(vertex);
      vertex.orphan = true;
      (vertex.level() == Level.LIVE ? liveOrphans : remoteOrphans).push(vertex);
    }
  }

  /** Gives a reason to every vertex that has one, and returns those newly left without. */
  List<Vertex> settle() {
    // Newcomers go first, since they may be what an orphan now hangs on.
    raise();
    if (repair(liveOrphans)) {
      raise();
    }
    if (repair(remoteOrphans)) {
      raise();
    }
    for (Edge edge; (edge = promotions.pop()) != null; ) {
      promote(edge);
    }
    List<Vertex> finalized = new ArrayList<>();
    for (Vertex vertex; (vertex = waiting.pop()) != null; ) {
      vertex.waiting = false;
      if (vertex.present && vertex.level() == Level.NONE) {
        finalized.add(vertex);
      }
    }
    return finalized;
  }

  private void await(Vertex vertex) {
    if (vertex.level() == Level.NONE && !vertex.waiting) {
      vertex.waiting = true;
      waiting.push(vertex);
    }
  }

  /** Finds reasons for the waiting vertices, local ones first since those outrank the rest. */
  private void raise() {
    raiseTo(Level.LIVE);
    if (weakest == Level.REMOTE) {
      raiseTo(Level.REMOTE);
    }
  }

  private void raiseTo(Level level) {
    for (int i = 0; i < waiting.size(); i++) {
      Vertex vertex = waiting.get(i);
      if (vertex.level().isBelow(level) && choose(vertex, level)) {
        spread(vertex);
      }
    }
  }

  private void spread(Vertex first) {
    for (Vertex owner = first; owner != null; owner = risen.pop()) {
      for (Edge edge = owner.out; edge != null; edge = edge.nextOut) {
        work.visit();
        Vertex target = edge.target;
        if (edge.kind() != Edge.Kind.LINK
            || target == null
            || !target.level().isBelow(owner.level())
            || !canHaveReason(target)) {
          continue;
        }
        if (target.level() == Level.NONE || target.waiting) {
          cite(target, edge, owner.level());
          risen.push(target);
        } else {
          promotions.push(edge);
        }
      }
    }
  }

  /**
   * Finds each orphan a reason of its old level, or else lowers it. It may cite one that hangs
   * under another orphan, and then shares that one's fate.
   *
   * @return whether any vertex lost its level
   */
  private boolean repair(Worklist<Vertex> orphans) {
    boolean lowered = false;
    for (Vertex vertex; (vertex = orphans.pop()) != null; ) {
      if (vertex.orphan && !choose(vertex, vertex.level())) {
        lower(vertex);
        lowered = true;
      }
    }
    return lowered;
  }

  /** Orphans those that cite the vertex at its level. Any of a lower level may yet stay put. */
  private void lower(Vertex vertex) {
    boolean cited = false;
    for (Edge edge = vertex.out; edge != null; edge = edge.nextOut) {
      work.visit();
      Vertex target = edge.target;
      if (target != null && target.reason == edge) {
        if (target.level().isBelow(vertex.level())) {
          cited = true;
        } else {
          doubt(target);
        }
      }
    }
    vertex.orphan = false;
    vertex.setLevel(Level.NONE);
    await(vertex);
    if (cited) {
      vertex.setLevel(Level.REMOTE);
      doubt(vertex);
    }
    watcher.changed(vertex);
  }

  /** Gives the vertex this level if it has a reason that is at least as strong. */
  private boolean choose(Vertex vertex, Level level) {
    work.visit();
    if (!canHaveReason(vertex)) {
      return false;
    }
    Edge reason = vertex.broken;
    if (reason == null && level == Level.REMOTE) {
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

  private @Nullable Edge findLink(Vertex vertex, Level level) {
    // A vertex below this level has none of this level in its subtree.
    boolean mayBeCited = vertex.level() == level && vertex.out != null;
    Edge first = vertex.links;
    for (Edge edge = first; edge != null; edge = edge.nextIn == first ? null : edge.nextIn) {
      work.visit();
      Vertex owner = edge.owner;
      if (owner != null
          && !owner.level().isBelow(level)
          && !(mayBeCited && forest.root(owner) == vertex)) {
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
      if (target == null || target.level() != Level.REMOTE || !isLocalReason(edge)) {
        continue;
      }
      budget -= target.degree(budget);
      if (budget > 0) {
        // Nothing in the target's subtree is live, so this closes no cycle.
        cite(target, edge, Level.LIVE);
        target.forEachOut(promoting::push);
      }
    }
  }

  private void cite(Vertex vertex, @Nullable Edge reason, Level level) {
    if (vertex.reason != null) {
      detach(vertex);
    }
    vertex.orphan = false;
    vertex.reason = reason;
    if (reason != null && reason.kind() == Edge.Kind.LINK && reason.owner != null) {
      forest.link(vertex, reason.owner);
    }
    vertex.setLevel(level);
    watcher.changed(vertex);
  }

  private void detach(Vertex vertex) {
    forest.cut(vertex);
    vertex.reason = null;
  }

  /**
   * Whether to prefer a new edge to a link. The newest reason tends to last longest, and an old one
   * that goes would take with it the subtree in which the new one is hidden.
   */
  private static boolean isBetter(Edge edge, Vertex target) {
    return target.reason != null
        && target.reason.kind() == Edge.Kind.LINK
        && edge.kind() != Edge.Kind.DORMANT
        && (edge.kind() != Edge.Kind.REMOTE || target.level() == Level.REMOTE);
  }

  private static boolean canHaveReason(Vertex vertex) {
    return vertex.present && !vertex.absolved;
  }

  private static boolean isLocalReason(Edge edge) {
    return edge.kind() == Edge.Kind.BROKEN
        || (edge.kind() == Edge.Kind.LINK
            && edge.owner != null
            && edge.owner.level() == Level.LIVE);
  }
}
