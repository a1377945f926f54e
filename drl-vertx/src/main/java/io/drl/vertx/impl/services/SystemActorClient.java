package io.drl.vertx.impl.services;

import io.drl.vertx.ActorRef;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.inspection.OwnerView;
import io.drl.vertx.impl.inspection.Query;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.services.SystemMessages.Answer;
import io.drl.vertx.impl.services.SystemMessages.Failed;
import io.drl.vertx.impl.services.SystemMessages.Found;
import io.drl.vertx.impl.services.SystemMessages.Look;
import io.drl.vertx.impl.services.SystemMessages.Lookup;
import io.drl.vertx.impl.services.SystemMessages.Refused;
import io.drl.vertx.impl.services.SystemMessages.Request;
import io.drl.vertx.impl.services.SystemMessages.Seen;
import io.vertx.core.Future;
import java.util.List;
import java.util.function.Function;

/** Asks the {@link SystemActor} of any node, on behalf of the calling code. Thread-safe. */
public final class SystemActorClient {
  /** A node that has not said by then whether it has a name is taken at the map's word. */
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

  /** Whether a node says in time that it has a name. Never fails. */
  Future<Boolean> has(long host, String name) {
    return Future.succeededFuture()
        .compose(start -> ask(host, replyTo -> new Lookup(name, replyTo), PATIENCE_MILLIS))
        .map(
            answer -> {
              ((Found) answer).actor().release();
              return true;
            })
        .otherwise(false);
  }

  Future<Answer> ask(long host, Function<ActorRef<Answer>, Request> request) {
    return ask(host, request, node.options.getAskTimeout());
  }

  private Future<Answer> ask(
      long host, Function<ActorRef<Answer>, Request> request, long timeoutMillis) {
    ActorRef<Request> systemActor = node.callers.outside().refTo(Addresses.systemActor(host));
    try {
      return systemActor.ask(request, timeoutMillis).compose(SystemActorClient::outcome);
    } finally {
      systemActor.release();
    }
  }

  private static Future<Answer> outcome(Answer answer) {
    if (answer instanceof Refused refused) {
      return Future.failedFuture(new IllegalStateException(refused.why()));
    } else if (answer instanceof Failed failed) {
      return Future.failedFuture(failed.cause());
    }
    return Future.succeededFuture(answer);
  }
}
