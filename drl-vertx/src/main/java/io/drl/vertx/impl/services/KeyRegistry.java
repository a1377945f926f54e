package io.drl.vertx.impl.services;

import io.drl.vertx.ActorRef;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.keys.Key;
import io.drl.vertx.impl.keys.KeyExpiry;
import io.drl.vertx.impl.keys.KeyTable;
import io.drl.vertx.impl.monitoring.Log;
import io.drl.vertx.impl.remote.ClusterAccess;
import io.drl.vertx.impl.services.SystemMessages.Answer;
import io.drl.vertx.impl.services.SystemMessages.Done;
import io.drl.vertx.impl.services.SystemMessages.Elsewhere;
import io.drl.vertx.impl.services.SystemMessages.Failed;
import io.drl.vertx.impl.services.SystemMessages.Found;
import io.drl.vertx.impl.services.SystemMessages.Obtain;
import io.drl.vertx.impl.services.SystemMessages.Refused;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/**
 * The {@link SystemActor}'s part in {@code getOrSpawn}. A key is claimed in the cluster's map like
 * a name, from before its actor is spawned until that is undeployed. Owned by the system actor.
 */
final class KeyRegistry {
  /** A key that moves is followed at once so many times, and then with pauses. */
  private static final int PROMPT_ATTEMPTS = 3;

  private static final long PAUSE_MILLIS = 50;

  private final Node node;
  private final ClusterAccess cluster;
  private final SystemActor systemActor;
  private final ActorFactories factories;
  private final RemoteSpawner spawner;
  private final KeyTable table;
  private final KeyExpiry expiry;
  private final SystemActorClient client;
  private final NameClaims claims;
  private final ChangeQueue<Key> changes;

  KeyRegistry(
      Node node,
      ClusterAccess cluster,
      SystemActor systemActor,
      ActorFactories factories,
      RemoteSpawner spawner,
      KeyTable table,
      KeyExpiry expiry) {
    this.node = node;
    this.cluster = cluster;
    this.systemActor = systemActor;
    this.factories = factories;
    this.spawner = spawner;
    this.table = table;
    this.expiry = expiry;
    client = new SystemActorClient(node);
    claims = new NameClaims(node, cluster, systemActor);
    changes = new ChangeQueue<>(systemActor);
  }

  /** For a caller on this node: follows the key to its actor, wherever that is or is to be. */
  Future<Answer> getOrSpawn(Key key) {
    Promise<Answer> answer = Promise.promise();
    attempt(key, 0, System.nanoTime(), answer);
    return answer.future();
  }

  private void attempt(Key key, int number, long began, Promise<Answer> answer) {
    obtain(key, !node.state.isShuttingDown())
        .compose(
            here ->
                here instanceof Elsewhere there
                    ? follow(key, there.node())
                    : Future.succeededFuture(here))
        .onComplete(
            (result, failure) -> {
              long timeout = node.options.getAskTimeout();
              if (!(result instanceof Elsewhere)) {
                answer.complete(failure == null ? result : new Failed(failure));
              } else if (node.state.isStopping()
                  || (timeout > 0 && (System.nanoTime() - began) / 1_000_000 > timeout)) {
                answer.complete(
                    new Failed(
                        new NoReplyException(
                            "No node has given an actor for "
                                + key
                                + ": those that could are closing, or do not answer.")));
              } else {
                Promise<Void> paused = Promise.promise();
                node.loops
                    .get(0)
                    .executor
                    .schedule(number < PROMPT_ATTEMPTS ? 0 : PAUSE_MILLIS, paused::complete);
                systemActor
                    .held(paused.future())
                    .onComplete(over -> attempt(key, number + 1, began, answer));
              }
            });
  }

  /** Asks the key's holder, or if it has none a node that has the type. */
  private Future<Answer> follow(Key key, long holder) {
    return (holder == 0 ? spawner.nodeForKeys(key.type()) : Future.succeededFuture(holder))
        .compose(
            host ->
                host == node.id
                    ? obtain(key, true)
                    : client
                        .ask(host, replyTo -> new Obtain(key.type(), key.key(), replyTo))
                        .recover(
                            failure ->
                                failure instanceof NoReplyException
                                    ? Future.succeededFuture(new Elsewhere(0))
                                    : Future.failedFuture(failure)));
  }

