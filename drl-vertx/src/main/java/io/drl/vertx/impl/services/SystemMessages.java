package io.drl.vertx.impl.services;

import io.drl.vertx.ActorRef;
import io.drl.vertx.impl.actor.Remoting;
import io.drl.vertx.impl.inspection.OwnerView;
import io.drl.vertx.impl.inspection.Query;
import io.drl.vertx.impl.payload.WireName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The requests that a {@link SystemActor} takes, and its answers. The wire names, and the names and
 * order of the components, are part of the wire format.
 */
final class SystemMessages {
  private static final String PREFIX = "io.drl.vertx.impl.runtime.Porter$";

  private SystemMessages() {}

  sealed interface Request {
    ActorRef<Answer> replyTo();
  }

  @WireName(PREFIX + "Register")
  record Register(String name, ActorRef<?> actor, ActorRef<Answer> replyTo) implements Request {}

  @WireName(PREFIX + "Unregister")
  record Unregister(String name, ActorRef<Answer> replyTo) implements Request, Remoting.Exempt {}

  @WireName(PREFIX + "Lookup")
  record Lookup(String name, ActorRef<Answer> replyTo) implements Request, Remoting.Exempt {}

  /** From this node only: spawn on the named node, or on any. */
  record Dispatch(
      @Nullable String node, String type, @Nullable Object argument, ActorRef<Answer> replyTo)
      implements Request {}

  /** Asks whether this node has a type, and if patient waits while the node starts up. */
  @WireName(PREFIX + "Inquire")
  record Inquire(String type, boolean patient, ActorRef<Answer> replyTo)
      implements Request, Remoting.Exempt {}

  @WireName(PREFIX + "Spawn")
  record Spawn(String type, @Nullable Object argument, ActorRef<Answer> replyTo)
      implements Request {}

  @WireName(PREFIX + "Look")
  record Look(Query query, ActorRef<Answer> replyTo) implements Request, Remoting.Exempt {}

  sealed interface Answer extends Remoting.Exempt {}

  @WireName(PREFIX + "Seen")
  record Seen(List<OwnerView> portraits) implements Answer {}

  @WireName(PREFIX + "Done")
  record Done() implements Answer {}

  @WireName(PREFIX + "Found")
  record Found(ActorRef<?> actor) implements Answer {}

  @WireName(PREFIX + "Refused")
  record Refused(String why) implements Answer {}

  /** For this node only. */
  record Failed(Throwable cause) implements Answer {}
}
