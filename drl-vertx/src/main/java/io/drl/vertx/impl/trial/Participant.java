package io.drl.vertx.impl.trial;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.TrialMessage;
import io.drl.vertx.codecs.TrialMessage.Conclusion;
import io.drl.vertx.codecs.TrialMessage.Confirm;
import io.drl.vertx.codecs.TrialMessage.Confirmed;
import io.drl.vertx.codecs.TrialMessage.Counts;
import io.drl.vertx.codecs.TrialMessage.Decision;
import io.drl.vertx.codecs.TrialMessage.Read;
import io.drl.vertx.codecs.TrialMessage.Reading;
import io.drl.vertx.codecs.TrialMessage.Readings;
import io.drl.vertx.impl.life.Doubts;
import io.drl.vertx.impl.life.Life;
import io.drl.vertx.impl.protocol.MarkedRefobs;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * One node's part in the trials that any node coordinates: it reads its actors, confirms their weak
 * holds, and gives those up or marks their keepers. Owned by the thread of the trials.
 *
 * <p>All holders that stay linked end a trial alike. If one gave a key up while another resumed,
 * the first key's actor could live on with no way to hand it out. So each passes a decision on
 * before it gives anything up, and resumes without one only at the purge of the coordinator. That
 * comes after all that any survivor has passed on.
 *
 * <p>Marks only accumulate, so trials that run at the same time cannot undo each other's paths.
 */
final class Participant {
  /** How many actors one task of a loop takes. */
  private static final int SLICE = 256;

  /** Keeps an answer to another node well within a frame. */
  private static final long MOST_FACTS_SENT = 1_000_000;

  private record TrialId(long coordinator, long number) {}

  /** Some holds of one loop, which alone touches the list. */
  private record Slice(TrialContext.Loop loop, List<ConfirmedHolds> holds) {}

  private record Undecided(List<Counts> actors, List<Slice> slices) {}

  private final TrialContext context;
  private final TrialPeers peers;
  private final BiConsumer<Long, TrialMessage> send;
  private final Map<TrialId, Undecided> undecided = new LinkedHashMap<>();

  Participant(TrialContext context, TrialPeers peers, BiConsumer<Long, TrialMessage> send) {
    this.context = context;
    this.peers = peers;
    this.send = send;
  }

  boolean holdsNothingBack() {
    return undecided.isEmpty();
  }

  void read(long coordinator, Read request) {
    Gathering<Reading> gathering =
        new Gathering<>(
            all ->
                send.accept(
                    coordinator,
                    new Readings(
                        request.request(), coordinator == context.node() ? all : bounded(all))));
    inSlices(
        request.actors(),
        actor -> actor,
        (loop, actors) -> {
          Consumer<List<Reading>> part = gathering.expect();
          Runnable read =
              () -> {
                List<Reading> readings = ActorReader.read(loop, actors, request);
                context.execute(() -> part.accept(readings));
              };
          loop.submit(
              () -> {
                if (actors.stream()
                    .map(loop::lifeAt)
                    .anyMatch(life -> life != null && life.party.facts.hasDeferred())) {
                  loop.listDeferred(read); // a deferred refob does not show its owner
                } else {
                  read.run();
                }
              });
        });
    gathering.seal();
  }

  private static List<Reading> bounded(List<Reading> readings) {
    long[] facts = {0};
    return readings.stream().filter(each -> (facts[0] += each.size()) <= MOST_FACTS_SENT).toList();
  }

  void confirm(long coordinator, Confirm request) {
    Gathering<Address> refused =
        new Gathering<>(all -> send.accept(coordinator, new Confirmed(request.request(), all)));
    // A decision must be able to reach every other holder ahead of this node's part in a purge.
    if (request.holders().stream()
        .anyMatch(node -> peers.kindOf(node) != TrialPeers.Kind.PARTICIPANT)) {
      refused.expect().accept(request.actors().stream().map(Counts::actor).toList());
      refused.seal();
      return;
    }
    List<Slice> slices = new ArrayList<>();
    undecided.put(
        new TrialId(coordinator, request.trial()), new Undecided(request.actors(), slices));
    inSlices(
        request.actors(),
        Counts::actor,
        (loop, actors) -> {
          Slice slice = new Slice(loop, new ArrayList<>());
          slices.add(slice);
          Consumer<List<Address>> part = refused.expect();
          loop.submit(
              () -> {
                List<Address> used = confirm(slice, actors);
                context.execute(() -> part.accept(used));
              });
        });
    refused.seal();
  }

  private static List<Address> confirm(Slice slice, List<Counts> actors) {
    List<Address> used = new ArrayList<>();
    for (Counts each : actors) {
      ConfirmedHolds holds = ConfirmedHolds.of(slice.loop.lifeAt(each.actor()), each);
      if (holds == null) {
        used.add(each.actor());
      } else {
        slice.holds.add(holds);
      }
    }
    return used;
  }

  void decide(long from, Decision decision) {
    Undecided trial = undecided.remove(new TrialId(decision.coordinator(), decision.trial()));
    if (trial == null) {
      return;
    }
    Set<Address> spared = new HashSet<>(decision.spared());
    if (from != context.node()
        && !trial.actors.stream().map(Counts::actor).allMatch(spared::contains)) {
      decision.holders().stream()
          .filter(node -> node != context.node() && node != from && node != decision.coordinator())
          .forEach(node -> send.accept(node, decision));
    }
    end(trial, actor -> !spared.contains(actor));
  }

  /** Resumes the holds whose coordinator is lost. */
  void purge(NodeSet lost) {
    for (TrialId id : List.copyOf(undecided.keySet())) {
      if (lost.contains(id.coordinator)) {
        end(Objects.requireNonNull(undecided.remove(id)), actor -> false);
      }
    }
  }

  private static void end(Undecided trial, Predicate<Address> givenUp) {
    for (Slice slice : trial.slices) {
      slice.loop.submit(() -> slice.holds.forEach(holds -> holds.end(givenUp.test(holds.actor()))));
    }
  }

  void conclude(Conclusion conclusion) {
    forEachActor(conclusion.paused(), actor -> actor, (life, actor) -> life.weakPins().endPause());
    forEachActor(conclusion.awake(), actor -> actor, (life, actor) -> Doubts.markAwake(life));
    forEachActor(
        conclusion.marks(),
        mark -> mark.refob().target(),
        (life, mark) -> {
          MarkedRefobs.mark(life.party.facts, mark.refob(), mark.compactions());
          if (MarkedRefobs.isDoubted(life.party.facts)) {
            life.party.settle();
          }
        });
  }

  private <T> void forEachActor(
      List<T> items, Function<T, Address> actorOf, BiConsumer<Life<?>, T> action) {
    inSlices(
        items,
        actorOf,
        (loop, slice) ->
            loop.submit(
                () -> {
                  for (T item : slice) {
                    Life<?> life = loop.lifeAt(actorOf.apply(item));
                    if (life != null) {
                      action.accept(life, item);
                    }
                  }
                }));
  }

  private <T> void inSlices(
      List<T> items, Function<T, Address> actorOf, BiConsumer<TrialContext.Loop, List<T>> action) {
    Groups.forEach(items, item -> context.loopOf(actorOf.apply(item)), SLICE, action);
  }
}
