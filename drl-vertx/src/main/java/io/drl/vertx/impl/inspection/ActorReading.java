package io.drl.vertx.impl.inspection;

import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot.Inbound;
import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.Hold;
import io.drl.vertx.impl.host.HookKind;
import io.drl.vertx.impl.host.LastingHook;
import io.drl.vertx.impl.protocol.OwnedRefob;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a {@link SelfKeptSearch} needs of one actor, copied on its loop.
 *
 * @param standing apart from the references to it
 * @param owned its refobs, each with those made from it that their target has not been told of
 */
record ActorReading(
    Standing standing,
    Set<LastingHook> hooks,
    List<Inbound> inbound,
    Map<Refob, List<Refob>> owned) {
  static final ActorReading UNREAD =
      new ActorReading(Standing.UNSURE, Set.of(), List.of(), Map.of());

  /** More would hold up the loop. */
  private static final int MOST_REFOBS = 10_000;

  /**
   * Reads an actor that is no root.
   *
   * @param oneOfMany if not, its lasting hooks make it a keeper, as a supervisor's do
   */
  static ActorReading of(ActorCell actor, boolean oneOfMany) {
    Set<LastingHook> hooks = EnumSet.noneOf(LastingHook.class);
    boolean keeper = actor.isWeaklyPinned() && !actor.life.weakPins().keepers().isEmpty();
    boolean working = false;
    for (Object pin : actor.deployment().pins()) {
      LastingHook hook = LastingHook.of(pin);
      if (hook != null) {
        hooks.add(hook);
        keeper |= !oneOfMany;
      } else {
        working = true;
        keeper |= servesOthers(pin);
      }
    }
    if (keeper || actor.facts.size() > MOST_REFOBS) {
      return new ActorReading(keeper ? Standing.KEPT : Standing.UNSURE, hooks, List.of(), Map.of());
    }
    Map<Refob, List<Refob>> owned = new HashMap<>();
    for (OwnedRefob each : actor.facts.owned()) {
      owned.put(each.refob(), each.outbound().createdUsing());
    }
    boolean settled =
        !working
            && (actor.isIdle() || !hooks.isEmpty())
            && actor.life.isRunning()
            && !actor.facts.hasDeferred();
    return new ActorReading(
        settled ? Standing.UNKEPT : Standing.UNSURE,
        hooks,
        List.copyOf(actor.facts.inbound()),
        owned);
  }

  /** Any other pin may be the work of a tick. */
  private static boolean servesOthers(Object pin) {
    return pin instanceof Hold hold
        ? hold.reason() == Hold.Reason.STREAM || hold.reason() == Hold.Reason.WATCH
        : HookKind.isServer(pin);
  }

  int size() {
    return 1 + inbound.size() + owned.size();
  }
}
