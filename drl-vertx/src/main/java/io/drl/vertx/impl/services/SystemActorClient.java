package io.drl.vertx.impl.services;

import io.drl.vertx.ActorRef;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.inspection.OwnerView;
import io.drl.vertx.impl.inspection.Query;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.services.SystemMessages.Answer;
import io.drl.vertx.impl.services.SystemMessages.Done;
import io.drl.vertx.impl.services.SystemMessages.Failed;
import io.drl.vertx.impl.services.SystemMessages.Found;
import io.drl.vertx.impl.services.SystemMessages.Has;
import io.drl.vertx.impl.services.SystemMessages.Look;
import io.drl.vertx.impl.services.SystemMessages.Lookup;
import io.drl.vertx.impl.services.SystemMessages.PlainSnapshot;
import io.drl.vertx.impl.services.SystemMessages.Refused;
import io.drl.vertx.impl.services.SystemMessages.Request;
import io.drl.vertx.impl.services.SystemMessages.Seen;
import io.drl.vertx.impl.services.SystemMessages.TakeSnapshots;
import io.drl.vertx.impl.services.SystemMessages.Taken;
import io.drl.vertx.impl.services.SystemMessages.Threw;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Asks the {@link SystemActor} of any node, on behalf of the calling code. Thread-safe. */
public final class SystemActorClient {
  private static final int MOST_SNAPSHOTS = 1_024;

  private static final long PATIENCE_MILLIS = 2_000;

  private final Node node;

  public SystemActorClient(Node node) {
    this.node = node;
  }

  /** Puts a query to the node of its owner. */
  public Future<List<OwnerView>> inspect(Query query, long timeoutMillis) {
    return ask(query.owner().node(), replyTo -> new Look(query, replyTo), timeoutMillis)
        .map(answer -> ((Seen) answer).portraits());
  }

  /** The snapshots of those of another node's actors that are idle. One of 0.1.0 gives none. */
  public Future<List<Snapshot>> snapshots(long host, List<Address> actors) {
    Future<List<Snapshot>> all = Future.succeededFuture(new ArrayList<>());
    for (int i = 0;
        i < actors.size() && !node.remoting().isOnFormatOne(host);
        i += MOST_SNAPSHOTS) {
      List<Address> part =
          List.copyOf(actors.subList(i, Math.min(actors.size(), i + MOST_SNAPSHOTS)));
      all =
          all.compose(
              taken ->
                  ask(host, replyTo -> new TakeSnapshots(part, replyTo), PATIENCE_MILLIS)
                      .map(
                          answer -> {
                            ((Taken) answer)
                                .snapshots().stream()
                                    .map(PlainSnapshot::toSnapshot)
                                    .forEach(taken::add);
                            return taken;
                          }));
    }
    return all;
  }

  /** Whether a node has a name. Fails if it does not say in time. */
  Future<Boolean> has(long host, String name) {
    return confirmsClaims(host)
        ? send(host, replyTo -> new Has(name, false, replyTo), PATIENCE_MILLIS)
            .map(Done.class::isInstance)
        : confirmsEntry(host, name);
  }

  /** Whether a node objects to a claim. A released one only says whether it has the name. */
  Future<Boolean> objectsToClaim(long host, String name) {
    return confirmsClaims(host)
        ? send(host, replyTo -> new Has(name, true, replyTo), 0).map(Done.class::isInstance)
        : confirmsEntry(host, name);
  }

  /** Whether a node has a name, for which it otherwise removes its entry from the map. */
  Future<Boolean> confirmsEntry(long host, String name) {
    return send(host, replyTo -> new Lookup(name, replyTo), PATIENCE_MILLIS)
        .map(
            answer -> {
              if (answer instanceof Found found) {
                found.actor().release();
              }
              return !(answer instanceof Refused);
            });
  }

  /** Sends a request whose answer keeps nobody waiting. */
  void tell(long host, Function<ActorRef<Answer>, Request> request) {
    Contexts.onBehalfOf(node.loops.get(0).executor.context(), () -> ask(host, request));
  }

  boolean confirmsClaims(long host) {
    return host == node.id || node.remoting().formatOf(host) >= SystemMessages.CLAIMS_FORMAT;
  }

  Future<Answer> ask(long host, Function<ActorRef<Answer>, Request> request) {
    return ask(host, request, node.options.getAskTimeout());
  }

  /** Also turns the exception of a full link, or of a closed system, into a failure. */
  Future<Answer> askWithin(
      long host, Function<ActorRef<Answer>, Request> request, long timeoutMillis) {
    return Future.succeededFuture().compose(ignored -> ask(host, request, timeoutMillis));
  }

  private Future<Answer> ask(
      long host, Function<ActorRef<Answer>, Request> request, long timeoutMillis) {
    return send(host, request, timeoutMillis).compose(SystemActorClient::outcome);
  }

  private Future<Answer> send(
      long host, Function<ActorRef<Answer>, Request> request, long timeoutMillis) {
    ActorRef<Request> systemActor = node.callers.outside().refTo(Addresses.systemActor(host));
    try {
      return systemActor.ask(request, timeoutMillis);
    } finally {
      systemActor.release();
    }
  }

  private static Future<Answer> outcome(Answer answer) {
    if (answer instanceof Refused refused) {
      return Future.failedFuture(new IllegalStateException(refused.why()));
    } else if (answer instanceof Failed failed) {
      return Future.failedFuture(failed.cause());
    } else if (answer instanceof Threw threw) {
      return Future.failedFuture(new IllegalStateException(threw.why(), threw.cause()));
    }
    return Future.succeededFuture(answer);
  }
}
