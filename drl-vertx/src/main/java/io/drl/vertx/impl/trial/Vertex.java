package io.drl.vertx.impl.trial;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.codecs.TrialMessage.Holds;
import io.drl.vertx.codecs.TrialMessage.Reading;
import io.drl.vertx.codecs.TrialMessage.State;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What one trial knows of one actor. Owned by the thread of the trials. */
final class Vertex {
  /**
   * A way in which one actor keeps another.
   *
   * @param refob null for a watch on the owner
   */
  record Edge(Vertex owner, Vertex target, @Nullable Refob refob) {}

  final Address actor;
  final List<Edge> in = new ArrayList<>(1);
  final List<Edge> out = new ArrayList<>(1);

  /** The latest, or null before the first and after one that could not be had. */
  @Nullable Reading reading;

  /** From its first reading. */
  long compactions;

  boolean suspect;

  /** Whether it is to be read next, and whether a reading could not be had. */
  boolean wanted;

  boolean unreadable;

  /** Whether it has a keeper, and the last step of the path from that. */
  boolean kept;

  @Nullable Edge keptBy;

  /** Whether its node takes marks, and once it is kept, whether all nodes on that path do. */
  boolean markable;

  /**
   * The actors that own refobs to this one of which it may not have heard, and must be read after
   * it.
   */
  List<Vertex> creators = List.of();

  Vertex(Address actor) {
    this.actor = actor;
  }

  @Nullable Snapshot facts() {
    return reading == null ? null : reading.facts();
  }

  @Nullable Holds holds() {
    return reading == null ? null : reading.holds();
  }

  boolean is(State state) {
    return reading != null && reading.state() == state;
  }

  boolean ticks() {
    Holds holds = holds();
    return holds != null && holds.ticks();
  }

  long pausableIn() {
    Holds holds = holds();
    return holds == null ? 0 : holds.pausableIn();
  }

  /** Gives this actor a keeper, and so each that it can reach. */
  void keep(@Nullable Edge by) {
    ArrayDeque<Edge> next = new ArrayDeque<>();
    keep(by, next);
    for (Edge edge; (edge = next.poll()) != null; ) {
      edge.target.keep(edge, next);
    }
  }

  private void keep(@Nullable Edge by, ArrayDeque<Edge> next) {
    if (!kept) {
      kept = true;
      keptBy = by;
      markable = by == null || (markable && by.owner.markable);
      next.addAll(out);
    }
  }

  /** Those of some actors that have no keeper, with all that can reach them. */
  static Set<Vertex> upstreamOf(Collection<Vertex> actors) {
    return closure(actors, vertex -> vertex.in, Edge::owner);
  }

  /** Those of some actors that have no keeper, with all such that they can reach. */
  static Set<Vertex> downstreamOf(Collection<Vertex> actors) {
    return closure(actors, vertex -> vertex.out, Edge::target);
  }

  private static Set<Vertex> closure(
      Collection<Vertex> actors, Function<Vertex, List<Edge>> edges, Function<Edge, Vertex> end) {
    Set<Vertex> reached = new LinkedHashSet<>();
    ArrayDeque<Vertex> next = new ArrayDeque<>(actors);
    for (Vertex vertex; (vertex = next.poll()) != null; ) {
      if (!vertex.kept && reached.add(vertex)) {
        edges.apply(vertex).forEach(edge -> next.add(end.apply(edge)));
      }
    }
    return reached;
  }
}
