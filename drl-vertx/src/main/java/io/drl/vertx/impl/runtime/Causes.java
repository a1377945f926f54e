package io.drl.vertx.impl.runtime;

import io.drl.vertx.Keeper;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.host.HookKind;
import io.drl.vertx.impl.inspection.Cause;
import io.vertx.core.eventbus.MessageConsumer;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Puts into words what keeps an owner awake. Stateless; called on the owner's loop. */
final class Causes {
  private static final int MOST_PINS_READ = 64;

  private Causes() {}

  /**
   * Returns null for an idle actor.
   *
   * @param kept the actor to explain, if the owner is outside code or the porter
   * @param origin where outside code got its reference to that actor
   */
  static @Nullable Cause of(Owner owner, @Nullable Address kept, @Nullable Origin origin) {
    if (!(owner instanceof Cell actor)) {
      Node node = owner.loop.node;
      return new Cause(
          Keeper.OUTSIDE_REFERENCE,
          kept == null
              ? "References that belong to no actor."
              : "Code outside any actor%s has a reference to it, and has not released it."
                  .formatted(
                      node.host.vertx().isClustered() ? ", on node " + node.name() + "," : ""),
          origin == null ? null : origin.frames());
    }
    if (actor.verticle instanceof Porter porter) {
      return kept == null ? new Cause(Keeper.NAME, "Registered names.") : named(porter, kept);
    }
    if (actor.stopCause() != null) {
      return new Cause(Keeper.STOPPING, "It has begun to stop, and has not finished.");
    }
    if (actor.address().isRoot()) {
      return new Cause(Keeper.ROOT, "It is a root, which stays until it is undeployed.");
    }
    if (actor.idle) {
      return null;
    }
    if (actor.starting) {
      return new Cause(Keeper.STARTING, "Its start() has not completed.");
    }
    List<Object> pins = actor.berth.pins();
    return pins.isEmpty() ? new Cause(Keeper.BUSY, "It has messages to handle.") : pinned(pins);
  }

  private static Cause named(Porter porter, Address actor) {
    Set<String> names = new TreeSet<>(porter.namesOf(actor));
    return names.isEmpty()
        ? new Cause(Keeper.NAME, "It is being registered, or spawned for another node.")
        : new Cause(Keeper.NAME, "It is registered as '" + String.join("', '", names) + "'.");
  }

  /** Of several pins, names one of the kind that tends to last longest. */
  private static Cause pinned(List<Object> pins) {
    Cause first =
        pins.stream()
            .limit(MOST_PINS_READ)
            .map(Causes::pin)
            .min(Comparator.comparing(Cause::keeper))
            .orElseThrow();
    return pins.size() == 1
        ? first
        : new Cause(
            first.keeper(),
            "%s In all, %d things keep it awake.".formatted(first.detail(), pins.size()),
            first.origin());
  }

  private static Cause pin(Object pin) {
    if (pin instanceof Hold hold) {
      String origin = hold.origin() == null ? null : hold.origin().frames();
      return switch (hold.kind()) {
        case Hold.ASK -> new Cause(Keeper.ASK, "It waits for the answer to an ask.", origin);
        case Hold.PLAIN -> new Cause(Keeper.HOLD, "It holds a future that is not done.", origin);
        default -> new Cause(Keeper.HOLD, "It waits for " + hold.kind() + ".", origin);
      };
    }
    return switch (HookKind.of(pin)) {
      case TIMER -> new Cause(Keeper.TIMER, "It has a timer.");
      case CONSUMER ->
          new Cause(
              Keeper.CONSUMER,
              "It consumes the event-bus address '" + ((MessageConsumer<?>) pin).address() + "'.");
      case REQUEST -> new Cause(Keeper.REQUEST, "It waits for the reply to an event-bus request.");
      case RESOURCE ->
          new Cause(Keeper.RESOURCE, "It has not closed " + HookKind.describeResource(pin) + ".");
    };
  }
}
