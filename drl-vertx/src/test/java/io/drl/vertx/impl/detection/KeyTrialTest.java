package io.drl.vertx.impl.detection;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.protocol.HeldKey;
import io.drl.vertx.impl.protocol.HeldKey.Lingered;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Trials on node 1, over the facts of real knowledge sets. */
class KeyTrialTest {
  private final ScriptedExecution execution = new ScriptedExecution();
  private final KnowledgeSet holder = execution.root(1);
  private final KnowledgeSet outside = execution.root(1);
  private final Map<KnowledgeSet, HeldKey> keys = new HashMap<>();
  private final Set<HeldKey> lingered = new HashSet<>();
  private final Set<Address> awake = new HashSet<>();
  private final List<Address> wanted = new ArrayList<>();

  @Test
  void freesAnActorThatOnlyItsKeyLists() {
    KnowledgeSet cart = keyed();

    assertThat(freed(gather(cart))).containsExactly(cart.address());
  }

  @Test
  void freesACycleThroughAnotherNode() {
    KnowledgeSet cart = keyed();
    KnowledgeSet child = childThatPointsBack(cart, 2);
    KeyTrial trial = gather(cart);

    assertThat(freed(trial)).containsExactly(cart.address());
    assertThat(wanted).containsExactly(cart.address(), child.address());
    assertThat(trial.size()).isEqualTo(2);
  }

  @Test
  void anOwnerWithoutASnapshotKeepsTheKey() {
    KnowledgeSet cart = keyed();
    awake.add(childThatPointsBack(cart, 2).address());

    assertThat(freed(gather(cart))).isEmpty();
  }

  @Test
  void aMessageOnItsWayKeepsTheKey() {
    KnowledgeSet cart = keyed();
    KnowledgeSet child = childThatPointsBack(cart, 2);
    KeyTrial trial = begin(cart);
    execution.tell(child, cart);

    assertThat(freed(gather(trial))).isEmpty();
  }

  @Test
  void looksNoFurtherThanAnActorThatARootKeeps() {
    KnowledgeSet cart = keyed();
    childThatPointsBack(cart, 1);
    handOut(cart, outside);

    assertThat(freed(gather(cart))).isEmpty();
    assertThat(wanted).containsExactly(cart.address());
  }

  @Test
  void findsAnOwnerThatOnlyAnotherOwnerKnowsOf() {
    KnowledgeSet cart = keyed();
    KnowledgeSet child = childThatPointsBack(cart, 1);
    KnowledgeSet grandchild = execution.spawn(child, 2);
    execution.tell(child, grandchild, cart);

    assertThat(freed(gather(cart))).containsExactly(cart.address());
    assertThat(wanted).contains(grandchild.address());
  }

  @Test
  void aKeyCountsUntilItsInfoHasArrived() {
    KnowledgeSet cart = keyed();
    KeyTrial trial = begin(cart);
    handOut(cart, outside);

    assertThat(gather(trial).decide()).isEmpty();
  }

  @Test
  void aKeyUpstreamMustHaveLingeredToo() {
    KnowledgeSet cart = keyed();
    KnowledgeSet stock = keyed();
    handOut(stock, cart);
    lingered.remove(keys.get(cart));
    assertThat(freed(gather(stock))).isEmpty();

    lingered.add(keys.get(cart));
    assertThat(freed(gather(stock))).containsExactlyInAnyOrder(cart.address(), stock.address());
  }

  @Test
  void anotherNodesKeyIsNeverLeftOut() {
    KnowledgeSet cart = keyed();
    KnowledgeSet stock = execution.spawn(execution.root(2), 2);
    handOut(cart, stock);

    assertThat(freed(gather(cart))).isEmpty();
  }

  @Test
  void aRequestSavesItsKeyAndThoseDownstreamButNotThoseUpstream() {
    KnowledgeSet first = keyed();
    KnowledgeSet second = keyed();
    KnowledgeSet third = keyed();
    handOut(second, first);
    handOut(third, second);
    KeyTrial trial = gather(first, second, third);
    List<Lingered> decided = trial.decide();
    handOut(second, outside);

    assertThat(decided).hasSize(3);
    assertThat(actors(trial.stillFree(decided))).containsExactly(first.address());
  }

  private KnowledgeSet keyed() {
    KnowledgeSet actor = execution.spawn(holder, 1);
    HeldKey key = new HeldKey(holder, ScriptedExecution.ref(holder, actor));
    keys.put(actor, key);
    lingered.add(key);
    return actor;
  }

  private KnowledgeSet childThatPointsBack(KnowledgeSet parent, long node) {
    KnowledgeSet child = execution.spawn(parent, node);
    parent.self(0);
    execution.tell(parent, child, parent);
    execution.deliverAll();
    return child;
  }

  private void handOut(KnowledgeSet actor, KnowledgeSet caller) {
    caller.activate(keys.get(actor).handOut(caller.address()));
  }

  private KeyTrial begin(KnowledgeSet... actors) {
    Arrays.stream(actors).forEach(actor -> keys.get(actor).linger());
    execution.deliverAll();
    return new KeyTrial(Arrays.stream(actors).map(KnowledgeSet::address).toList(), this::lookUp);
  }

  private Lingered lookUp(Refob refob) {
    return lingered.stream()
        .filter(key -> key.refob().equals(refob))
        .findFirst()
        .map(HeldKey::linger)
        .orElse(null);
  }

  private KeyTrial gather(KnowledgeSet... actors) {
    return gather(begin(actors));
  }

  private KeyTrial gather(KeyTrial trial) {
    for (List<Address> next = trial.takeWanted(); !next.isEmpty(); next = trial.takeWanted()) {
      wanted.addAll(next);
      for (var snapshot : execution.snapshots()) {
        if (next.contains(snapshot.actor()) && !awake.contains(snapshot.actor())) {
          trial.add(snapshot);
        }
      }
    }
    return trial;
  }

  private static List<Address> freed(KeyTrial trial) {
    return actors(trial.stillFree(trial.decide()));
  }

  private static List<Address> actors(List<Lingered> free) {
    return free.stream().map(each -> each.key().refob().target()).toList();
  }
}
