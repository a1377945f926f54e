package io.drl.vertx.impl.services;

import io.drl.vertx.ActorRef;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.directory.Directory;
import io.drl.vertx.impl.directory.Key;
import io.drl.vertx.impl.directory.KeyClaims;
import io.drl.vertx.impl.directory.KeyedActors;
import io.drl.vertx.impl.directory.Whereabouts;
import io.drl.vertx.impl.keys.KeyTable;
import io.drl.vertx.impl.monitoring.Log;
import io.drl.vertx.impl.services.SystemMessages.Answer;
import io.drl.vertx.impl.services.SystemMessages.Done;
import io.drl.vertx.impl.services.SystemMessages.Elsewhere;
import io.drl.vertx.impl.services.SystemMessages.Failed;
import io.drl.vertx.impl.services.SystemMessages.Find;
import io.drl.vertx.impl.services.SystemMessages.Found;
import io.drl.vertx.impl.services.SystemMessages.GetOrSpawn;
import io.drl.vertx.impl.services.SystemMessages.Obtain;
import io.drl.vertx.impl.services.SystemMessages.Refused;
import io.vertx.core.Future;
import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/**
 * Connects {@link KeyClaims} to this node's keyed actors and to the other system actors. Owned by
 * the {@link SystemActor}.
 */
final class KeyRegistry implements KeyedActors<ActorRef<?>> {
  private final Node node;
  private final SystemActor systemActor;
  private final ActorFactories factories;
  private final RemoteSpawner spawner;
  private final KeyTable table;

  private final SystemActorClient client;
  private final KeyClaims<ActorRef<?>> claims;

  KeyRegistry(
      Node node,
      Directory directory,
      SystemActor systemActor,
      ActorFactories factories,
      RemoteSpawner spawner,
      KeyTable table) {
    this.node = node;
    this.systemActor = systemActor;
    this.factories = factories;
    this.spawner = spawner;
    this.table = table;

    client = new SystemActorClient(node);
    claims = new KeyClaims<>(directory, systemActor, this, node.options.getAskTimeout());
  }

  Future<Answer> answer(GetOrSpawn request) {
    return claims.getOrSpawn(new Key(request.type(), request.key())).map(KeyRegistry::toAnswer);
  }

  Future<Answer> answer(Obtain request) {
    return claims.obtain(new Key(request.type(), request.key())).map(KeyRegistry::toAnswer);
  }

  Future<Answer> lookup(Key key) {
    return claims
        .confirmsEntry(key)
        .map(has -> has ? new Done() : new Refused("This node does not have " + key + "."));
  }

  void answer(Find request) {
    ActorRef<?> live = get(new Key(request.type(), request.key()));
    request.replyTo().tell(live == null ? new Elsewhere(0) : new Found(live));
    if (live != null) {
      live.release();
    }
  }

  /** Answers a node that claims the key, or if that is 0 one that only looks for it. */
  Future<Boolean> has(Key key, long claimer) {
    return claimer == 0 ? Future.succeededFuture(has(key)) : claims.answerClaim(key, claimer);
  }

  void putOut() {
    claims.putOut();
  }

  void repair(Key key) {
    claims.repair(key);
  }

  private static Answer toAnswer(Whereabouts<ActorRef<?>> whereabouts) {
    if (whereabouts instanceof Whereabouts.Found<ActorRef<?>> found) {
      return new Found(found.actor());
    } else if (whereabouts instanceof Whereabouts.Elsewhere<ActorRef<?>> there) {
      return new Elsewhere(there.node());
    }
    return new Failed(((Whereabouts.Failed<ActorRef<?>>) whereabouts).cause());
  }

  @Override
  public Future<Whereabouts<ActorRef<?>>> obtainFrom(long host, Key key) {
    return client
        .ask(host, replyTo -> new Obtain(key.type(), key.key(), replyTo))
        .map(
            answer ->
                answer instanceof Elsewhere there
                    ? new Whereabouts.Elsewhere<>(there.node())
                    : new Whereabouts.Found<>(((Found) answer).actor()));
  }

  @Override
  public Future<Long> nodeWith(String type) {
    return spawner
        .nodeForKeys(type)
        .recover(
            none ->
                Future.failedFuture(
                    node.sharding.isKeyedType(type) ? KeyClient.isKeyedType(type) : none));
  }

  @Override
  public @Nullable ActorRef<?> get(Key key) {
    return systemActor.isOpen() ? table.get(node.callers.caller("getOrSpawn()"), key) : null;
  }

  @Override
  public boolean has(Key key) {
    return table.has(key);
  }

  @Override
  public Future<Void> whenGoneOrResumed(Key key) {
    return table.whenGoneOrResumed(key);
  }

  @Override
  public boolean hasType(String type) {
    return factories.has(type);
  }

  @Override
  public boolean isShuttingDown() {
    return node.state.isShuttingDown();
  }

  @Override
  public boolean spawnsLate() {
    return node.state.spawnsLateKeys();
  }

  @Override
  public void spawn(Key key) {
    try {
      ActorFactories.Factory factory = factories.get(key.type(), node.name());
      table.spawn(key, factory.options(), factory.make(), this::gone);
    } catch (Throwable e) {
      throw new IllegalStateException(
          "Node '%s' could not spawn the actor for %s: %s%s"
              .formatted(
                  node.name(),
                  key,
                  e,
                  e instanceof ClassCastException
                      ? " Its factory must take the key as a String."
                      : ""),
          e);
    }
  }

  /** On the actor's loop. */
  private void gone(Key key) {
    if (claims.isClustered()) {
      systemActor.later(() -> claims.gone(key));
    }
  }

  @Override
  public void giveWay(Key key) {
    Log.LOG.log(
        Level.WARNING,
        "Another node spawned an actor for "
            + key
            + " while this one was cut off, so this node's is stopped.");
    table.stop(key);
  }

  @Override
  public void giveWayAll() {
    table.stopAll();
  }
}
