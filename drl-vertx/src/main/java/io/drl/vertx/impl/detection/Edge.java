package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.protocol.Keyed;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that one {@link Graph} knows about one refob, from both ends. Owned by the aggregator's
 * thread. Small fields are bytes, because this is half of what an idle actor costs here.
 */
final class Edge extends Keyed {
  /** What the refob says about its target. */
  enum Kind {
    /** The refob has no chain, so it says nothing about its target. */
    DORMANT,

    /** The target is not finalized: the refob has a chain, and is not relevant. */
    BROKEN,

    /** The refob has a chain, and an owner that only another node can judge. */
    REMOTE,

    /** The target depends on the owner, which has a snapshot. */
    LINK,

    /** The graph has forgotten this edge. */
    DROPPED;

    private static final Kind[] BY_ORDINAL = values();
  }

  final Refob refob;

  /** Null for a root, and for an actor that the graph does not cover. */
  final @Nullable Vertex owner;

  final @Nullable Vertex target;

  Snapshot.@Nullable Inbound inbound;

  /** The owner's facts. They may be former ones, unless the edge is {@link #active}. */
  Snapshot.@Nullable Outbound outbound;

  boolean active;
  boolean chained;

  /** An ordinal, since a reference would make each edge 8 bytes larger. */
  private byte kind = (byte) Kind.DORMANT.ordinal();

  /** How many CreatedUsing facts name this refob. It was created once, so at most one. */
  byte named;

  /** How many of those facts are about a refob with a chain. */
  byte supported;

  boolean touched;

  /** The {@link Summarizer}'s marks: that it will look again, and which facts it has shown. */
  boolean dirty;

  byte shown;

  /** The ring of the target's edges of this kind. */
  Edge previousIn = this;

  Edge nextIn = this;

  /** The list of the owner's edges. */
  @Nullable Edge previousOut;

  @Nullable Edge nextOut;

  Edge(Refob refob, @Nullable Vertex owner, @Nullable Vertex target) {
    super(refob.creator(), Graph.spread(refob.creator(), refob.serial()));
    this.refob = refob;
    this.owner = owner;
    this.target = target;
  }

  Kind kind() {
    return Kind.BY_ORDINAL[kind];
  }

  void setKind(Kind kind) {
    this.kind = (byte) kind.ordinal();
  }

  List<Refob> createdUsing() {
    return outbound == null ? List.of() : outbound.createdUsing();
  }

  long received() {
    return inbound == null ? 0 : inbound.received();
  }

  /** The paper's Relevant: the owner holds the refob, and all that it sent has arrived. */
  boolean isRelevant() {
    return active && outbound != null && outbound.sent() == received();
  }

  /** The paper's Chain, given that {@link #supported} is up to date. */
  boolean hasChain() {
    return (supported != 0 || (inbound != null && inbound.created())) && !isReleased();
  }

  boolean isReleased() {
    return (inbound != null && inbound.released())
        || (target != null && target.exiled.contains(refob.owner().node()));
  }
}
