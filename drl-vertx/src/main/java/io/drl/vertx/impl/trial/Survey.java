package io.drl.vertx.impl.trial;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.codecs.TrialMessage.Depth;
import io.drl.vertx.codecs.TrialMessage.Reading;
import io.drl.vertx.codecs.TrialMessage.State;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Searches upstream of a trial's suspects, in rounds, until each has a keeper or all that can reach
 * it has been read. It tries the marked refobs first, and copies facts only where it finds no
 * keeper. Owned by the thread of the trials.
 */
final class Survey {
  /** Keeps the messages of a trial within a frame. */
  private static final int MOST_ACTORS = 1_000_000;

  /** So that the ticks of many small sets can be held back and judged within one pause. */
  private static final int MOST_UNKEPT_SUSPECTS = 2_048;

  /** Some actors to read at once. */
  record Round(List<Vertex> actors, Depth depth) {}

  private record Watch(Address watcher, Address target) {}

  final List<Vertex> suspects = new ArrayList<>();

  /** The suspects without a keeper that are left to the next trial. */
  final List<Address> postponed = new ArrayList<>();

  private final TrialPeers peers;
  private final Map<Address, Vertex> vertices = new HashMap<>();

  /** The refobs and watches that are edges. */
  private final Set<Object> known = new HashSet<>();

  private final Set<Vertex> toReadAgain = new LinkedHashSet<>();
  private List<Vertex> wanted = new ArrayList<>();
  private Depth firstDepth = Depth.MARKED;

  /** Every suspect before this place has a keeper. */
  private int keptSuspects;

  private long work;

  Survey(List<Address> actors, TrialPeers peers) {
    this.peers = peers;
    for (Address actor : actors) {
      Vertex suspect = vertex(actor);
      suspect.suspect = true;
      suspects.add(suspect);
      want(suspect);
    }
  }

  /** How many actors and refobs have been read. */
  long work() {
    return work;
  }

  @Nullable Vertex find(Address actor) {
    return vertices.get(actor);
  }

  /** What to read next, or null if there is no more to learn. */
  @Nullable Round next() {
    while (keptSuspects < suspects.size() && suspects.get(keptSuspects).kept) {
      keptSuspects++;
    }
    List<Vertex> unread = takeWanted();
    if (keptSuspects == suspects.size()) {
      return null;
    } else if (!unread.isEmpty()) {
      return new Round(unread, firstDepth);
    }
    firstDepth = Depth.OWNERS;
    Set<Vertex> unkept = Vertex.upstreamOf(suspects);
    List<Vertex> partial =
        unkept.stream().filter(each -> each.reading != null && each.reading.partial()).toList();
    if (!partial.isEmpty()) {
      return new Round(partial, Depth.OWNERS);
    }
    if (postponeSome()) {
      return next();
    }
    List<Vertex> lacking =
        unkept.stream()
            .filter(each -> each.reading != null && !each.is(State.GONE))
            .filter(each -> each.facts() == null || toReadAgain.contains(each))
            .toList();
    return lacking.isEmpty() ? null : new Round(lacking, Depth.FACTS);
  }

  private boolean postponeSome() {
    List<Vertex> surplus =
        suspects.stream()
            .filter(each -> !each.kept && !each.is(State.GONE))
            .skip(MOST_UNKEPT_SUSPECTS)
            .toList();
    for (Vertex each : surplus) {
      each.suspect = false;
      postponed.add(each.actor);
    }
    return suspects.removeIf(each -> !each.suspect);
  }

  /** Has the facts of some actors read anew. */
  void readAgain(Set<Vertex> actors) {
    toReadAgain.addAll(actors);
  }

  private List<Vertex> takeWanted() {
    List<Vertex> all = wanted;
    wanted = new ArrayList<>();
    all.forEach(each -> each.wanted = false);
    all.removeIf(
        each ->
            each.kept
                || each.reading != null
                || !(each.suspect || each.out.stream().anyMatch(edge -> !edge.target().kept)));
    return all;
  }

