package io.drl.vertx.impl.directory;

import io.drl.vertx.NoReplyException;
import io.drl.vertx.impl.directory.Whereabouts.Elsewhere;
import io.drl.vertx.impl.directory.Whereabouts.Failed;
import io.drl.vertx.impl.directory.Whereabouts.Found;
import io.drl.vertx.impl.time.Scheduler;
import io.vertx.core.Future;
import io.vertx.core.Promise;

/**
 * Finds the one actor for a key, or claims the key and has it spawned. A key is claimed like a
 * name, from before its actor is spawned until that is undeployed. Owned by the system actor.
 *
 * @param <A> a reference to an actor
 */
public final class KeyClaims<A> {
  /** A key that moves is followed at once so many times, and then with pauses. */
  private static final int PROMPT_ATTEMPTS = 3;

  private static final long PAUSE_MILLIS = 50;

  private final Claimant claimant;
  private final KeyedActors<A> actors;
  private final Claims claims;
  private final boolean clustered;

  public KeyClaims(Directory directory, Claimant claimant, KeyedActors<A> actors) {
    this.claimant = claimant;
    this.actors = actors;
    claims = new Claims(directory, Tenure.UNTIL_LOST, claimant);
    clustered = !(directory instanceof SoleDirectory);
  }

  /**
   * For a caller on this node: follows the key to its actor, wherever that is or is to be.
   *
   * @param timeout for how many milliseconds to go on, or 0 for any time
   */
  public Future<Whereabouts<A>> getOrSpawn(Key key, long timeout) {
    Promise<Whereabouts<A>> answer = Promise.promise();
    attempt(key, 0, claimant.scheduler().nowMillis(), timeout, answer);
    return answer.future();
  }

  private void attempt(
      Key key, int number, long began, long timeout, Promise<Whereabouts<A>> answer) {
    obtain(key)
        .compose(
            here ->
                here instanceof Elsewhere<A> there
                    ? follow(key, there.node())
                    : Future.succeededFuture(here))
        .onComplete(
            (result, failure) -> {
              Scheduler scheduler = claimant.scheduler();
              if (!(result instanceof Elsewhere)) {
                answer.complete(failure == null ? result : new Failed<>(failure));
              } else if (claimant.isClosing()
                  || (timeout > 0 && scheduler.nowMillis() - began > timeout)) {
                answer.complete(
                    new Failed<>(
                        new NoReplyException(
                            "No node has given an actor for "
                                + key
                                + ": those that could are closing, or do not answer.")));
              } else {
                Promise<Void> paused = Promise.promise();
                scheduler.after(number < PROMPT_ATTEMPTS ? 0 : PAUSE_MILLIS, paused::complete);
                claimant
                    .held(paused.future())
                    .onComplete(over -> attempt(key, number + 1, began, timeout, answer));
              }
            });
  }

  /** Asks the key's holder, or if it has none a node that has the type. */
  private Future<Whereabouts<A>> follow(Key key, long holder) {
    return (holder == 0 ? actors.nodeWith(key.type()) : Future.succeededFuture(holder))
        .compose(
            host ->
                host == claimant.node()
                    ? obtain(key, true)
                    : actors
                        .obtainFrom(host, key)
                        .recover(
                            failure ->
                                failure instanceof NoReplyException
                                    ? Future.succeededFuture(new Elsewhere<>(0))
                                    : Future.failedFuture(failure)));
  }

  /** Gives this node's actor for the key, or else says where to ask. */
  public Future<Whereabouts<A>> obtain(Key key) {
    return obtain(key, !actors.isShuttingDown());
  }

  private Future<Whereabouts<A>> obtain(Key key, boolean maySpawn) {
    return claims.inOrder(key.toName(), () -> obtainInOrder(key, maySpawn));
  }

  private Future<Whereabouts<A>> obtainInOrder(Key key, boolean maySpawn) {
    A live = actors.get(key);
    if (live != null) {
      return Future.succeededFuture(new Found<>(live));
    }
    return claimant
        .held(actors.whenGoneOrResumed(key))
        .compose(
            over -> {
              if (actors.has(key) && !claimant.isClosing()) {
                return obtainInOrder(key, maySpawn);
              }
              return maySpawn && actors.hasType(key.type()) && !claimant.isClosing()
                  ? claim(key)
                  : locate(key);
            });
  }

  private Future<Whereabouts<A>> claim(Key key) {
    return !clustered
        ? spawn(key)
        : claims
            .claimOrFind(key.toName())
            .compose(
                holder ->
                    holder == claimant.node()
                        ? spawn(key)
                        : Future.succeededFuture(new Elsewhere<>(holder)));
  }

  private Future<Whereabouts<A>> locate(Key key) {
    String name = key.toName();
    return claimant
        .held(claims.unclaim(name).compose(removed -> claims.locate(name)))
        .map(holder -> new Elsewhere<>(holder == claimant.node() ? 0 : holder));
  }

  private Future<Whereabouts<A>> spawn(Key key) {
    assert !actors.has(key) : "This node has an actor for " + key;
    try {
      actors.spawn(key);
    } catch (RuntimeException e) {
      Whereabouts<A> why = claimant.isClosing() ? new Elsewhere<>(0) : new Failed<>(e);
      return claimant.held(claims.unclaim(key.toName())).otherwiseEmpty().map(why);
    }
    A live = actors.get(key);
    return Future.succeededFuture(
        live != null
            ? new Found<>(live)
            : new Failed<>(
                new NoReplyException(
                    "The actor for " + key + " stopped as soon as it was spawned.")));
  }

  /** Whether {@link #gone} has anything to do. For any thread. */
  public boolean isClustered() {
    return clustered;
  }

  /** The key's actor is undeployed. */
  public void gone(Key key) {
    claims.inOrder(key.toName(), () -> unclaimIfGone(key));
  }

  private Future<Void> unclaimIfGone(Key key) {
    return actors.has(key) ? Future.succeededFuture() : claimant.held(claims.unclaim(key.toName()));
  }

  /** Says whether this node has the key. It waits for no change, which may wait for the asker. */
  public Future<Boolean> has(Key key) {
    String name = key.toName();
    return actors.has(key) || claims.isChanging(name)
        ? Future.succeededFuture(actors.has(key))
        : claims.inOrder(name, () -> unclaimIfGone(key)).map(false);
  }

  /** The map and this node differ about a key. */
  public void repair(Key key) {
    String name = key.toName();
    claims.inOrder(
        name,
        () ->
            claims.repair(
                name,
                actors.has(key),
                () -> {
                  actors.giveWay(key);
                  return Future.succeededFuture();
                }));
  }
}
