package io.drl.vertx.impl.monitoring;

import io.drl.vertx.codecs.Address;
import io.vertx.core.json.JsonObject;

/** How many messages wait for one actor. */
public record Backlog(Address actor, String type, long waiting) {
  public JsonObject toJson() {
    return JsonObject.of("address", actor.toString(), "type", type, "waiting", waiting);
  }
}