  /** Takes what could be read of a round. */
  void add(Round round, List<Reading> readings) {
    Set<Vertex> asked = new LinkedHashSet<>(round.actors);
    List<Vertex> withFacts = new ArrayList<>();
    if (round.depth == Depth.FACTS) {
      toReadAgain.removeAll(asked);
    }
    for (Reading reading : readings) {
      Vertex vertex = vertices.get(reading.actor());
      work += reading.size();
      if (vertex != null && (asked.remove(vertex) || vertex.reading == null) && !vertex.kept) {
        add(vertex, reading);
        if (reading.facts() != null) {
          withFacts.add(vertex);
        }
      }
    }
    for (Vertex missing : asked) {
      missing.reading = null;
      missing.unreadable = true;
    }
    for (Vertex vertex : withFacts) {
      toReadAgain.addAll(vertex.creators);
      vertex.creators = List.of();
    }
    addUntoldRefobs(withFacts);
  }

  private void add(Vertex vertex, Reading reading) {
    if (vertex.reading == null) {
      vertex.compactions = reading.compactions();
    }
    vertex.reading = reading;
    if (reading.state() == State.KEPT) {
      vertex.keep(null);
    }
    reading.listed().forEach(refob -> link(refob, refob.owner(), vertex));
    reading.watched().forEach(target -> link(new Watch(vertex.actor, target), target, vertex));
  }

  /**
   * Links the refobs that only their creators know of. Their targets' facts say which are released.
   */
  private void addUntoldRefobs(List<Vertex> creators) {
    Map<Vertex, Set<Refob>> released = new HashMap<>();
    for (Vertex creator : creators) {
      for (Snapshot.Outbound owned : Objects.requireNonNull(creator.facts()).outbound()) {
        if (owned.createdUsing().isEmpty() || owned.refob().target().isRoot()) {
          continue;
        }
        Vertex target = vertex(owned.refob().target());
        Snapshot facts = target.facts();
        if (facts == null) {
          target.creators = target.creators.isEmpty() ? new ArrayList<>() : target.creators;
          target.creators.add(creator);
          continue;
        }
        for (Refob untold : owned.createdUsing()) {
          if (!facts.exiled().contains(untold.owner().node())
              && !released.computeIfAbsent(target, same -> releasedIn(facts)).contains(untold)) {
            link(untold, untold.owner(), target);
          }
        }
      }
    }
  }

  private static Set<Refob> releasedIn(Snapshot facts) {
    Set<Refob> released = new HashSet<>();
    facts.inbound().stream()
        .filter(Snapshot.Inbound::released)
        .forEach(each -> released.add(each.refob()));
    return released;
  }

  private void link(Object refobOrWatch, Address ownerAddress, Vertex target) {
    if (target.kept || ownerAddress.equals(target.actor) || !known.add(refobOrWatch)) {
      return;
    }
    Vertex owner = vertex(ownerAddress);
    Vertex.Edge edge =
        new Vertex.Edge(owner, target, refobOrWatch instanceof Refob refob ? refob : null);
    owner.out.add(edge);
    target.in.add(edge);
    if (owner.kept) {
      target.keep(edge);
    } else {
      want(owner);
    }
  }

  private void want(Vertex vertex) {
    vertex.unreadable |= vertex.reading == null && vertices.size() > MOST_ACTORS;
    if (!vertex.wanted && !vertex.unreadable && vertex.reading == null) {
      vertex.wanted = true;
      wanted.add(vertex);
    }
  }

  private Vertex vertex(Address actor) {
    Vertex vertex = vertices.get(actor);
    if (vertex == null) {
      vertex = new Vertex(actor);
      vertices.put(actor, vertex);
      TrialPeers.Kind kind = peers.kindOf(actor.node());
      vertex.markable = kind != TrialPeers.Kind.SNAPSHOTS_ONLY;
      if (actor.isRoot() || kind == TrialPeers.Kind.KEEPER) {
        vertex.keep(null);
      }
    }
    return vertex;
  }
}
