package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.Gossip.Exile;
import io.drl.vertx.codecs.Gossip.Fact;
import io.drl.vertx.codecs.Gossip.Inbound;
import io.drl.vertx.codecs.Gossip.Inner;
import io.drl.vertx.codecs.Gossip.Kind;
import io.drl.vertx.codecs.Gossip.Member;
import io.drl.vertx.codecs.Gossip.Outbound;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.detection.Vertex.Level;
import io.drl.vertx.impl.detection.Vertex.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns changes to a node's graph into changes to its summary. Owned by the aggregator's thread.
 *
 * <p>The members are those that may hang on remote owners alone, and that are receptionists, own a
 * refob that another node must judge, or lead to such a one. Leaving an actor out is always safe: a
 * member shows all its owners, and one that is absent keeps it from being finalized. A role is kept
 * until the actor is live or gone, so a refob that comes and goes costs only its own facts.
 */
final class Summarizer implements Graph.Watcher {
  /** A set of lost nodes, and how many members name it. */
  private static final class SharedExile {
    final Exile fact;
    int members;

    SharedExile(Exile fact) {
      this.fact = fact;
    }
  }

  private record Shown(Gossip.Key key, @Nullable SharedExile exile) {}

  private final SummaryDraft draft;
  private final Work work;
  private final Worklist<Vertex> dirtyVertices = new Worklist<>();
  private final Worklist<Edge> dirtyEdges = new Worklist<>();
  private final List<SharedExile> exiles = new ArrayList<>();
  private Map<Vertex, Shown> members = new HashMap<>();
  private long lastExileId;

  Summarizer(SummaryDraft draft, Work work) {
    this.draft = draft;
    this.work = work;
  }

  @Override
  public void changed(Vertex vertex) {
    if (!vertex.dirty && (vertex.level() == Level.REMOTE || vertex.role() != Role.OUTSIDE)) {
      vertex.dirty = true;
      dirtyVertices.push(vertex);
    }
  }

  @Override
  public void changed(Edge edge) {
    Vertex target = edge.target;
    boolean targetMatters = target != null && target.role() != Role.OUTSIDE;
    if (target != null && targetMatters) {
      changed(target);
    }
    if (targetMatters || edge.shown != 0 || role(edge.owner) != Role.OUTSIDE) {
      mark(edge);
    }
  }

  /** Brings the draft up to date with the graph, which must be settled. */
  void summarize() {
    while (true) {
      // Vertices first: an edge's facts follow from the roles of its ends.
      for (Vertex vertex; (vertex = dirtyVertices.pop()) != null; ) {
        vertex.dirty = false;
        review(vertex, Role.CANDIDATE);
      }
      Edge edge = dirtyEdges.pop();
      if (edge == null) {
        return;
      }
      edge.dirty = false;
      review(edge);
    }
  }

  private void review(Vertex vertex, Role least) {
    work.visit();
    Role before = vertex.role();
    if (vertex.level() != Level.REMOTE) {
      vertex.setRole(Role.OUTSIDE);
    } else {
      vertex.setRole(vertex.remote != null ? Role.RECEPTIONIST : before.atLeast(least));
    }
    if (vertex.role() != before) {
      vertex.forEachOut(this::mark);
      if (vertex.role().isMember() || before.isMember()) {
        vertex.forEachIn(this::mark);
      }
    }
    if (vertex.role().isMember()) {
      show(vertex);
    } else if (before.isMember()) {
      hide(vertex);
    }
  }

  private void show(Vertex vertex) {
    Snapshot snapshot = Graph.snapshot(vertex);
    boolean receptionist = vertex.role() == Role.RECEPTIONIST;
    SharedExile exile = share(vertex.exiled);
    Member member =
        new Member(
            snapshot.actor(),
            receptionist,
            receptionist ? snapshot.handled() : 0,
            vertex.broken != null,
            exile == null ? 0 : exile.fact.id());
    Gossip.Key key = member.key();
    draft.set(key, member);
    Shown before = members.put(vertex, new Shown(key, exile));
    if (before != null) {
      unshare(before.exile());
    }
  }

  private void hide(Vertex vertex) {
    Shown before = members.remove(vertex);
    if (before != null) {
      draft.set(before.key(), null);
      unshare(before.exile());
    }
    if (members.isEmpty()) {
      members = new HashMap<>();
    }
  }

  private void review(Edge edge) {
    work.visit();
    Role targetRole = role(edge.target);
    boolean inner = targetRole.isMember() && edge.chained && edge.kind() == Edge.Kind.LINK;
    // A chain to a receptionist may leave this node and come back to a local owner.
    boolean open =
        edge.active && (edge.target == null || (targetRole == Role.RECEPTIONIST && !edge.chained));
    Vertex owner = edge.owner;
    if (owner != null && owner.role() == Role.CANDIDATE && (inner || open)) {
      review(owner, Role.MEMBER);
    }
    Snapshot.Outbound outbound = open && role(owner).isMember() ? edge.outbound : null;
    set(edge, Kind.INNER, inner ? new Inner(edge.refob) : null);
    set(edge, Kind.OUTBOUND, outbound == null ? null : new Outbound(outbound));
    set(edge, Kind.INBOUND, targetRole == Role.RECEPTIONIST ? inbound(edge) : null);
  }

  private static @Nullable Inbound inbound(Edge edge) {
    if (edge.kind() == Edge.Kind.REMOTE) {
      return new Inbound(new Snapshot.Inbound(edge.refob, true, false, edge.received()));
    }
    return edge.chained || edge.inbound == null ? null : new Inbound(edge.inbound);
  }

  private void set(Edge edge, Kind kind, @Nullable Fact fact) {
    int bit = bit(kind);
    if (fact != null || (edge.shown & bit) != 0) {
      draft.set(new Gossip.Key(kind, edge.refob.creator(), edge.refob.serial()), fact);
      edge.shown = (byte) (fact == null ? edge.shown & ~bit : edge.shown | bit);
    }
  }

  private static int bit(Kind kind) {
    return kind == Kind.INNER ? 1 : kind == Kind.INBOUND ? 2 : 4;
  }

  /** There are few sets: one for each purge that some member's snapshot dates from. */
  private @Nullable SharedExile share(NodeSet nodes) {
    if (nodes.isEmpty()) {
      return null;
    }
    for (SharedExile each : exiles) {
      if (each.fact.nodes().equals(nodes)) {
        each.members++;
        return each;
      }
    }
    SharedExile exile = new SharedExile(new Exile(++lastExileId, nodes));
    exile.members++;
    exiles.add(exile);
    draft.set(exile.fact.key(), exile.fact);
    return exile;
  }

  private void unshare(@Nullable SharedExile exile) {
    if (exile != null && --exile.members == 0) {
      exiles.remove(exile);
      draft.set(exile.fact.key(), null);
    }
  }

  private void mark(Edge edge) {
    if (!edge.dirty) {
      edge.dirty = true;
      dirtyEdges.push(edge);
    }
  }

  private static Role role(@Nullable Vertex vertex) {
    return vertex == null ? Role.OUTSIDE : vertex.role();
  }
}
