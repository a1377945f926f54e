package io.drl.vertx.impl.directory;

import io.drl.vertx.NoReplyException;
import io.drl.vertx.impl.cluster.Membership;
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
  private final long timeout;
  private boolean putOut;

  /** A request goes on for {@code timeout} milliseconds, or if that is 0 for any time. */
  public KeyClaims(Directory directory, Claimant claimant, KeyedActors<A> actors, long timeout) {
    this.timeout = timeout;
    this.claimant = claimant;
    this.actors = actors;
    claims = new Claims(directory, Tenure.UNTIL_LOST, claimant);
    clustered = !(directory instanceof SoleDirectory);
  }

  /** For a caller on this node: follows the key to its actor, wherever that is or is to be. */
  public Future<Whereabouts<A>> getOrSpawn(Key key) {
    Promise<Whereabouts<A>> answer = Promise.promise();
    attempt(key, 0, claimant.scheduler().deadlineIn(timeout), answer);
    return answer.future();
  }

  private void attempt(Key key, int number, long deadline, Promise<Whereabouts<A>> answer) {
    obtain(key, !actors.isShuttingDown(), deadline)
        .compose(
            here ->
                here instanceof Elsewhere<A> there
                    ? follow(key, there.node(), deadline)
                    : Future.succeededFuture(here))
        .onComplete(
            (result, failure) -> {
              Scheduler scheduler = claimant.scheduler();
              if (!(result instanceof Elsewhere)) {
                answer.complete(failure == null ? result : new Failed<>(failure));
              } else if (isClosed() || scheduler.nowMillis() > deadline) {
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
                    .onComplete(over -> attempt(key, number + 1, deadline, answer));
              }
            });
  }

  /** Asks the key's holder, or if it has none a node that has the type. */
  private Future<Whereabouts<A>> follow(Key key, long holder, long deadline) {
    return (holder == 0 ? actors.nodeWith(key.type()) : Future.succeededFuture(holder))
        .compose(
            host ->
                host == claimant.node()
                    ? obtain(key, true, deadline)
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
    return obtain(key, !actors.isShuttingDown(), claimant.scheduler().deadlineIn(timeout));
  }

  private Future<Whereabouts<A>> obtain(Key key, boolean maySpawn, long deadline) {
    return claims.inOrder(key.toName(), () -> obtainInOrder(key, maySpawn, deadline));
  }

  private Future<Whereabouts<A>> obtainInOrder(Key key, boolean maySpawn, long deadline) {
    if (putOut) {
      return Future.succeededFuture(refusedAsPutOut());
    }
    A live = actors.get(key);
    if (live != null) {
      return Future.succeededFuture(new Found<>(live));
    }
    return claimant
        .held(actors.whenGoneOrResumed(key))
        .compose(
            over -> {
              if (actors.has(key) && !isClosed()) {
                return obtainInOrder(key, maySpawn, deadline);
              }
              return maySpawn && actors.hasType(key.type()) && !isClosed()
                  ? claim(key, deadline)
                  : locate(key);
            });
  }

  private Future<Whereabouts<A>> claim(Key key, long deadline) {
    Promise<Whereabouts<A>> spawned = Promise.promise();
    return claims
        .claimOrFind(key.toName(), deadline, () -> spawned.complete(spawn(key)))
        .compose(
            holder ->
                holder == claimant.node()
                    ? unclaimIfGone(key).otherwiseEmpty().compose(tidy -> spawned.future())
                    : Future.succeededFuture(new Elsewhere<>(holder)));
  }

  /** Another node may have asked because of a stale entry of this one's. */
  private Future<Whereabouts<A>> locate(Key key) {
    return claimant
        .held(claims.locate(key.toName()))
        .compose(
            holder ->
                holder == 0 || holder == claimant.node()
                    ? unclaimIfGone(key).map(new Elsewhere<>(0))
                    : Future.succeededFuture(new Elsewhere<>(holder)));
  }

  private Whereabouts<A> spawn(Key key) {
    assert !actors.has(key) : "This node has an actor for " + key;
    if (putOut) {
      return refusedAsPutOut();
    }
    try {
      actors.spawn(key);
    } catch (RuntimeException e) {
      return isClosed() ? new Elsewhere<>(0) : new Failed<>(e);
    }
    A live = actors.get(key);
    return live != null
        ? new Found<>(live)
        : new Failed<>(
            new NoReplyException("The actor for " + key + " stopped as soon as it was spawned."));
  }

  private boolean isClosed() {
    return claimant.isClosing() && !actors.spawnsLate();
  }

  private Whereabouts<A> refusedAsPutOut() {
    return new Failed<>(NoReplyException.undelivered(Membership.PUT_OUT, null));
  }

  /** The cluster has put this node out, and gives its keys to others. */
  public void putOut() {
    putOut = true;
    actors.giveWayAll();
  }

  /** Says whether this node objects to another's claim. */
  public Future<Boolean> answerClaim(Key key, long claimer) {
    return claims.answer(key.toName(), claimer, () -> actors.has(key));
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

  /**
   * Says whether this node has the key, and if not removes its entry. It waits for no change, which
   * may wait for the asker.
   */
  public Future<Boolean> confirmsEntry(Key key) {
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
