package io.drl.vertx.sim;

import io.drl.vertx.NoReplyException;
import io.drl.vertx.impl.directory.Claimant;
import io.drl.vertx.impl.directory.Directory;
import io.drl.vertx.impl.directory.Key;
import io.drl.vertx.impl.directory.KeyClaims;
import io.drl.vertx.impl.directory.KeyedActors;
import io.drl.vertx.impl.directory.SoleDirectory;
import io.drl.vertx.impl.directory.Whereabouts;
import io.drl.vertx.impl.time.Scheduler;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.VertxException;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Function;

/** Runs the shipping {@link KeyClaims} in a hidden root, and carries its questions as asks. */
final class SystemActor implements Claimant, KeyedActors<Ref> {
  private static final long ASK_TIMEOUT = 5_000;
  private static final long PATIENCE = 2_000;

  final Actor actor;

  /** How many requests it has taken and not answered. */
  int unanswered;

  private final Node node;
  private final World world;
  private final LinkDirectory link;
  private final KeyClaims<Ref> claims;

  SystemActor(Node node) {
    this.node = node;
    world = node.world;
    actor = node.newActor(0, true, false);
    link = new LinkDirectory(node);
    Directory directory = world.clustered ? link : new SoleDirectory(node.incarnation);
    claims = new KeyClaims<>(directory, this, this, ASK_TIMEOUT);
    directory.whenPutOut(() -> later(claims::putOut));
    directory.whenDoubted(
        names ->
            later(() -> new TreeSet<>(names).forEach(name -> claims.repair(Key.ofName(name)))));
  }

  /** For an awake caller on this node. Gives the actor, unless the call fails or is given up. */
  Future<Actor> getOrSpawn(Actor caller, int number) {
    Key key = new Key("type", Integer.toString(number));
    world.trace(caller, "asks for key", number);
    Ref live = node.holder.handOut(key, caller);
    return live != null
        ? Future.succeededFuture(live.actor)
        : this.<Whereabouts<Ref>>ask(caller, this, 0, same -> claims.getOrSpawn(key))
            .map(
                answer ->
                    answer instanceof Whereabouts.Found<Ref> found ? found.actor().actor : null);
  }

  /** Asks a system actor. A reference in the answer becomes the asker's own. */
  private <T> Future<T> ask(
      Actor asker, SystemActor server, long timeout, Function<SystemActor, Future<T>> question) {
    Promise<T> answer = Promise.promise();
    Ref via = asker.reach(server.actor);
    long ask =
        asker.ask(
            via,
            List.of(),
            request -> server.serve(request.get(0), question.apply(server), answer),
            () -> answer.tryFail(new NoReplyException("No answer can come.")));
    asker.release(via);
    if (timeout > 0) {
      Runnable cancel =
          scheduler()
              .after(
                  timeout,
                  () -> {
                    asker.failAsk(ask);
                    answer.tryFail("The ask has timed out.");
                  });
      answer.future().onComplete(ended -> cancel.run());
    }
    return answer.future();
  }

  @SuppressWarnings("unchecked") // a Found goes in, and so one comes out
  private <T> void serve(Ref replyTo, Future<T> work, Promise<T> answer) {
    unanswered++;
    actor.hide(replyTo);
    held(work)
        .onComplete(
            (result, failure) -> {
              unanswered--;
              Throwable cause =
                  result instanceof Whereabouts.Failed<?> failed ? failed.cause() : failure;
              if (cause != null
                  && !(cause instanceof NoReplyException || cause instanceof VertxException)) {
                world.failure = new IllegalStateException(cause); // a future would swallow it
              }
              if (actor.stopped) {
                return;
              }
              List<Ref> found =
                  result instanceof Whereabouts.Found<?> one
                      ? List.of((Ref) one.actor())
                      : List.of();
              actor.tell(
                  actor.reveal(replyTo),
                  found,
                  copies -> {
                    if (cause != null) {
                      answer.tryFail("It was refused.");
                    } else if (!answer.tryComplete(
                        copies.isEmpty() ? result : (T) new Whereabouts.Found<>(copies.get(0)))) {
                      throw new Violation(Violation.Kind.DELIVERY, "an ask ended twice");
                    }
                  });
              found.forEach(actor::release);
            });
  }

  private void later(Runnable task) {
    actor.loop.post(
        () -> {
          if (!actor.stopped) {
            task.run();
          }
        });
  }

  @Override
  public long node() {
    return node.incarnation;
  }

  @Override
  public Scheduler scheduler() {
    return actor.loop.scheduler;
  }

  @Override
  public boolean isClosing() {
    return node.closing;
  }

  @Override
  public <T> Future<T> held(Future<T> work) {
    if (work.isComplete()) {
      return work;
    }
    Promise<T> moved = Promise.promise();
    work.onComplete(outcome -> actor.loop.post(() -> moved.handle(outcome)));
    return moved.future();
  }

  @Override
  public Future<Boolean> has(long peer, String name) {
    return askPeer(peer, PATIENCE, server -> Future.succeededFuture(server.has(Key.ofName(name))));
  }

  @Override
  public Future<Boolean> confirmsEntry(long peer, String name) {
    return askPeer(peer, PATIENCE, server -> server.claims.confirmsEntry(Key.ofName(name)));
  }

  @Override
  public Future<Boolean> objectsToClaim(long peer, String name) {
    return askPeer(
        peer, 0, server -> server.claims.answerClaim(Key.ofName(name), node.incarnation));
  }

  @Override
  public Future<Whereabouts<Ref>> obtainFrom(long peer, Key key) {
    return askPeer(peer, ASK_TIMEOUT, server -> server.claims.obtain(key));
  }

  private <T> Future<T> askPeer(
      long peer, long timeout, Function<SystemActor, Future<T>> question) {
    return actor.stopped
        ? Future.failedFuture("The system has closed.")
        : ask(actor, world.node(peer).system, timeout, question);
  }

  @Override
  public Future<Long> nodeWith(String type) {
    return world.clustered
        ? held(
            link.call(
                () ->
                    node.members
                        .whenReady()
                        .map(ready -> world.random.pick(node.members.usable()))))
        : Future.succeededFuture(node.incarnation);
  }

  @Override
  public Ref get(Key key) {
    return actor.stopped ? null : node.holder.handOut(key, actor);
  }

  @Override
  public boolean has(Key key) {
    return node.holder.find(key) != null;
  }

  @Override
  public Future<Void> whenGoneOrResumed(Key key) {
    KeyEntry entry = node.holder.find(key);
    if (entry == null || entry.isAvailable()) {
      return Future.succeededFuture();
    }
    world.totals.keyWaits++;
    world.totals.requestsHeldBack += entry.held.isReleased() || entry.actor.isStopping() ? 0 : 1;
    return entry.whenGoneOrResumed();
  }

  @Override
  public boolean hasType(String type) {
    return node.hostsKeys;
  }

  @Override
  public void spawn(Key key) {
    if (node.closing) {
      throw new IllegalStateException("The system has begun to close.");
    }
    node.holder.spawn(key, () -> later(() -> claims.gone(key)));
  }

  @Override
  public void giveWay(Key key) {
    KeyEntry entry = node.holder.find(key);
    if (entry != null) {
      world.totals.keysGivenUp++;
      entry.actor.loop.post(entry.actor::stop);
    }
  }

  @Override
  public void giveWayAll() {
    List.copyOf(node.holder.keys).forEach(entry -> giveWay(entry.key));
  }

  @Override
  public boolean isShuttingDown() {
    return node.closing;
  }
}
