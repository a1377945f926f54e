package io.drl.vertx.impl.trial;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.codecs.TrialMessage;
import io.drl.vertx.codecs.TrialMessage.Confirm;
import io.drl.vertx.codecs.TrialMessage.Confirmed;
import io.drl.vertx.codecs.TrialMessage.Counts;
import io.drl.vertx.codecs.TrialMessage.Depth;
import io.drl.vertx.codecs.TrialMessage.Read;
import io.drl.vertx.codecs.TrialMessage.Reading;
import io.drl.vertx.codecs.TrialMessage.Readings;
import io.drl.vertx.codecs.TrialMessage.State;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts a coordinator's questions to the nodes, and waits a bounded time for those of other nodes.
 * Owned by the thread of the trials.
 */
final class Requests {
  private static final int MOST_ACTORS_READ = 1_024;
  private static final long READ_PATIENCE_MILLIS = 5_000;

  private record Pending(
      long node, Consumer<@Nullable TrialMessage> answer, Runnable cancelTimer) {}

  private final TrialContext context;
  private final TrialPeers peers;
  private final BiConsumer<Long, TrialMessage> send;
  private final Map<Long, Pending> pending = new HashMap<>();
  private long made;

  Requests(TrialContext context, TrialPeers peers, BiConsumer<Long, TrialMessage> send) {
    this.context = context;
    this.peers = peers;
    this.send = send;
  }

  /** Gives, in a later task, the readings that could be had. */
  void read(List<Address> actors, Depth depth, long extraMillis, Consumer<List<Reading>> done) {
    Gathering<Reading> gathering = new Gathering<>(done);
    Groups.forEach(
        actors,
        Address::node,
        MOST_ACTORS_READ,
        (node, own) -> {
          TrialPeers.Kind kind = peers.kindOf(node);
          Consumer<List<Reading>> part = gathering.expect();
          if (kind == TrialPeers.Kind.PARTICIPANT) {
            ask(
                node,
                new Read(++made, depth, extraMillis, own),
                READ_PATIENCE_MILLIS + extraMillis,
                answer -> part.accept(answer instanceof Readings all ? all.readings() : List.of()));
          } else if (kind == TrialPeers.Kind.SNAPSHOTS_ONLY) {
            context.snapshots(
                node, own, taken -> part.accept(taken.stream().map(Requests::reading).toList()));
          } else {
            context.execute(() -> part.accept(List.of()));
          }
        });
    gathering.seal();
  }

  private static Reading reading(Snapshot snapshot) {
    List<Refob> listed =
        snapshot.inbound().stream()
            .filter(Snapshot.Inbound::created)
            .map(Snapshot.Inbound::refob)
            .toList();
    return new Reading(snapshot.actor(), State.IDLE, false, 0, listed, List.of(), null, snapshot);
  }

  /**
   * Has some holds confirmed, and gives the actors for which that failed or was not heard of in
   * time.
   */
  void confirm(
      long trial,
      NodeSet holders,
      List<Counts> actors,
      long patienceMillis,
      Consumer<List<Address>> done) {
    Gathering<Address> refused = new Gathering<>(done);
    Groups.of(actors, counts -> counts.actor().node())
        .forEach(
            (node, own) -> {
              Consumer<List<Address>> part = refused.expect();
              ask(
                  node,
                  new Confirm(++made, trial, holders, own),
                  patienceMillis,
                  answer ->
                      part.accept(
                          answer instanceof Confirmed confirmed
                              ? confirmed.refused()
                              : own.stream().map(Counts::actor).toList()));
            });
    refused.seal();
  }

  /** For the request that was made last. */
  private void ask(
      long node,
      TrialMessage request,
      long patienceMillis,
      Consumer<@Nullable TrialMessage> answer) {
    long number = made;
    Runnable cancelTimer =
        node == context.node()
            ? () -> {}
            : context.scheduler().after(patienceMillis, () -> answered(node, number, null));
    pending.put(number, new Pending(node, answer, cancelTimer));
    send.accept(node, request);
  }

  /** Takes the answer to a request, or null for none. */
  void answered(long from, long request, @Nullable TrialMessage answer) {
    Pending waiting = pending.get(request);
    if (waiting != null && waiting.node == from) {
      pending.remove(request);
      waiting.cancelTimer.run();
      waiting.answer.accept(answer);
    }
  }
}