  /** Gives this node's actor for the key, or else says where to ask. */
  Future<Answer> obtain(Key key, boolean maySpawn) {
    return changes.inOrder(
        key,
        () -> {
          ActorRef<?> live = get(key);
          return live != null
              ? Future.succeededFuture(new Found(live))
              : systemActor
                  .held(table.whenGone(key))
                  .compose(
                      gone ->
                          maySpawn && factories.has(key.type()) && !node.state.isStopping()
                              ? claim(key)
                              : locate(key));
        });
  }

  private @Nullable ActorRef<?> get(Key key) {
    return systemActor.isOpen() ? table.get(node.callers.caller("getOrSpawn()"), key) : null;
  }

  private Future<Answer> claim(Key key) {
    if (!isClustered()) {
      return spawn(key);
    }
    String name = key.toName();
    return systemActor
        .held(cluster.claim(name))
        .compose(
            holder -> holder == node.id ? claims.confirm(name) : Future.succeededFuture(holder))
        .compose(
            holder ->
                holder == node.id ? spawn(key) : Future.succeededFuture(new Elsewhere(holder)));
  }

  private Future<Answer> locate(Key key) {
    String name = key.toName();
    return systemActor
        .held(
            cluster
                .unclaim(name)
                .compose(removed -> cluster.locate(name))
                .compose(
                    holder ->
                        holder == 0
                            ? client.askAround(cluster, name)
                            : Future.succeededFuture(holder)))
        .map(holder -> new Elsewhere(holder == node.id ? 0 : holder));
  }

  private Future<Answer> spawn(Key key) {
    try {
      ActorFactories.Factory factory = factories.get(key.type(), node.name());
      table.spawn(key, factory.options(), factory.make(), this::gone);
    } catch (Throwable e) {
      Answer why =
          node.state.isStopping()
              ? new Elsewhere(0)
              : new Failed(
                  new IllegalStateException(
                      "Node '%s' could not spawn the actor for %s, whose factory must take the key as a String: %s"
                          .formatted(node.name(), key, e),
                      e));
      return systemActor.held(cluster.unclaim(key.toName())).otherwiseEmpty().map(why);
    }
    expiry.schedule();
    ActorRef<?> live = get(key);
    return Future.succeededFuture(
        live != null
            ? new Found(live)
            : new Failed(
                new NoReplyException(
                    "The actor for " + key + " stopped as soon as it was spawned.")));
  }

  /** On the actor's loop. */
  private void gone(Key key) {
    if (isClustered()) {
      systemActor.later(() -> changes.inOrder(key, () -> unclaimIfGone(key)));
    }
  }

  private Future<Void> unclaimIfGone(Key key) {
    return table.has(key)
        ? Future.succeededFuture()
        : systemActor.held(cluster.unclaim(key.toName()));
  }

  /** Says whether this node has the key. It waits for no change, which may wait for the asker. */
  Future<Answer> has(Key key) {
    Answer no = new Refused("This node does not have " + key + ".");
    if (table.has(key) || changes.isChanging(key)) {
      return Future.succeededFuture(table.has(key) ? new Done() : no);
    }
    return changes.inOrder(key, () -> unclaimIfGone(key)).map(no);
  }

  /** Makes the map agree with this node about a key, or else gives way to the node in the map. */
  void repair(Key key) {
    changes.inOrder(
        key,
        () ->
            !table.has(key)
                ? unclaimIfGone(key)
                : claims
                    .enter(key.toName())
                    .onSuccess(holder -> giveWay(key, holder))
                    .<Void>mapEmpty());
  }

  private void giveWay(Key key, NameClaims.Holder holder) {
    if (holder == NameClaims.Holder.OTHER_NODE) {
      Log.LOG.log(
          Level.WARNING,
          "Another node spawned an actor for "
              + key
              + " while this one was cut off, so this node's is stopped.");
      table.stop(key);
    }
  }

  private boolean isClustered() {
    return node.host.vertx().isClustered();
  }
}
