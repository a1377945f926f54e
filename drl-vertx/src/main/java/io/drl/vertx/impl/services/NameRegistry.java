package io.drl.vertx.impl.services;

import io.drl.vertx.ActorRef;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.actor.ActorLoop;
import io.drl.vertx.impl.actor.ActorRefImpl;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.directory.Claims;
import io.drl.vertx.impl.monitoring.Log;
import io.drl.vertx.impl.services.SystemMessages.Answer;
import io.drl.vertx.impl.services.SystemMessages.Done;
import io.drl.vertx.impl.services.SystemMessages.Found;
import io.drl.vertx.impl.services.SystemMessages.Refused;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.lang.System.Logger.Level;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The registered names of one node's actors. Owned by that node's {@link SystemActor}. */
final class NameRegistry {
  private final Node node;

  private final SystemActor systemActor;
  private final Claims claims;
  private final NamesElsewhere elsewhere;
  private final Map<String, ActorRef<?>> actors = new HashMap<>();

  /** The names of each actor that is watched, by address. */
  private final Map<String, Set<String>> namesOf = new HashMap<>();

  /** The call of {@code register()} that has given each name. */
  private final Map<String, Call> givenBy = new HashMap<>();

  /** The calls that are under way, and have not been withdrawn. */
  private final Set<Call> wanted = new HashSet<>();

  private record Call(long node, long ask) {}

  NameRegistry(Node node, Claims claims, NamesElsewhere elsewhere, SystemActor systemActor) {
    this.elsewhere = elsewhere;
    this.node = node;
    this.claims = claims;
    this.systemActor = systemActor;
  }

  Future<Answer> register(String name, ActorRef<?> actor, long caller, long ask) {
    Call call = new Call(caller, ask);
    long deadline = systemActor.scheduler().deadlineIn(node.options.getAskTimeout());
    wanted.add(call);
    return inOrder(name, () -> add(name, actor, call, deadline))
        .andThen(ended -> wanted.remove(call));
  }

  /** Undoes a call whose caller has been told that it failed. */
  Future<Answer> withdraw(String name, long caller, long ask) {
    Call call = new Call(caller, ask);
    wanted.remove(call);
    return inOrder(
        name,
        () -> call.equals(givenBy.get(name)) ? remove(name) : Future.succeededFuture(new Done()));
  }

  /** Answers a node that claims the name, or if that is 0 one that only looks for it. */
  Future<Boolean> has(String name, long claimer) {
    if (claimer != 0) {
      elsewhere.claimed(
          claimer, name); // now, since its later word that the name is free must come second
    }
    ActorRef<?> holder = actors.get(name);
    return hasStopped(holder)
        .compose(
            stopped -> {
              BooleanSupplier has =
                  () -> actors.containsKey(name) && !(stopped && actors.get(name) == holder);
              return claimer == 0
                  ? Future.succeededFuture(has.getAsBoolean())
                  : claims
                      .answer(name, claimer, has)
                      .compose(
                          objects ->
                              objects
                                  ? Future.succeededFuture(true)
                                  : elsewhere.isOfSilentMember(name));
            });
  }

  Future<Answer> unregister(String name) {
    return inOrder(name, () -> remove(name));
  }

  /** Another node asks because of an entry in the map, which is stale if the name is unknown. */
  Future<Answer> lookup(String name, boolean fromOtherNode) {
    if (fromOtherNode && claims.isUnderWay(name)) {
      return Future.succeededFuture(find(name));
    }
    return inOrder(
        name,
        () ->
            fromOtherNode && !actors.containsKey(name)
                ? remove(name)
                : Future.succeededFuture(find(name)));
  }

  /** The map and this node differ about a name. */
  void repair(String name) {
    inOrder(
        name,
        () -> claims.repair(name, actors.containsKey(name), () -> giveWay(name)).map(new Done()));
  }

  private Future<Answer> giveWay(String name) {
    Log.LOG.log(
        Level.WARNING,
        "The name '%s' was given to another actor while this node was cut off, and is no longer that of %s."
            .formatted(name, actors.get(name)));
    return remove(name);
  }

