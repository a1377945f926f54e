package io.drl.vertx.impl.actor;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.impl.cleaner.CopyOwner;
import io.drl.vertx.impl.cleaner.RefCleaner;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.host.OutOfLine;
import io.drl.vertx.impl.life.DeathWatch;
import io.drl.vertx.impl.life.Watchers;
import io.drl.vertx.impl.payload.FailedAnswer;
import io.drl.vertx.impl.payload.Signal;
import io.drl.vertx.impl.protocol.Party;
import io.drl.vertx.impl.protocol.ProtocolContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Party} of the runtime, with its asks and its watchers. Envelopes reach it on its loop.
 * Its facts and asks may be touched only inside {@link #perform}, or on the loop if it is an actor.
 */
public abstract sealed class RefobOwner extends Party implements CopyOwner
    permits ActorCell, OutsideOwner {
  public final ActorLoop loop;

  private @Nullable Map<Long, Ask> asks;
  private @Nullable Watchers watchers;

  RefobOwner(ActorLoop loop, Address address, ProtocolContext context) {
    super(address, context, NodeSet.EMPTY);
    this.loop = loop;
  }

  /** Notices when the JVM finds a handle of this owner's unreachable. */
  abstract void track(ActorRefImpl<?> ref);

  @Override
  public final RefCleaner cleaner() {
    return loop.node.refCleaner;
  }

  @Override
  public final void releaseLater(Runnable step, int references) {
    loop.submitInBackground(() -> perform(step), references);
  }

  /** Returns whether the message waits in a mailbox. */
  abstract boolean deliver(App message);

  /** Applies an Info, a Release or an Adopt. */
  abstract void control(Envelope envelope);

  abstract void purge(NodeSet lost);

  /**
   * Counts a message and gives this owner the references in it.
   *
   * @return the message or its transfer, or null if it could not be decoded and is a dead letter
   */
  final @Nullable Object accept(App envelope) {
    Object payload = envelope.payload();
    if (payload instanceof Payload encoded) {
      try {
        payload = OutOfLine.get(() -> RefTransfer.decode(loop.node, encoded, envelope.carried()));
      } catch (RuntimeException e) {
        String why = Objects.requireNonNullElse(e.getMessage(), e.toString());
        DeadLetters.undecodable(envelope, why);
        deadLetter(envelope, why, e);
        failAsk(envelope.via().ask(), e);
        return null;
      }
      if (payload instanceof RefTransfer transfer) {
        transfer.arrivedIn = envelope;
      }
    }
    receive(envelope, RefTransfer.in(payload));
    return payload;
  }

  /**
   * Takes an answer that it wants, and returns what completes its ask: code to run with no lock
   * held.
   */
  final Runnable acceptAnswer(App envelope) {
    Ask ask = Objects.requireNonNull(pending(envelope.via().ask()));
    Object accepted = accept(envelope);
    Object answer = accepted == null ? null : RefTransfer.content(accepted);
    if (answer instanceof Signal.Remark remark) {
      ask.remark = remark.cause();
      return () -> {};
    }
    removeAsk(ask.id);
    if (answer instanceof FailedAnswer failed) {
      return () -> ask.fail(failed.cause());
    }
    return answer == null
        ? () -> {}
        : () -> ask.succeed(answer instanceof Signal.Finding finding ? finding.text() : answer);
  }

  final void deadLetter(App envelope, String reason, @Nullable Throwable cause) {
    refuse(
        Undelivered.fail(loop.node, envelope, reason, cause), RefTransfer.in(envelope.payload()));
    DeadLetters.report(loop.node, envelope, reason, false);
  }

  @Override
  protected final boolean awaitsAnswer(long ask) {
    return pending(ask) != null;
  }

  final @Nullable Ask pending(long id) {
    return asks == null ? null : asks.get(id);
  }

  final void addAsk(Ask ask) {
    if (asks == null) {
      asks = new HashMap<>();
    }
    asks.put(ask.id, ask);
  }

  final void unanswerable(long id) {
    Ask ask = pending(id);
    if (ask != null) {
      Throwable lost = loop.node.lossOf(ask.targetNode());
      failAsk(id, lost != null ? lost : ask.noReply());
    }
  }

  /** Ends an ask if it is pending. Its callbacks run later, outside the current step. */
  final void failAsk(long id, Throwable cause) {
    Ask ask = removeAsk(id);
    if (ask != null) {
      loop.executor.execute(() -> ask.fail(cause));
    }
  }

  /** Fails the pending asks to some nodes, and runs their callbacks. On the loop only. */
  public final void failAsks(LongPredicate nodes, Throwable cause) {
    List<Ask> failed = new ArrayList<>();
    perform(
        () -> {
          if (asks != null) {
            asks.values().stream().filter(ask -> nodes.test(ask.targetNode())).forEach(failed::add);
            failed.forEach(ask -> removeAsk(ask.id));
          }
        });
    failed.forEach(ask -> ask.fail(cause));
  }

  /** Whom some of its pending asks went to. */
  final List<Object> askedTargets(int most) {
    return asks == null
        ? List.of()
        : asks.values().stream().map(Ask::target).distinct().limit(most).toList();
  }

  public final boolean hasAsks() {
    return asks != null;
  }

  private @Nullable Ask removeAsk(long id) {
    if (asks == null) {
      return null;
    }
    Ask ask = asks.remove(id);
    if (asks.isEmpty()) {
      asks = null;
    }
    return ask;
  }

  /** Adds a watcher. On the loop only. */
  final void watch(Consumer<StopCause> watcher) {
    if (watchers == null) {
      watchers = new Watchers();
    }
    watchers.add(watcher);
  }

  /** Drops a watcher. On the loop only. */
  final void unwatch(Consumer<StopCause> watcher) {
    if (watchers != null) {
      watchers.remove(watcher);
      watchers = watchers.isEmpty() ? null : watchers;
    }
  }

  /** The calls of {@code watch()} on this owner. On the loop only. */
  final List<DeathWatch> deathWatches() {
    return watchers == null ? List.of() : watchers.deathWatches();
  }

  /** Runs an action once an ask is over. On the loop only. */
  final void whenAskEnds(long id, Runnable action) {
    perform(
        () -> {
          Ask ask = pending(id);
          if (ask == null) {
            action.run();
          } else {
            ask.whenEnded(action);
          }
        });
  }

  final void dropWatchers(NodeSet lost) {
    if (watchers != null) {
      watchers.purge(lost);
    }
  }

  final void tellWatchers(StopCause cause) {
    Watchers told = watchers;
    watchers = null;
    if (told != null) {
      told.toList().forEach(watcher -> Contexts.guarded(() -> watcher.accept(cause)));
    }
  }
}
