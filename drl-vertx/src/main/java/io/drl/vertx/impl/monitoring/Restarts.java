package io.drl.vertx.impl.monitoring;

import io.drl.vertx.codecs.Address;
import io.vertx.core.json.JsonObject;

/**
 * How often one actor has been restarted, and why it last failed. The names and order of the
 * components are part of the wire format.
 *
 * @param millisAgo the time since that failure
 */
public record Restarts(
    Address actor, String type, long count, String lastFailure, long millisAgo, boolean stopped) {

  public JsonObject toJson() {
    return JsonObject.of(
        "address", actor.toString(),
        "type", type,
        "restarts", count,
        "lastFailure", lastFailure,
        "millisAgo", millisAgo,
        "stopped", stopped);
  }
}
