package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.protocol.Keyed;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An actor that one {@link Graph} has a snapshot of or a refob for, with its edges. Owned by the
 * aggregator's thread. Edges to it are kept by kind, so that a reason is found without a search.
 * Its level and role are kept as ordinals, since references would make it 8 bytes larger.
 */
final class Vertex extends Keyed {
  /** How strong its reason is, weakest first. */
  enum Level {
    /** It has no reason: it is finalized, has no snapshot, or is being decided. */
    NONE,

    /** It has a reason, but may hang on remote owners alone. */
    REMOTE,

    /** It has a reason that no other node can take away, and so has every owner that it cites. */
    LIVE;

    private static final Level[] BY_ORDINAL = values();

    boolean isBelow(Level other) {
      return compareTo(other) < 0;
    }
  }

  /** What the {@link Summarizer} has made of it, least first. */
  enum Role {
    /** The summary has no use for it. */
    OUTSIDE,

    /** It may hang on remote owners alone, but leads to nothing that another node must judge. */
    CANDIDATE,

    /** The summary shows it. */
    MEMBER,

    /** A member with an owner on another node. */
    RECEPTIONIST;

    private static final Role[] BY_ORDINAL = values();

    boolean isMember() {
      return this == MEMBER || this == RECEPTIONIST;
    }

    Role atLeast(Role other) {
      return compareTo(other) < 0 ? other : this;
    }
  }

  /** The kinds of edge that have a ring. */
  private static final Edge.Kind[] RINGS = {
    Edge.Kind.DORMANT, Edge.Kind.BROKEN, Edge.Kind.REMOTE, Edge.Kind.LINK
  };

  /**
   * The whole {@link #snapshot()}, or just its inbound refob if it has one, and at most one out.
   */
  private @Nullable Object snapshotOrInbound;

  private Snapshot.@Nullable Outbound onlyOutbound;

  /** That of the snapshot, whatever its size. */
  long handled;

  NodeSet exiled = NodeSet.EMPTY;
  boolean present;

  /** A summary says that it is not finalized. */
  boolean pinned;

  /** The summaries show that it has terminated, so no edge to it counts. */
  boolean absolved;

  @Nullable Edge broken;
  @Nullable Edge remote;
  @Nullable Edge links;
  @Nullable Edge dormant;
  @Nullable Edge out;

  /** The marks of {@link Reasons}. An orphan has lost its reason and still has its level. */
  private byte level = (byte) Level.NONE.ordinal();

  @Nullable Edge reason;
  boolean orphan;
  boolean waiting;

  /** Its place in the {@link Forest}. */
  @Nullable Vertex up;

  @Nullable Vertex left;
  @Nullable Vertex right;

  /** The {@link Summarizer}'s marks: that it will look again, and what it has made of it. */
  boolean dirty;

  private byte role = (byte) Role.OUTSIDE.ordinal();

  Vertex(Address address) {
    super(address.node(), Graph.spread(address.node(), address.serial()));
  }

  /** The facts in the graph. While it is not {@link #present}, at most a remnant. */
  @Nullable Snapshot snapshot() {
    if (snapshotOrInbound instanceof Snapshot.Inbound only) {
      return new Snapshot(
          new Address(keyNode(), Graph.unspread(keyNode(), keySerial())),
          handled,
          List.of(only),
          onlyOutbound == null ? List.of() : List.of(onlyOutbound),
          exiled);
    }
    return (Snapshot) snapshotOrInbound;
  }

  /** Keeps the small snapshot of most idle actors in its parts, which saves 80 bytes for each. */
  void setSnapshot(Snapshot snapshot) {
    boolean small = snapshot.inbound().size() == 1 && snapshot.outbound().size() <= 1;
    snapshotOrInbound = small ? snapshot.inbound().get(0) : snapshot;
    onlyOutbound = small && !snapshot.outbound().isEmpty() ? snapshot.outbound().get(0) : null;
    handled = snapshot.handled();
    exiled = snapshot.exiled();
  }

  void clearSnapshot() {
    snapshotOrInbound = null;
    onlyOutbound = null;
  }

  Level level() {
    return Level.BY_ORDINAL[level];
  }

  void setLevel(Level level) {
    this.level = (byte) level.ordinal();
  }

  Role role() {
    return Role.BY_ORDINAL[role];
  }

  void setRole(Role role) {
    this.role = (byte) role.ordinal();
  }

  /** Puts an edge at the front of the ring for its kind. */
  void addIn(Edge edge) {
    Edge first = first(edge.kind());
    if (first != null) {
      edge.nextIn = first;
      edge.previousIn = first.previousIn;
      first.previousIn.nextIn = edge;
      first.previousIn = edge;
    }
    setFirst(edge.kind(), edge);
  }

  void removeIn(Edge edge) {
    if (first(edge.kind()) == edge) {
      setFirst(edge.kind(), edge.nextIn == edge ? null : edge.nextIn);
    }
    edge.previousIn.nextIn = edge.nextIn;
    edge.nextIn.previousIn = edge.previousIn;
    edge.previousIn = edge;
    edge.nextIn = edge;
  }

  void addOut(Edge edge) {
    edge.nextOut = out;
    if (out != null) {
      out.previousOut = edge;
    }
    out = edge;
  }

  void removeOut(Edge edge) {
    if (edge.previousOut == null) {
      out = edge.nextOut;
    } else {
      edge.previousOut.nextOut = edge.nextOut;
    }
    if (edge.nextOut != null) {
      edge.nextOut.previousOut = edge.previousOut;
    }
    edge.previousOut = null;
    edge.nextOut = null;
  }

  void forEachIn(Consumer<Edge> action) {
    for (Edge.Kind kind : RINGS) {
      Edge first = first(kind);
      for (Edge edge = first; edge != null; edge = edge.nextIn == first ? null : edge.nextIn) {
        action.accept(edge);
      }
    }
  }

  void forEachOut(Consumer<Edge> action) {
    for (Edge edge = out; edge != null; edge = edge.nextOut) {
      action.accept(edge);
    }
  }

  /** How many edges it has in both directions, counting no further than the limit. */
  int degree(int limit) {
    int degree = 0;
    for (Edge edge = out; edge != null && degree < limit; edge = edge.nextOut) {
      degree++;
    }
    for (Edge.Kind kind : RINGS) {
      Edge first = first(kind);
      for (Edge edge = first; edge != null && degree < limit; degree++) {
        edge = edge.nextIn == first ? null : edge.nextIn;
      }
    }
    return degree;
  }

  boolean hasEdges() {
    return out != null || broken != null || remote != null || links != null || dormant != null;
  }

  private @Nullable Edge first(Edge.Kind kind) {
    return switch (kind) {
      case BROKEN -> broken;
      case REMOTE -> remote;
      case LINK -> links;
      default -> dormant;
    };
  }

  private void setFirst(Edge.Kind kind, @Nullable Edge edge) {
    switch (kind) {
      case BROKEN -> broken = edge;
      case REMOTE -> remote = edge;
      case LINK -> links = edge;
      default -> dormant = edge;
    }
  }
}
