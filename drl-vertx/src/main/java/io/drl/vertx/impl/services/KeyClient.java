package io.drl.vertx.impl.services;

import io.drl.vertx.ActorRef;
import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.ActorRefImpl;
import io.drl.vertx.impl.actor.Hold;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.actor.RefobOwner;
import io.drl.vertx.impl.config.Names;
import io.drl.vertx.impl.directory.Key;
import io.drl.vertx.impl.directory.KnownHolders;
import io.drl.vertx.impl.keys.KeyTable;
import io.drl.vertx.impl.services.SystemMessages.Answer;
import io.drl.vertx.impl.services.SystemMessages.Find;
import io.drl.vertx.impl.services.SystemMessages.Found;
import io.drl.vertx.impl.services.SystemMessages.GetOrSpawn;
import io.vertx.core.Future;
import java.util.concurrent.TimeoutException;

/**
 * The caller's side of {@code getOrSpawn}. A live actor of this node is handed out at once, one
 * that was lately found on another node is asked for there, and all else is an ask to this node's
 * {@link SystemActor}. Thread-safe.
 */
public final class KeyClient {
  /** Keeps a claim well within the limit of a message. */
  private static final int LONGEST_KEY_BYTES = 1_000_000;

  private final Node node;
  private final KeyTable table;
  private final ActorFactories factories;
  private final SystemActorClient client;
  private final KnownHolders<Key> known;

  public KeyClient(Node node, KeyTable table, ActorFactories factories) {
    this.factories = factories;
    this.node = node;
    this.table = table;
    client = new SystemActorClient(node);
    known = new KnownHolders<>(() -> node.loops.get(0).executor);
  }

  public <M> Future<ActorRef<M>> getOrSpawn(String type, String key) {
    Key wanted =
        new Key(
            ActorFactories.checked(type),
            Names.checked("A key of getOrSpawn()", key, LONGEST_KEY_BYTES));
    if (!node.state.spawnsLateKeys() || !StoppingCaller.isInStop(node)) {
      node.state.requireOpen("getOrSpawn()");
    }
    return StoppingCaller.obtain(node, "getOrSpawn()", caller -> getOrSpawn(caller, wanted));
  }

  @SuppressWarnings("unchecked") // the caller names the message type
  private <M> Future<ActorRef<M>> getOrSpawn(RefobOwner caller, Key wanted) {
    String type = wanted.type();
    ActorRef<M> live = table.get(caller, wanted);
    if (live == null) {
      return (node.sharding.isKeyedType(type) && !factories.has(type)
              ? Future.<Answer>failedFuture(isKeyedType(type))
              : find(wanted))
          .map(answer -> (ActorRef<M>) remember(wanted, ((Found) answer).actor()));
    }
    Future<ActorRef<M>> found = Future.succeededFuture(live);
    return caller instanceof ActorCell
        ? node.callers.forCaller(caller, found, Hold.Reason.KEY)
        : found;
  }

  private Future<Answer> find(Key key) {
    long holder = known.get(key);
    if (holder == 0) {
      return askOwnNode(key);
    }
    return client
        .ask(holder, replyTo -> new Find(key.type(), key.key(), replyTo))
        .transform(
            answer -> {
              if (answer.result() instanceof Found) {
                return Future.succeededFuture(answer.result());
              }
              known.put(key, 0);
              return answer.cause() instanceof TimeoutException
                  ? Future.failedFuture(answer.cause())
                  : askOwnNode(key);
            });
  }

  private Future<Answer> askOwnNode(Key key) {
    return client.ask(node.id, replyTo -> new GetOrSpawn(key.type(), key.key(), replyTo));
  }

  private ActorRef<?> remember(Key key, ActorRef<?> actor) {
    long holder = ((ActorRefImpl<?>) actor).target.node();
    if (holder != node.id && client.confirmsClaims(holder)) {
      known.put(key, holder);
    }
    return actor;
  }

  static IllegalStateException isKeyedType(String type) {
    return new IllegalStateException(
        "'%s' was given to registerKeyedType(), so reach its actors with keyRef(), and not with getOrSpawn()."
            .formatted(type));
  }
}
