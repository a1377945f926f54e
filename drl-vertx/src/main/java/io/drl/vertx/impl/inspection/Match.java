package io.drl.vertx.impl.inspection;

import io.drl.vertx.codecs.Address;
import io.vertx.core.json.JsonObject;

/**
 * A live actor that an operator's search can mean. The names and order of the components are part
 * of the wire format.
 *
 * @param by what the text is to the actor, in words
 * @param exact false if the text had to be read loosely, such as a class in another case
 */
public record Match(Address address, String node, String by, boolean exact) {
  public JsonObject toJson() {
    return JsonObject.of("address", address.toString(), "node", node, "by", by);
  }
}
