package io.drl.vertx.impl.trial;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.TrialMessage;
import io.drl.vertx.codecs.TrialMessage.Conclusion;
import io.drl.vertx.codecs.TrialMessage.Counts;
import io.drl.vertx.codecs.TrialMessage.Decision;
import io.drl.vertx.codecs.TrialMessage.Depth;
import io.drl.vertx.codecs.TrialMessage.Holds;
import io.drl.vertx.codecs.TrialMessage.Mark;
import io.drl.vertx.codecs.TrialMessage.State;
import io.drl.vertx.impl.detection.FinalizedSubset;
import io.drl.vertx.impl.life.WeakPins;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Coordinates one trial. For each suspect it marks the path from a keeper, or has the weak holds
 * given up that alone can reach it, or else leaves it for another trial. Owned by the thread of the
 * trials, and used once.
 *
 * <p>It runs the paper's algorithm on snapshots that leave the weak holds out. That is sound for as
 * long as none of those is used, which their holders confirm. The only outcome is that holds are
 * given up, which is always a legal step. The collector then finds the garbage as any other.
 */
final class Trial {
  private static final long FIRST_WAIT_MILLIS = 4;

  private static final long LONGEST_WAIT_MILLIS = 50;

  /**
   * How long paused actors are given to go idle: while others wait to be confirmed, and while none
   * does.
   */
  private static final long SHORT_PAUSE_MILLIS = WeakPins.LONGEST_DELAY_MILLIS / 2;

  private static final long LONG_PAUSE_MILLIS = WeakPins.LONGEST_PAUSE_MILLIS / 2;

  private static final long PAUSED_PATIENCE_MILLIS = 250;
  private static final long PATIENCE_MILLIS = 2_000;

  /**
   * A larger set could not be read and confirmed within the usual pause, and would stay for good.
   */
  private static final int LARGE = 5_000;

  private static final int ACTORS_PER_EXTRA_MILLI = 5;

  /**
   * How a trial ended.
   *
   * @param undecided the suspects that need another, each with the milliseconds before that can
   *     succeed
   * @param postponed the suspects that it had no room for
   * @param freed whether any hold was given up
   * @param work how many actors and refobs it read
   */
  record Outcome(Map<Address, Long> undecided, List<Address> postponed, boolean freed, long work) {}

  private final long number;
  private final TrialContext context;
  private final Requests requests;
  private final BiConsumer<Long, TrialMessage> send;
  private final Survey survey;
  private final Consumer<Outcome> done;

  /** The actors that have been asked to hold their ticks back, and since when. */
  private final Set<Vertex> paused = new LinkedHashSet<>();

  private long pausedAt;
  private long extraMillis;

  /** The time before the latest reading of the restless actors, or 0 before the first. */
  private long wait;

  Trial(
      long number,
      TrialContext context,
      Requests requests,
      BiConsumer<Long, TrialMessage> send,
      Survey survey,
      Consumer<Outcome> done) {
    this.number = number;
    this.context = context;
    this.requests = requests;
    this.send = send;
    this.survey = survey;
    this.done = done;
  }

  void proceed() {
    Survey.Round round = survey.next();
    if (round == null) {
      judge();
    } else {
      read(round);
    }
  }

  private void read(Survey.Round round) {
    requests.read(
        round.actors().stream().map(each -> each.actor).toList(),
        round.depth(),
        extraMillis,
        readings -> {
          survey.add(round, readings);
          proceed();
        });
  }

  private void judge() {
    Set<Vertex> candidates = candidates();
    extraMillis = candidates.size() > LARGE ? candidates.size() / ACTORS_PER_EXTRA_MILLI : 0;
    if (paused.isEmpty() && candidates.stream().anyMatch(Vertex::ticks)) {
      candidates.stream().filter(Vertex::ticks).forEach(paused::add);
      pausedAt = context.scheduler().nowMillis();
      survey.readAgain(candidates);
      read(new Survey.Round(List.copyOf(paused), Depth.PAUSED));
      return;
    }
    Set<Vertex> finalized = finalized(candidates);
    List<Vertex> restless = candidates.stream().filter(each -> !finalized.contains(each)).toList();
    long pause =
        finalized.stream().anyMatch(Vertex::ticks) ? SHORT_PAUSE_MILLIS : LONG_PAUSE_MILLIS;
    boolean patient =
        wait == 0
            || (!paused.isEmpty() && context.scheduler().nowMillis() + wait < pausedAt + pause);
    if (!restless.isEmpty() && patient) {
      wait = Math.max(FIRST_WAIT_MILLIS, Math.min(2 * wait, LONGEST_WAIT_MILLIS));
      context.scheduler().after(wait, () -> read(new Survey.Round(restless, Depth.FACTS)));
    } else {
      confirm(finalized);
    }
  }

