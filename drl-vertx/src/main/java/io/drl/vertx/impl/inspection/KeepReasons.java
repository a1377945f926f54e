package io.drl.vertx.impl.inspection;

import io.drl.vertx.Keeper;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.Hold;
import io.drl.vertx.impl.actor.KeyedActor;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.actor.OutsideOwner;
import io.drl.vertx.impl.actor.RefobOwner;
import io.drl.vertx.impl.host.Awaited;
import io.drl.vertx.impl.host.HookKind;
import io.drl.vertx.impl.host.PendingWork;
import io.drl.vertx.impl.monitoring.CreationTrace;
import io.vertx.core.eventbus.MessageConsumer;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Puts into words what keeps an owner awake. Stateless; called on the owner's loop. */
final class KeepReasons {
  private static final int MOST_PINS_READ = 64;

  private KeepReasons() {}

  /**
   * Returns null for an idle actor.
   *
   * @param kept the actor to explain, if the owner is outside code or the system actor
   * @param origin where outside code got its reference to that actor
   */
  static @Nullable KeepReason of(
      RefobOwner owner, @Nullable Address kept, @Nullable CreationTrace origin) {
    if (owner instanceof OutsideOwner holder && holder.keyOf != null) {
      return new KeepReason(Keeper.NAME, kept == null ? "Keys." : holder.keyOf.apply(kept));
    }
    if (!(owner instanceof ActorCell actor)) {
      Node node = owner.loop.node;
      return new KeepReason(
          Keeper.OUTSIDE_REFERENCE,
          kept == null
              ? "References that belong to no actor."
              : "Code outside any actor%s has a reference to it, and has not released it."
                  .formatted(
                      node.host.vertx().isClustered() ? ", on node " + node.name() + "," : ""),
          origin == null ? null : origin.frames());
    }
    if (actor.life.instance().verticle() instanceof NameHolder names) {
      return kept == null ? new KeepReason(Keeper.NAME, "Registered names.") : named(names, kept);
    }
    if (actor.isStopping()) {
      return new KeepReason(Keeper.STOPPING, "It has begun to stop, and has not finished.");
    }
    KeyedActor keyed = actor.keyed();
    if (keyed != null && !keyed.isOverdue()) {
      return new KeepReason(Keeper.NAME, keyed.describe());
    } else if (keyed == null && actor.address().isRoot()) {
      return new KeepReason(Keeper.ROOT, "It is a root, which stays until it is undeployed.");
    }
    if (actor.isIdle()) {
      return actor.facts.hasDeferred()
          ? new KeepReason(
              Keeper.MESSAGE, "A message to it, or one with a reference to it, is on the way.")
          : null;
    }
    if (actor.life.phase().isRestarting()) {
      return new KeepReason(Keeper.STARTING, "It is being restarted after a failure.");
    }
    if (actor.life.phase().isStarting()) {
      return new KeepReason(Keeper.STARTING, "Its start() has not completed.");
    }
    List<Object> pins = actor.deployment().pins();
    if (pins.isEmpty() && actor.life.instance().hasCallbackOnStack()) {
      return new KeepReason(
          Keeper.BUSY, "A callback of its own is running, or parked in an await.");
    }
    return pins.isEmpty()
        ? new KeepReason(Keeper.BUSY, "It has messages to handle.")
        : pinned(pins);
  }

  private static KeepReason named(NameHolder holder, Address actor) {
    Set<String> names = new TreeSet<>(holder.namesOf(actor));
    return names.isEmpty()
        ? new KeepReason(Keeper.NAME, "It is being registered, or spawned for another node.")
        : new KeepReason(Keeper.NAME, "It is registered as '" + String.join("', '", names) + "'.");
  }

  /** Of several pins, names one of the kind that tends to last longest. */
  private static KeepReason pinned(List<Object> pins) {
    KeepReason first =
        pins.stream()
            .limit(MOST_PINS_READ)
            .map(KeepReasons::pin)
            .min(Comparator.comparing(KeepReason::keeper))
            .orElseThrow();
    return pins.size() == 1
        ? first
        : new KeepReason(
            first.keeper(),
            "%s In all, %d things keep it awake.".formatted(first.detail(), pins.size()),
            first.origin());
  }

  private static KeepReason pin(Object pin) {
    if (pin instanceof Hold hold) {
      String origin = hold.origin() == null ? null : hold.origin().frames();
      return new KeepReason(
          hold.reason() == Hold.Reason.ASK ? Keeper.ASK : Keeper.HOLD,
          describe(hold.reason()),
          origin);
    }
    if (pin instanceof PendingWork work) {
      Awaited oldest = work.oldest();
      return oldest == null
          ? new KeepReason(Keeper.BUSY, "A task or a callback of its own is about to run.")
          : new KeepReason(Keeper.HOLD, "It waits for " + oldest.name() + ".", oldest.origin());
    }
    return switch (HookKind.of(pin)) {
      case TIMER -> new KeepReason(Keeper.TIMER, "It has a timer.");
      case CONSUMER ->
          new KeepReason(
              Keeper.CONSUMER,
              "It consumes the event-bus address '" + ((MessageConsumer<?>) pin).address() + "'.");
      case REQUEST ->
          new KeepReason(Keeper.REQUEST, "It waits for the reply to an event-bus request.");
      case RESOURCE ->
          new KeepReason(
              Keeper.RESOURCE, "It has not closed " + HookKind.describeResource(pin) + ".");
    };
  }

  private static String describe(Hold.Reason reason) {
    return switch (reason) {
      case FUTURE -> "It holds a future that is not done.";
      case ASK -> "It waits for the answer to an ask.";
      case LOOKUP -> "It waits for a lookup.";
      case NODE_LIST -> "It waits for the list of nodes.";
      case DECLARE_LOST -> "It waits for declareLost().";
      case REMOTE_SPAWN -> "It waits for a remote spawn.";
      case KEY -> "It waits for getOrSpawn().";
      case WRITE -> "It has written to a stream, and the target has yet to handle that.";
      case WATCH ->
          "It watches an actor that is stopping, or is on a node of a release before 0.3.0, where a watch keeps its watcher. Call unwatch() to let it go.";
      case HANDLE -> "The future of its handle() or finishFirst() is not done.";
      case STREAM -> "It receives from a stream that has not ended.";
    };
  }
}
