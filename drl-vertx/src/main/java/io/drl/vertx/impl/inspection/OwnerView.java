package io.drl.vertx.impl.inspection;

import io.drl.vertx.Keeper;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Snapshot.Inbound;
import io.drl.vertx.codecs.Snapshot.Outbound;
import io.vertx.core.json.JsonObject;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A copy of what one owner knows. Unlike a snapshot it is taken awake or idle, may leave facts out,
 * and never reaches the aggregator.
 *
 * @param cause what keeps the owner apart from references to it; null for an idle actor
 * @param whole whether the lists have all that the query asked for
 */
public record OwnerView(
    Address address,
    String type,
    String node,
    @Nullable KeepReason cause,
    List<Inbound> inbound,
    List<Outbound> outbound,
    boolean whole) {

  /** Stands in for an owner that could not be seen. */
  public static OwnerView absent(Address address, String node, KeepReason why) {
    return new OwnerView(address, "?", node, why, List.of(), List.of(), true);
  }

  boolean is(Keeper keeper) {
    return cause != null && cause.keeper() == keeper;
  }

  /** Whether this is the holder of a key that has lingered, seen with that key's actor in focus. */
  boolean isLingeredKey() {
    return cause != null
        && cause.keeper() == Keeper.NAME
        && type.equals("keys")
        && cause.detail().contains(LingeredKeys.LINGERED);
  }

  /** False for outside code and for the holder of names. */
  boolean isActor() {
    return !is(Keeper.OUTSIDE_REFERENCE) && !is(Keeper.NAME);
  }

  static JsonObject identity(Address address, String type, String node) {
    return new JsonObject().put("address", address.toString()).put("type", type).put("node", node);
  }
}