  /** The suspects that could be found to be garbage now, and all that can reach them. */
  private Set<Vertex> candidates() {
    Set<Vertex> hopeless =
        Vertex.downstreamOf(
            Vertex.upstreamOf(survey.suspects).stream()
                .filter(each -> each.facts() == null || each.pausableIn() > 0)
                .toList());
    return Vertex.upstreamOf(
        survey.suspects.stream().filter(each -> !hopeless.contains(each)).toList());
  }

  private Set<Vertex> finalized(Set<Vertex> candidates) {
    Set<Vertex> finalized = new LinkedHashSet<>();
    FinalizedSubset.of(
            candidates.stream().filter(each -> each.is(State.IDLE)).map(Vertex::facts).toList())
        .forEach(actor -> finalized.add(Objects.requireNonNull(survey.find(actor))));
    // The snapshots do not show that a watched actor keeps its watcher.
    finalized.removeAll(
        Vertex.downstreamOf(
            candidates.stream().filter(each -> !finalized.contains(each)).toList()));
    return finalized;
  }

  private void confirm(Set<Vertex> finalized) {
    List<Counts> held = new ArrayList<>();
    for (Vertex each : finalized) {
      Holds holds = each.holds();
      if (holds != null) {
        held.add(
            new Counts(
                each.actor, Objects.requireNonNull(each.facts()).handled(), holds.keyUses()));
      }
    }
    NodeSet holders =
        NodeSet.of(held.stream().mapToLong(each -> each.actor().node()).distinct().toArray());
    requests.confirm(
        number,
        holders,
        held,
        extraMillis + (paused.isEmpty() ? PATIENCE_MILLIS : PAUSED_PATIENCE_MILLIS),
        refused -> {
          Set<Vertex> revived =
              Vertex.downstreamOf(
                  refused.stream().map(survey::find).filter(Objects::nonNull).toList());
          finalized.removeAll(revived);
          List<Address> spared =
              revived.stream()
                  .filter(each -> each.holds() != null)
                  .map(each -> each.actor)
                  .toList();
          Decision decision = new Decision(context.node(), number, holders, spared);
          holders.stream().forEach(node -> send.accept(node, decision));
          conclude(finalized);
        });
  }

  private void conclude(Set<Vertex> garbage) {
    Set<Vertex> awake = keepByAwakeActors();
    Map<Address, Long> undecided = new LinkedHashMap<>();
    Set<Vertex> resting = Vertex.upstreamOf(survey.suspects);
    resting.removeIf(each -> each.pausableIn() == 0);
    long rest = resting.stream().mapToLong(Vertex::pausableIn).max().orElse(0);
    Set<Vertex> behindResting = Vertex.downstreamOf(resting);
    Set<Vertex> paths = new LinkedHashSet<>();
    for (Vertex suspect : survey.suspects) {
      if (garbage.contains(suspect) || suspect.is(State.GONE)) {
        continue;
      } else if (!suspect.kept || !suspect.markable) {
        undecided.put(suspect.actor, behindResting.contains(suspect) ? rest : 0);
        continue;
      }
      Vertex step = suspect;
      while (paths.add(step) && step.keptBy != null) {
        step = step.keptBy.owner();
      }
    }
    paused.removeAll(garbage);
    tell(paths, awake);
    done.accept(
        new Outcome(
            undecided,
            survey.postponed,
            garbage.stream().anyMatch(each -> each.holds() != null),
            survey.work()));
  }

  /** An awake actor is a keeper, unless ticks may be all that keeps it awake. */
  private Set<Vertex> keepByAwakeActors() {
    Set<Vertex> awake = Vertex.upstreamOf(survey.suspects);
    awake.removeAll(Vertex.downstreamOf(awake.stream().filter(Vertex::ticks).toList()));
    awake.removeIf(each -> !each.is(State.AWAKE));
    awake.forEach(each -> each.keep(null));
    return awake;
  }

  private void tell(Set<Vertex> paths, Set<Vertex> awake) {
    Set<Vertex> all = new LinkedHashSet<>(paths);
    all.addAll(paused);
    Groups.of(List.copyOf(all), each -> each.actor.node())
        .forEach(
            (node, own) -> {
              Conclusion conclusion =
                  new Conclusion(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
              for (Vertex each : own) {
                Refob refob = each.keptBy == null ? null : each.keptBy.refob();
                if (paths.contains(each) && refob != null) {
                  conclusion.marks().add(new Mark(refob, each.compactions));
                } else if (paths.contains(each) && each.keptBy == null && awake.contains(each)) {
                  conclusion.awake().add(each.actor);
                }
                if (paused.contains(each)) {
                  conclusion.paused().add(each.actor);
                }
              }
              if (conclusion.size() > 0) {
                send.accept(node, conclusion);
              }
            });
  }
}
