package io.drl.vertx.impl.trial;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.TrialMessage;
import io.drl.vertx.codecs.TrialMessage.Conclusion;
import io.drl.vertx.codecs.TrialMessage.Confirm;
import io.drl.vertx.codecs.TrialMessage.Confirmed;
import io.drl.vertx.codecs.TrialMessage.Decision;
import io.drl.vertx.codecs.TrialMessage.Read;
import io.drl.vertx.codecs.TrialMessage.Readings;
import io.drl.vertx.impl.life.Doubts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The trials of one node: it gathers the suspects, decides when a trial of them begins, and takes
 * the messages of other nodes' trials. With no suspect, it sets no timer. Owned by one thread.
 */
public final class Trials {
  private static final int MOST_SUSPECTS = 250_000;

  /**
   * The least time from one trial to the next, and what each that is still running adds to that.
   */
  private static final long GAP_MILLIS = 10;

  private static final long GAP_PER_RUNNING_MILLIS = 250;

  /** So that a node that does not answer holds up only the suspects that depend on it. */
  private static final int MOST_RUNNING = 8;

  /**
   * A trial that frees nothing is followed by a millisecond's rest for so many facts that it read.
   */
  private static final long WORK_PER_MILLI = 200;

  private record Suspect(Address actor, long delay, long due, long number) {}

  public final TrialPeers peers;
  private final TrialContext context;
  private final Participant participant;
  private final Requests requests;
  private final Map<Address, Suspect> suspects = new HashMap<>();
  private final TreeSet<Suspect> byDue =
      new TreeSet<>(Comparator.comparingLong(Suspect::due).thenComparingLong(Suspect::number));
  private long suspected;
  private long begun;
  private int running;
  private long lastBegunAt;
  private long restsUntil;
  private @Nullable Runnable cancelTimer;
  private long timerDue;
  private boolean closed;

  public Trials(TrialContext context) {
    this.context = context;
    peers = new TrialPeers(context.node());
    participant = new Participant(context, peers, this::send);
    requests = new Requests(context, peers, this::send);
    lastBegunAt = now();
    restsUntil = lastBegunAt;
  }

  /** Has a trial begin with an actor of this node, after at least a delay. */
  public void suspect(Address actor, long delayMillis) {
    add(actor, delayMillis, delayMillis);
    schedule();
  }

  private void add(Address actor, long delay, long wait) {
    Suspect suspect = new Suspect(actor, delay, now() + wait, suspected++);
    Suspect known = suspects.get(actor);
    if (known == null || known.due > suspect.due) {
      if (known != null) {
        byDue.remove(known);
      }
      suspects.put(actor, suspect);
      byDue.add(suspect);
    }
  }

  /** Tries some actors of this node now, and then says whether any hold was given up. */
  public void tryNow(List<Address> actors, Consumer<Boolean> done) {
    tryRest(actors, false, done);
  }

  private void tryRest(List<Address> actors, boolean freed, Consumer<Boolean> done) {
    if (actors.isEmpty() || closed) {
      done.accept(freed);
      return;
    }
    int taken = Math.min(actors.size(), MOST_SUSPECTS);
    begin(
        actors.subList(0, taken),
        outcome -> {
          List<Address> rest = new ArrayList<>(outcome.postponed());
          rest.addAll(actors.subList(taken, actors.size()));
          tryRest(rest, freed || outcome.freed(), done);
        });
  }

  /** Takes a message of a trial. */
  public void receive(long from, TrialMessage message) {
    if (message instanceof Read read) {
      participant.read(from, read);
    } else if (message instanceof Readings readings) {
      requests.answered(from, readings.request(), readings);
    } else if (message instanceof Confirm confirm) {
      participant.confirm(from, confirm);
    } else if (message instanceof Confirmed confirmed) {
      requests.answered(from, confirmed.request(), confirmed);
    } else if (message instanceof Decision decision) {
      participant.decide(from, decision);
    } else {
      participant.conclude((Conclusion) message);
    }
  }

  /** Every survivor has fenced these nodes, and all that it sent before that has been received. */
  public void purge(NodeSet lost) {
    participant.purge(lost);
  }

  /** Begins no further trial. */
  public void close() {
    closed = true;
    stopTimer();
  }

  /** How many trials this node has begun. */
  public long begun() {
    return begun;
  }

  /** Whether no actor is a suspect, no trial is running and no hold is held back for one. */
  public boolean isAtRest() {
    return suspects.isEmpty() && running == 0 && participant.holdsNothingBack();
  }

  private void send(long node, TrialMessage message) {
    if (node == context.node()) {
      receive(node, message);
    } else {
      context.send(node, message);
    }
  }

  private void schedule() {
    if (byDue.isEmpty() || running >= MOST_RUNNING || closed) {
      return;
    }
    long due =
        Math.max(
            byDue.first().due,
            Math.max(restsUntil, lastBegunAt + GAP_MILLIS + running * GAP_PER_RUNNING_MILLIS));
    if (cancelTimer == null || due < timerDue) {
      stopTimer();
      timerDue = due;
      cancelTimer = context.scheduler().after(Math.max(1, due - now()), this::beginDue);
    }
  }

  private void stopTimer() {
    if (cancelTimer != null) {
      cancelTimer.run();
      cancelTimer = null;
    }
  }

  private void beginDue() {
    stopTimer();
    long now = now();
    Map<Address, Suspect> due = new LinkedHashMap<>();
    while (!closed
        && now >= restsUntil
        && due.size() < MOST_SUSPECTS
        && !byDue.isEmpty()
        && byDue.first().due <= now) {
      Suspect suspect = Objects.requireNonNull(byDue.pollFirst());
      suspects.remove(suspect.actor);
      due.put(suspect.actor, suspect);
    }
    if (!due.isEmpty()) {
      running++;
      lastBegunAt = now;
      begin(List.copyOf(due.keySet()), outcome -> ended(due, outcome));
    }
    schedule();
  }

  private void begin(List<Address> actors, Consumer<Trial.Outcome> done) {
    new Trial(++begun, context, requests, this::send, new Survey(actors, peers), done).proceed();
  }

  private void ended(Map<Address, Suspect> tried, Trial.Outcome outcome) {
    running--;
    if (!outcome.freed()) {
      restsUntil =
          Math.max(
              restsUntil,
              now() + Math.min(outcome.work() / WORK_PER_MILLI, Doubts.LONGEST_DELAY_MILLIS));
    }
    outcome
        .undecided()
        .forEach(
            (actor, notBefore) -> {
              long delay =
                  Math.min(
                      2 * Objects.requireNonNull(tried.get(actor)).delay,
                      Doubts.LONGEST_DELAY_MILLIS);
              add(actor, delay, Math.max(delay, notBefore));
            });
    outcome
        .postponed()
        .forEach(actor -> add(actor, Objects.requireNonNull(tried.get(actor)).delay, 0));
    schedule();
  }

  private long now() {
    return context.scheduler().nowMillis();
  }
}