  /** Gives every name back to the cluster. */
  Future<?> close() {
    return Future.join(actors.keySet().stream().map(claims::unclaim).toList()).otherwiseEmpty();
  }

  Set<Address> namedActors() {
    return actors.values().stream()
        .map(actor -> ((ActorRefImpl<?>) actor).target)
        .collect(Collectors.toSet());
  }

  @Nullable Address holderOf(String name) {
    return actors.get(name) instanceof ActorRefImpl<?> holder ? holder.target : null;
  }

  /** The names of a local actor. */
  Set<String> namesOf(Address actor) {
    return Set.copyOf(namesOf.getOrDefault(actor.toString(), Set.of()));
  }

  private Future<Answer> inOrder(String name, Supplier<Future<Answer>> change) {
    return claims.inOrder(name, () -> freeIfStopped(name).transform(ignored -> change.get()));
  }

  private Future<Answer> freeIfStopped(String name) {
    return hasStopped(actors.get(name))
        .compose(free -> free ? remove(name) : Future.succeededFuture(new Done()));
  }

  /** Asks the holder's loop, since whoever saw it stop may be here before this actor's watch. */
  private Future<Boolean> hasStopped(@Nullable ActorRef<?> actor) {
    if (!(actor instanceof ActorRefImpl<?> holder)) {
      return Future.succeededFuture(false);
    }
    ActorLoop home = node.loops.of(holder.target);
    Promise<Boolean> gone = Promise.promise();
    home.run(() -> gone.complete(home.find(holder.target) == null));
    return systemActor.held(gone.future());
  }

  private Answer find(String name) {
    ActorRef<?> actor = actors.get(name);
    return actor == null ? unknown(name) : new Found(actor);
  }

  private Future<Answer> add(String name, ActorRef<?> actor, Call call, long deadline) {
    Runnable take =
        () -> {
          if (wanted.contains(call)) {
            actors.put(name, actor);
            givenBy.put(name, call);
            namesOf.computeIfAbsent(actor.address(), address -> watch(actor)).add(name);
          }
        };
    return systemActor
        .held(
            actors.containsKey(name)
                ? Future.succeededFuture(false)
                : claims.claim(name, deadline, () -> elsewhere.isOfSilentMember(name), take))
        .<Answer>compose(
            free -> {
              if (!free) {
                return Future.succeededFuture(
                    new Refused(
                        "The name '%s' is taken. Unregister it first, or choose another."
                            .formatted(name)));
              }
              return actors.containsKey(name) ? Future.succeededFuture(new Done()) : remove(name);
            })
        .eventually(
            () ->
                actors.containsKey(name) ? Future.succeededFuture() : elsewhere.announceFreed(name))
        .onComplete(
            ignored -> {
              if (actors.get(name) != actor) {
                actor.release();
              }
            });
  }

  private Set<String> watch(ActorRef<?> actor) {
    String address = actor.address();
    actor.stopped().onSuccess(cause -> forget(address));
    return new HashSet<>();
  }

  private void forget(String address) {
    Set<String> names = namesOf.remove(address);
    if (names != null && systemActor.isOpen()) {
      // An empty change is enough, since each change first frees a name whose actor has stopped.
      names.forEach(name -> inOrder(name, () -> Future.succeededFuture(new Done())));
    }
  }

  private Future<Answer> remove(String name) {
    ActorRef<?> actor = actors.remove(name);
    givenBy.remove(name);
    if (actor == null) {
      return claims.unclaim(name).otherwiseEmpty().map(unknown(name));
    }
    Set<String> names = namesOf.get(actor.address());
    if (names != null) {
      names.remove(name);
    }
    actor.release();
    return Future.join(elsewhere.announceFreed(name), claims.unclaim(name)).map(new Done());
  }

  private static Answer unknown(String name) {
    return new Refused("No actor is registered under the name '%s'.".formatted(name));
  }
}
