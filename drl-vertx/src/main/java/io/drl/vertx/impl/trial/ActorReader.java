package io.drl.vertx.impl.trial;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.codecs.TrialMessage.Depth;
import io.drl.vertx.codecs.TrialMessage.Holds;
import io.drl.vertx.codecs.TrialMessage.Read;
import io.drl.vertx.codecs.TrialMessage.Reading;
import io.drl.vertx.codecs.TrialMessage.State;
import io.drl.vertx.impl.life.Doubts;
import io.drl.vertx.impl.life.Life;
import io.drl.vertx.impl.life.WeakPins;
import io.drl.vertx.impl.protocol.HeldKey;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.MarkedRefobs;
import io.drl.vertx.impl.protocol.Party;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads actors for a trial. Stateless; called on their loop. */
final class ActorReader {
  /**
   * How many owners of the same loop are read unasked, each of which may save the trial a round.
   */
  private static final int MOST_CLIMBED = 512;

  private ActorReader() {}

  /** The readings of some actors of one loop, followed by those of some of their owners. */
  static List<Reading> read(TrialContext.Loop loop, List<Address> actors, Read request) {
    Depth depth = request.depth();
    List<Reading> readings = new ArrayList<>();
    actors.forEach(actor -> readings.add(read(actor, loop.lifeAt(actor), request)));
    if (depth == Depth.MARKED || depth == Depth.OWNERS) {
      climb(loop, readings, new HashSet<>(actors), request);
    }
    return readings;
  }

  private static void climb(
      TrialContext.Loop loop, List<Reading> readings, Set<Address> met, Read request) {
    int most = readings.size() + MOST_CLIMBED;
    for (int i = 0; i < readings.size(); i++) {
      for (Refob refob : readings.get(i).listed()) {
        if (readings.size() == most) {
          return;
        }
        Address owner = refob.owner();
        Life<?> life = loop.hosts(owner) && met.add(owner) ? loop.lifeAt(owner) : null;
        if (life != null && !life.party.facts.hasDeferred()) {
          readings.add(read(owner, life, request));
        }
      }
    }
  }

  private static Reading read(Address actor, @Nullable Life<?> life, Read request) {
    Depth depth = request.depth();
    if (life == null) {
      return Reading.of(actor, State.GONE);
    }
    HeldKey.Lingered key = Doubts.lingeredKey(life);
    // One that stops needs no mark, since it is about to release its refobs.
    if (life.cause() != null || Doubts.markKeeper(life, key)) {
      return Reading.of(actor, State.KEPT);
    }
    Party party = life.party;
    WeakPins pins = party.isWeaklyPinned() ? life.weakPins() : null;
    if (pins != null && depth == Depth.PAUSED) {
      pins.pause(request.extraMillis());
    }
    List<Refob> marked =
        depth == Depth.MARKED ? MarkedRefobs.ofOtherActors(party.facts, true) : List.of();
    boolean idle = party.isIdle();
    Snapshot facts = null;
    if (depth == Depth.FACTS) {
      Snapshot snapshot = party.snapshotForTrial();
      idle = snapshot != null;
      facts = withoutKey(snapshot == null ? party.facts.copy() : snapshot, party.facts, key);
    }
    return new Reading(
        actor,
        idle ? State.IDLE : State.AWAKE,
        !marked.isEmpty(),
        MarkedRefobs.compactions(party.facts),
        marked.isEmpty() ? MarkedRefobs.ofOtherActors(party.facts, false) : marked,
        pins == null ? List.of() : pins.keepers(),
        holds(pins, key),
        facts);
  }

  private static @Nullable Holds holds(@Nullable WeakPins pins, HeldKey.@Nullable Lingered key) {
    long keyUses = key == null ? 0 : key.uses();
    if (pins == null) {
      return key == null ? null : new Holds(false, 0, keyUses);
    }
    return new Holds(pins.hasTicker(), pins.pausableIn(), keyUses);
  }

  private static Snapshot withoutKey(
      Snapshot all, KnowledgeSet facts, HeldKey.@Nullable Lingered key) {
    if (key == null || !MarkedRefobs.knowsCopiesOf(facts, key)) {
      return all;
    }
    List<Snapshot.Inbound> inbound =
        all.inbound().stream().filter(each -> !each.refob().equals(key.refob())).toList();
    return new Snapshot(all.actor(), all.handled(), inbound, all.outbound(), all.exiled());
  }
}
