package io.drl.vertx.impl.services;

import io.drl.vertx.ActorRef;
import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.Hold;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.actor.RefobOwner;
import io.drl.vertx.impl.directory.Key;
import io.drl.vertx.impl.keys.KeyTable;
import io.drl.vertx.impl.services.SystemMessages.Found;
import io.drl.vertx.impl.services.SystemMessages.GetOrSpawn;
import io.vertx.core.Future;
import java.util.Objects;

/**
 * The caller's side of {@code getOrSpawn}. A live actor of this node is handed out at once, and all
 * else is an ask to the {@link SystemActor}. Thread-safe.
 */
public final class KeyClient {
  private final Node node;
  private final KeyTable table;
  private final SystemActorClient client;

  public KeyClient(Node node, KeyTable table) {
    this.node = node;
    this.table = table;
    client = new SystemActorClient(node);
  }

  @SuppressWarnings("unchecked") // the caller names the message type
  public <M> Future<ActorRef<M>> getOrSpawn(String type, String key) {
    Key wanted = new Key(ActorFactories.checked(type), Objects.requireNonNull(key, "key"));
    node.state.requireOpen("getOrSpawn()");
    RefobOwner caller = node.callers.caller("getOrSpawn()");
    ActorRef<M> live = table.get(caller, wanted);
    if (live == null) {
      return client
          .ask(node.id, replyTo -> new GetOrSpawn(type, key, replyTo))
          .map(answer -> (ActorRef<M>) ((Found) answer).actor());
    }
    Future<ActorRef<M>> found = Future.succeededFuture(live);
    return caller instanceof ActorCell
        ? node.callers.forCaller(caller, found, Hold.Reason.KEY)
        : found;
  }
}
