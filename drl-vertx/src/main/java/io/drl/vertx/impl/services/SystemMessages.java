package io.drl.vertx.impl.services;

import io.drl.vertx.ActorRef;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.actor.Holdup;
import io.drl.vertx.impl.boundary.Remoting;
import io.drl.vertx.impl.inspection.Match;
import io.drl.vertx.impl.inspection.OwnerView;
import io.drl.vertx.impl.inspection.Query;
import io.drl.vertx.impl.monitoring.Restarts;
import io.drl.vertx.impl.payload.WireName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The requests that a {@link SystemActor} takes, and its answers. The wire names, and the names and
 * order of the components, are part of the wire format.
 */
final class SystemMessages {
  private static final String PREFIX = "io.drl.vertx.impl.runtime.Porter$";

  /** The first wire format in which members confirm each claim. */
  static final int CLAIMS_FORMAT = 3;

  private SystemMessages() {}

  sealed interface Request extends Remoting.Internal {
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

  /** From this node only: find the key's actor on any node, or spawn it. */
  record GetOrSpawn(String type, String key, ActorRef<Answer> replyTo) implements Request {}

  /** From format 2: gives the key's actor if it is on this node, or can be spawned here. */
  @WireName("drl.Obtain")
  record Obtain(String type, String key, ActorRef<Answer> replyTo)
      implements Request, Remoting.Exempt {}

  /** From format 2: asks for the snapshots of those actors that are idle. */
  @WireName("drl.TakeSnapshots")
  record TakeSnapshots(List<Address> actors, ActorRef<Answer> replyTo)
      implements Request, Remoting.Exempt {}

  /**
   * From format 3: asks whether this node has a name or a key, perhaps since the asker claims it.
   */
  @WireName("drl.Has")
  record Has(String name, boolean claiming, ActorRef<Answer> replyTo)
      implements Request, Remoting.Exempt {}

  /** From format 3: asks why an actor does not answer. */
  @WireName("drl.WhyHeld")
  record WhyHeld(Address actor, ActorRef<Answer> replyTo) implements Request, Remoting.Exempt {}

  /** From format 3: gives the key's actor if it is live on this node, and spawns none. */
  @WireName("drl.Find")
  record Find(String type, String key, ActorRef<Answer> replyTo)
      implements Request, Remoting.Exempt {}

  /** From format 3: undoes the sender's {@link Register} with that ask, which has failed there. */
  @WireName("drl.Withdraw")
  record Withdraw(String name, long ask, ActorRef<Answer> replyTo)
      implements Request, Remoting.Exempt {}

  /** From format 3: the sender no longer has or claims a name. */
  @WireName("drl.Freed")
  record Freed(String name, ActorRef<Answer> replyTo) implements Request, Remoting.Exempt {}

  /** From format 3: asks for some of this node's live keys of a keyed type. */
  @WireName("drl.ListKeys")
  record ListKeys(String type, int skip, int limit, ActorRef<Answer> replyTo)
      implements Request, Remoting.Exempt {}

  /** From format 3: asks which of this node's actors an operator's text can mean. */
  @WireName("drl.Search")
  record Search(String text, ActorRef<Answer> replyTo) implements Request, Remoting.Exempt {}

  /** From format 3: asks for the restarts of one of this node's actors. */
  @WireName("drl.ListRestarts")
  record ListRestarts(Address actor, ActorRef<Answer> replyTo)
      implements Request, Remoting.Exempt {}

  sealed interface Answer extends Remoting.Exempt {}

  @WireName(PREFIX + "Seen")
  record Seen(List<OwnerView> portraits) implements Answer {}

  @WireName(PREFIX + "Done")
  record Done() implements Answer {}

  @WireName(PREFIX + "Found")
  record Found(ActorRef<?> actor) implements Answer {}

  @WireName(PREFIX + "Refused")
  record Refused(String why) implements Answer {}

  /** The key is with that node, or with none if that is 0. */
  @WireName("drl.Elsewhere")
  record Elsewhere(long node) implements Answer {}

  @WireName("drl.Held")
  record Held(Holdup holdup) implements Answer {}

  @WireName("drl.Taken")
  record Taken(List<PlainSnapshot> snapshots) implements Answer {}

  @WireName("drl.Keys")
  record Keys(List<String> keys) implements Answer {}

  @WireName("drl.Matches")
  record Matches(List<Match> matches) implements Answer {}

  @WireName("drl.Restarted")
  record Restarted(List<Restarts> actors) implements Answer {}

  /** From format 3: the request has failed with an exception of the application's behind it. */
  @WireName("drl.Threw")
  record Threw(String why, Throwable cause) implements Answer {}

  /** A snapshot in types that can cross. */
  record PlainSnapshot(
      Address actor,
      long handled,
      List<Snapshot.Inbound> inbound,
      List<Snapshot.Outbound> outbound,
      long[] exiled) {
    static PlainSnapshot of(Snapshot snapshot) {
      return new PlainSnapshot(
          snapshot.actor(),
          snapshot.handled(),
          snapshot.inbound(),
          snapshot.outbound(),
          snapshot.exiled().stream().toArray());
    }

    Snapshot toSnapshot() {
      return new Snapshot(actor, handled, inbound, outbound, NodeSet.of(exiled));
    }
  }

  /** For this node only. */
  record Failed(Throwable cause) implements Answer {}
}
