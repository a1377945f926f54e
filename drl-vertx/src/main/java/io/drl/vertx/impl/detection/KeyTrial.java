package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.protocol.HeldKey.Lingered;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the keys whose actors are garbage but for keys that have lingered. Owned by one thread at a
 * time, and used once.
 *
 * <p>It gathers fresh snapshots upstream of those actors, on any node, and runs the paper's
 * algorithm on them with the keys' refobs left out. That is sound for as long as none of those keys
 * is used: such a holder is like an idle actor that nobody refers to. The only outcome is that keys
 * are released, which is always a legal step. The collector then finds the garbage as any other.
 */
public final class KeyTrial {
  /** Looks up this node's keys. */
  public interface Keys {
    /** The key that has this refob, if there is one and it has lingered. */
    @Nullable Lingered lingered(Refob refob);
  }

  private final Keys keys;
  private final Set<Address> met = new HashSet<>();
  private final Map<Address, Snapshot> snapshots = new LinkedHashMap<>();
  private final Map<Address, Lingered> leftOut = new LinkedHashMap<>();

  /** The actors that nothing evidently keeps, and owners that only others' snapshots name. */
  private final Set<Address> undecided = new HashSet<>();

  private final Map<Address, List<Address>> unlistedOwners = new HashMap<>();
  private List<Address> wanted = new ArrayList<>();

  /** Begins with the actors of some keys. */
  public KeyTrial(List<Address> actors, Keys keys) {
    this.keys = keys;
    actors.forEach(this::want);
  }

  /** The actors whose snapshots are needed next. Any of them may be left without one. */
  public List<Address> takeWanted() {
    List<Address> taken = wanted;
    wanted = new ArrayList<>();
    return taken;
  }

  /** How many actors have been wanted so far. */
  public int size() {
    return met.size();
  }

  /** Takes the snapshot of a wanted actor, of any age. */
  public void add(Snapshot snapshot) {
    Address actor = snapshot.actor();
    List<Snapshot.Inbound> inbound = new ArrayList<>();
    boolean kept = false;
    for (Snapshot.Inbound each : snapshot.inbound()) {
      boolean ofRoot = each.created() && each.refob().owner().isRoot();
      Lingered key = ofRoot ? keys.lingered(each.refob()) : null;
      // Until every Info has come, the snapshot lacks some of the key's copies.
      if (key != null && key.sent() == each.received()) {
        leftOut.put(actor, key);
      } else {
        inbound.add(each);
        kept |= ofRoot;
      }
    }
    snapshots.put(
        actor,
        new Snapshot(actor, snapshot.handled(), inbound, snapshot.outbound(), snapshot.exiled()));
    if (!kept) {
      undecided.add(actor);
      inbound.stream()
          .filter(Snapshot.Inbound::created)
          .forEach(each -> want(each.refob().owner()));
      unlistedOwners.getOrDefault(actor, List.of()).forEach(this::want);
    }
    for (Snapshot.Outbound each : snapshot.outbound()) {
      for (Refob created : each.createdUsing()) {
        if (undecided.contains(created.target())) {
          want(created.owner());
        } else {
          unlistedOwners
              .computeIfAbsent(created.target(), target -> new ArrayList<>())
              .add(created.owner());
        }
      }
    }
  }

  /** The keys whose actors are finalized without them. Pass the result to {@link #stillFree}. */
  public List<Lingered> decide() {
    if (leftOut.keySet().stream().noneMatch(undecided::contains)) {
      return List.of();
    }
    Snapshots graph = Snapshots.ofAllNodes();
    snapshots.values().forEach(graph::put);
    List<Aggregator.Verdict> finalized = new ArrayList<>();
    graph.condemn(finalized);
    return finalized.stream()
        .map(verdict -> leftOut.get(verdict.actor()))
        .filter(Objects::nonNull)
        .toList();
  }

  /**
   * Takes out each key that was asked for meanwhile, and those whose actors its own can reach. The
   * caller must release the rest in the same step.
   */
  public List<Lingered> stillFree(List<Lingered> decided) {
    Set<Address> revived = new HashSet<>();
    ArrayDeque<Address> next = new ArrayDeque<>();
    decided.stream().filter(Lingered::wasAskedSince).forEach(key -> next.add(actorOf(key)));
    for (Address actor; (actor = next.poll()) != null; ) {
      Snapshot snapshot = snapshots.get(actor);
      if (snapshot != null && revived.add(actor)) {
        snapshot.outbound().forEach(each -> next.add(each.refob().target()));
      }
    }
    return decided.stream().filter(key -> !revived.contains(actorOf(key))).toList();
  }

  private static Address actorOf(Lingered key) {
    return key.key().refob().target();
  }

  private void want(Address actor) {
    if (!actor.isRoot() && met.add(actor)) {
      wanted.add(actor);
    }
  }
}
