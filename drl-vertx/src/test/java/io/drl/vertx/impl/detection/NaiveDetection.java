package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The paper's two algorithms, written down step by step with no thought for speed. */
final class NaiveDetection {
  private final Map<Address, Snapshot> snapshots;

  NaiveDetection(Map<Address, Snapshot> snapshots) {
    this.snapshots = snapshots;
  }

  Set<Address> algorithm1() {
    return outside(this::chains);
  }

  Set<Address> algorithm2() {
    return outside(this::unreleased);
  }

  /** The refobs to the target that satisfy Chain. */
  Set<Refob> chains(Snapshot target) {
    Set<Refob> found = new HashSet<>();
    Deque<Refob> next = new ArrayDeque<>(created(target));
    while (!next.isEmpty()) {
      Refob refob = next.pop();
      if (!released(target, refob) && found.add(refob)) {
        activated(refob).forEach(facts -> next.addAll(facts.createdUsing()));
      }
    }
    return found;
  }

  private Set<Address> outside(Function<Snapshot, Set<Refob>> dependsThrough) {
    Set<Address> s2 = new HashSet<>();
    Map<Address, Set<Refob>> inbound = new HashMap<>();
    for (Snapshot target : snapshots.values()) {
      inbound.put(target.actor(), dependsThrough.apply(target));
      if (chains(target).stream().anyMatch(refob -> !relevant(target, refob))) {
        s2.add(target.actor());
      }
    }
    for (int before = -1; before != s2.size(); ) {
      before = s2.size();
      inbound.forEach(
          (target, refobs) -> {
            if (refobs.stream().anyMatch(refob -> s2.contains(refob.owner()))) {
              s2.add(target);
            }
          });
    }
    Set<Address> s3 = new HashSet<>(snapshots.keySet());
    s3.removeAll(s2);
    return s3;
  }

  private Set<Refob> unreleased(Snapshot target) {
    Set<Refob> found = new HashSet<>(created(target));
    for (Snapshot any : snapshots.values()) {
      any.outbound().forEach(facts -> found.addAll(facts.createdUsing()));
    }
    found.removeIf(refob -> !refob.target().equals(target.actor()) || released(target, refob));
    return found;
  }

  private boolean relevant(Snapshot target, Refob refob) {
    long received = about(target, refob).stream().mapToLong(Snapshot.Inbound::received).sum();
    return activated(refob).stream().anyMatch(facts -> facts.sent() == received);
  }

  private List<Snapshot.Outbound> activated(Refob refob) {
    Snapshot owner = snapshots.get(refob.owner());
    return owner == null
        ? List.of()
        : owner.outbound().stream().filter(facts -> facts.refob().equals(refob)).toList();
  }

  private static List<Refob> created(Snapshot target) {
    return target.inbound().stream()
        .filter(Snapshot.Inbound::created)
        .map(Snapshot.Inbound::refob)
        .toList();
  }

  private static boolean released(Snapshot target, Refob refob) {
    return target.exiled().contains(refob.owner().node())
        || about(target, refob).stream().anyMatch(Snapshot.Inbound::released);
  }

  private static List<Snapshot.Inbound> about(Snapshot target, Refob refob) {
    return target.inbound().stream().filter(facts -> facts.refob().equals(refob)).toList();
  }
}
