package io.drl.vertx.impl.inspection;

import io.drl.vertx.impl.host.LastingHook;
import io.drl.vertx.impl.monitoring.Log;
import io.drl.vertx.impl.verticle.ActorType;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Puts a growing number of self-kept actors into words. Stateless. */
final class SelfKeptWarning {
  private SelfKeptWarning() {}

  static void log(ActorType type, SelfKeptCount count) {
    Log.LOG.log(
        System.Logger.Level.WARNING,
        ("At least %d actors of %s are kept only by their own %s, and their number is growing."
                + " Nothing else needs them, but they cannot be collected. When the work is done, %s."
                + " Or let one root own it, and message the actors.%s This is logged once for each class.")
            .formatted(
                count.atLeast(),
                type.name,
                join(count, SelfKeptWarning::name),
                join(count, SelfKeptWarning::remedy),
                type.extendsActor
                    ? count.hooks().contains(LastingHook.PERIODIC_TIMER)
                        ? " For ticks that keep nothing alive, use every()."
                        : ""
                    : " Or open it in daemon(...), where it keeps nothing alive."));
  }

  private static String join(SelfKeptCount count, Function<LastingHook, String> words) {
    return count.hooks().stream().map(words).collect(Collectors.joining(" and "));
  }

  private static String name(LastingHook hook) {
    return switch (hook) {
      case PERIODIC_TIMER -> "periodic timers";
      case CONSUMER -> "event-bus consumers";
      case CLIENT -> "clients";
    };
  }

  private static String remedy(LastingHook hook) {
    return switch (hook) {
      case PERIODIC_TIMER -> "cancel the timer";
      case CONSUMER -> "unregister the consumer";
      case CLIENT -> "close the client";
    };
  }
}
