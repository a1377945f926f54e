package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Address;
import org.jspecify.annotations.Nullable;

/**
 * One step of the explanation why an actor is not finalized. Following {@link Kind#OWNER_ALIVE}
 * from owner to owner always ends at another kind.
 *
 * @param owner the owner of a refob to the actor; null only for {@link Kind#NO_SNAPSHOT}
 */
public record Reason(Kind kind, @Nullable Address owner) {

  /** What keeps the actor. */
  public enum Kind {
    /** The aggregator has no snapshot of the actor. */
    NO_SNAPSHOT,
    /** The owner is an actor of this node that has no snapshot. */
    OWNER_ABSENT,
    /** The owner is a root or outside code, on any node. */
    OWNER_ROOT,
    /** The owner is an actor of another node, and the summaries do not show it to be garbage. */
    OWNER_REMOTE,
    /** By the two snapshots, a message from the owner, or its refob, is on the way. */
    IN_FLIGHT,
    /** The owner has a reason of its own. */
    OWNER_ALIVE
  }
}
