package io.drl.vertx.impl.system;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.impl.actor.SendCounts;
import java.util.EnumMap;
import java.util.Map;

/** Reads in which ways a system has sent its messages. */
public final class SendWays {
  private SendWays() {}

  public static Map<SendCounts.Way, Long> of(ActorSystem system) {
    Map<SendCounts.Way, Long> counts = new EnumMap<>(SendCounts.Way.class);
    for (SendCounts.Way way : SendCounts.Way.values()) {
      counts.put(way, ((ActorSystemImpl) system).node.sendCounts.of(way));
    }
    return counts;
  }
}
