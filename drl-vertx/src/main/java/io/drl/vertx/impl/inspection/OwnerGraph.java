package io.drl.vertx.impl.inspection;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot.Inbound;
import io.drl.vertx.impl.verticle.HookAlarm;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Some actors and all that can reach them. Each has the highest {@link Standing} among those, which
 * is final once no more are wanted. Owned by the search's thread.
 */
final class OwnerGraph {
  private static final class Vertex {
    private final Set<Vertex> reaches = new HashSet<>();

    /** The refobs to it that are released or have been followed. */
    private final Set<Refob> known = new HashSet<>();

    /** The refobs that it is said to own, until it is read. */
    private final List<Refob> claimed = new ArrayList<>();

    private @Nullable ActorReading reading;
    private Standing standing = Standing.UNKEPT;
  }

  private final long node;
  private final LingeredKeys keys;
  private final Map<Address, Vertex> vertices = new HashMap<>();
  private final ArrayDeque<Refob> claims = new ArrayDeque<>();
  private List<Address> wanted = new ArrayList<>();

  OwnerGraph(long node, LingeredKeys keys) {
    this.node = node;
    this.keys = keys;
  }

  void want(Address actor) {
    vertex(actor);
  }

  boolean wantsMore() {
    return !wanted.isEmpty();
  }

  /** The actors that are to be read and added next. */
  List<Address> takeWanted() {
    List<Address> taken = wanted;
    wanted = new ArrayList<>();
    return taken;
  }

  void add(Address actor, ActorReading reading) {
    Vertex vertex = vertex(actor);
    vertex.reading = reading;
    raise(vertex, reading.standing());
    claims.addAll(vertex.claimed);
    for (Inbound each : reading.inbound()) {
      vertex.known.add(each.refob());
      if (!each.released()) {
        claim(each.refob());
      }
    }
    for (Refob claim; (claim = claims.poll()) != null; ) {
      follow(claim);
    }
  }

  /** An awake actor that holds many of these is their keeper, even if it is of their class. */
  void creditSupervisors(List<Address> actors) {
    Set<Vertex> sample = new HashSet<>();
    actors.forEach(actor -> sample.add(vertex(actor)));
    for (Vertex each : vertices.values()) {
      if (each.reading != null
          && !each.reading.hooks().isEmpty()
          && each.reaches.stream().filter(sample::contains).count() >= HookAlarm.MANY) {
        raise(each, Standing.KEPT);
      }
    }
  }

  ActorReading reading(Address actor) {
    return Objects.requireNonNull(vertex(actor).reading);
  }

  Standing standing(Address actor) {
    return vertex(actor).standing;
  }

  private Vertex vertex(Address actor) {
    return vertices.computeIfAbsent(
        actor,
        unknown -> {
          wanted.add(unknown);
          return new Vertex();
        });
  }

  /** A root's claim mostly settles the matter, and spares reading the other owners. */
  private void claim(Refob refob) {
    if (refob.owner().isRoot()) {
      claims.addFirst(refob);
    } else {
      claims.addLast(refob);
    }
  }

  private void follow(Refob refob) {
    Vertex target = vertex(refob.target());
    if (target.standing == Standing.KEPT) {
      return;
    }
    if (refob.owner().isRoot() || refob.owner().node() != node) {
      raise(target, keys.isLingeredKey(refob) ? Standing.UNKEPT : Standing.KEPT);
      return;
    }
    Vertex owner = vertex(refob.owner());
    if (owner.reading == null) {
      owner.claimed.add(refob);
      return;
    }
    owner.reaches.add(target);
    raise(target, owner.standing);
    // If the owner lacks the refob, that or its release is on the way.
    passOn(target, owner.reading.owned().get(refob));
  }

  private void passOn(Vertex target, @Nullable List<Refob> copies) {
    if (copies == null) {
      raise(target, Standing.UNSURE);
      return;
    }
    for (Refob copy : copies) {
      if (target.known.add(copy)) {
        claim(copy);
      }
    }
  }

  private static void raise(Vertex first, Standing standing) {
    ArrayDeque<Vertex> next = new ArrayDeque<>(List.of(first));
    for (Vertex each; (each = next.poll()) != null; ) {
      if (each.standing.compareTo(standing) < 0) {
        each.standing = standing;
        next.addAll(each.reaches);
      }
    }
  }
}
