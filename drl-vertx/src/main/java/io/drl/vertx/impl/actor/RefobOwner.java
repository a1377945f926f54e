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
import io.drl.vertx.impl.payload.FailedAnswer;
import io.drl.vertx.impl.protocol.Keyed;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.OwnedRefob;
import io.drl.vertx.impl.protocol.ProtocolContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A party that owns refobs: an actor, or outside code. Envelopes reach it on its loop. Its facts
 * and asks may be touched only inside {@link #perform}, or on the loop if it is an actor.
 */
public abstract sealed class RefobOwner extends Keyed implements CopyOwner
    permits ActorCell, OutsideOwner {
  public final ActorLoop loop;
  public final KnowledgeSet facts;

  /** Only {@link DeferredHandles} uses it. */
  @Nullable ActorRefImpl<?> newestDeferred;

  private @Nullable Map<Long, Ask> asks;
  private @Nullable Set<Consumer<StopCause>> watchers;

  RefobOwner(ActorLoop loop, Address address, ProtocolContext context) {
    super(address.node(), address.serial());
    this.loop = loop;
    this.facts = new KnowledgeSet(address, context, NodeSet.EMPTY);
  }

  public final Address address() {
    return facts.address();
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

  @Override
  public final OwnedRefob listDeferred(KnowledgeSet target) {
    OwnedRefob listed = facts.listDeferred(target);
    loop.factsChanged(target);
    factsChanged();
    return listed;
  }

  @Override
  public final void dropDeferred(KnowledgeSet target) {
    target.removeDeferred();
    loop.factsChanged(target);
  }

  /** Its facts have changed on its loop, with no envelope. */
  void factsChanged() {}

  /** Returns whether the message waits in a mailbox. */
  abstract boolean deliver(App message);

  /** Applies an Info, a Release or an Adopt. */
  abstract void control(Envelope envelope);

  abstract void purge(NodeSet lost);

  /**
   * A message has been counted. This comes before its references, whose tracking can settle actors.
   */
  void wake() {}

  /**
   * Counts a message and gives this owner the references in it.
   *
   * @return the message or its transfer, or null if it could not be decoded and is a dead letter
   */
  final @Nullable Object accept(App envelope) {
    Object payload = envelope.payload();
    if (payload instanceof Payload encoded) {
      try {
        payload = RefTransfer.decode(loop.node, encoded, envelope.carried());
      } catch (RuntimeException e) {
        String why = Objects.requireNonNullElse(e.getMessage(), e.toString());
        DeadLetters.undecodable(envelope, why);
        refuse(envelope, why);
        failAsk(envelope.via().ask(), e);
        return null;
      }
    }
    facts.receive(envelope);
    wake();
    if (payload instanceof RefTransfer transfer) {
      transfer.bind(this, envelope.carried());
    }
    return payload;
  }

  /** Takes an answer, and returns what completes its ask: code to run with no lock held. */
  final Runnable acceptAnswer(App envelope) {
    Ask ask = asks == null ? null : asks.get(envelope.via().ask());
    if (ask == null) {
      refuse(envelope, Ask.OVER);
      return () -> {};
    }
    Object accepted = accept(envelope);
    removeAsk(ask.id);
    Object answer = accepted == null ? null : RefTransfer.content(accepted);
    if (answer instanceof FailedAnswer failed) {
      return () -> ask.fail(failed.cause());
    }
    return answer == null ? () -> {} : () -> ask.succeed(answer);
  }

  private void refuse(App envelope, String reason) {
    facts.receiveLate(envelope);
    RefTransfer.dropDeferred(envelope.payload());
    DeadLetters.report(loop.node, envelope, reason, false);
  }

  final void addAsk(Ask ask) {
    if (asks == null) {
      asks = new HashMap<>();
    }
    asks.put(ask.id, ask);
  }

  final void unanswerable(long id) {
    Ask ask = asks == null ? null : asks.get(id);
    if (ask != null) {
      Throwable lost = loop.node.remoting().lossOf(ask.target.node());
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

  /** Fails the pending asks whose targets match, and runs their callbacks. On the loop only. */
  public final void failAsks(Predicate<Address> targets, Throwable cause) {
    List<Ask> failed = new ArrayList<>();
    perform(
        () -> {
          if (asks != null) {
            asks.values().stream().filter(ask -> targets.test(ask.target)).forEach(failed::add);
            failed.forEach(ask -> removeAsk(ask.id));
          }
        });
    failed.forEach(ask -> ask.fail(cause));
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
      watchers = new LinkedHashSet<>(2);
    }
    watchers.add(watcher);
  }

  /** Drops a watcher. On the loop only. */
  final void unwatch(Consumer<StopCause> watcher) {
    if (watchers != null && watchers.remove(watcher) && watchers.isEmpty()) {
      watchers = null;
    }
  }

  /** The calls of {@code watch()} on this owner. On the loop only. */
  final List<DeathWatch> deathWatches() {
    return watchers == null
        ? List.of()
        : watchers.stream()
            .filter(DeathWatch.class::isInstance)
            .map(DeathWatch.class::cast)
            .toList();
  }

  /** Runs an action once an ask is over. On the loop only. */
  final void whenAskEnds(long id, Runnable action) {
    perform(
        () -> {
          Ask ask = asks == null ? null : asks.get(id);
          if (ask == null) {
            action.run();
          } else {
            ask.whenEnded(action);
          }
        });
  }

  /** Forgets the watchers on lost nodes, which a long-lived actor would otherwise pile up. */
  final void dropWatchers(NodeSet lost) {
    if (watchers != null) {
      watchers.removeIf(
          each ->
              each instanceof StopWatcher.Remote far
                  && lost.contains(far.watch().watcher().node()));
    }
  }

  final void tellWatchers(StopCause cause) {
    Set<Consumer<StopCause>> told = watchers;
    watchers = null;
    if (told != null) {
      told.forEach(watcher -> Contexts.guarded(() -> watcher.accept(cause)));
    }
  }
}
