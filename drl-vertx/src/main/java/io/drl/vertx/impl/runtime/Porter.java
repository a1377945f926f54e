package io.drl.vertx.impl.runtime;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.inspection.Portrait;
import io.drl.vertx.impl.inspection.Query;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The root on each node that holds the names of its actors, and spawns by type name. Other nodes
 * reach it at a known address, so using a name is an ordinary ask. Owned by the first loop.
 */
final class Porter extends ActorVerticle<Porter.Request> {

  sealed interface Request {
    ActorRef<Answer> replyTo();
  }

  record Register(String name, ActorRef<?> actor, ActorRef<Answer> replyTo) implements Request {}

  record Unregister(String name, ActorRef<Answer> replyTo) implements Request {}

  record Lookup(String name, ActorRef<Answer> replyTo) implements Request {}

  /** From this node only: spawn on the named node, or on any. */
  record Dispatch(
      @Nullable String node, String type, @Nullable Object argument, ActorRef<Answer> replyTo)
      implements Request {}

  /** Asks whether this node has a type, and if patient waits while the node starts up. */
  record Inquire(String type, boolean patient, ActorRef<Answer> replyTo) implements Request {}

  record Spawn(String type, @Nullable Object argument, ActorRef<Answer> replyTo)
      implements Request {}

  record Look(Query query, ActorRef<Answer> replyTo) implements Request {}

  sealed interface Answer {}

  record Seen(List<Portrait> portraits) implements Answer {}

  record Done() implements Answer {}

  record Found(ActorRef<?> actor) implements Answer {}

  record Refused(String why) implements Answer {}

  /** For this node only. */
  record Failed(Throwable cause) implements Answer {}

  private final Node node;
  private final RemoteSpawning spawning;
  private final Map<String, ActorRef<?>> actors = new HashMap<>();

  /** The names of each actor that is watched, by address. */
  private final Map<String, Set<String>> namesOf = new HashMap<>();

  /** The last change to each name that is still under way, which the next must wait for. */
  private final Map<String, Future<?>> changing = new HashMap<>();

  Porter(Node node) {
    this.node = node;
    this.spawning = new RemoteSpawning(node);
  }

  @Override
  protected void receive(Request request) {
    Future<Answer> answer;
    if (request instanceof Register register) {
      answer = inOrder(register.name(), () -> register(register.name(), register.actor()));
    } else if (request instanceof Unregister unregister) {
      answer = inOrder(unregister.name(), () -> unregister(unregister.name()));
    } else if (request instanceof Dispatch dispatch) {
      answer = spawning.dispatch(dispatch);
    } else if (request instanceof Inquire inquire) {
      answer = spawning.answer(inquire);
    } else if (request instanceof Spawn spawn) {
      answer = Future.succeededFuture(spawning.spawn(spawn));
    } else if (request instanceof Look look) {
      answer = Sitting.answer(node, look.query()).map(Seen::new);
    } else {
      String name = ((Lookup) request).name();
      answer = inOrder(name, () -> Future.succeededFuture(lookup(name)));
    }
    hold(answer)
        .otherwise(failure -> new Refused(failure.toString()))
        .onSuccess(
            result -> {
              if (stopCause() == null) {
                request.replyTo().tell(result);
                if (request instanceof Dispatch || request instanceof Spawn) {
                  RemoteSpawning.releaseWithin(List.of(request, result));
                }
              }
            });
  }

  @Override
  public Future<?> stop() {
    return Future.join(actors.keySet().stream().map(node.remote::unclaim).toList())
        .otherwiseEmpty();
  }

  /** The names of a local actor. */
  Set<String> namesOf(Address actor) {
    return Set.copyOf(namesOf.getOrDefault(actor.toString(), Set.of()));
  }

  private Future<Answer> inOrder(String name, Supplier<Future<Answer>> change) {
    Future<?> before = changing.getOrDefault(name, Future.succeededFuture());
    Future<Answer> result =
        hold(before).transform(ignored -> freeIfStopped(name)).transform(ignored -> change.get());
    changing.put(name, result);
    return result.onComplete(ignored -> changing.remove(name, result));
  }

  /** Asks the holder's loop, since whoever saw it stop may be here before this actor's watch. */
  private Future<Answer> freeIfStopped(String name) {
    if (!(actors.get(name) instanceof Handle<?> holder)) {
      return Future.succeededFuture(new Done());
    }
    Loop home = node.loopOf(holder.target);
    Promise<Boolean> gone = Promise.promise();
    home.run(() -> gone.complete(home.find(holder.target) == null));
    return hold(gone.future())
        .compose(free -> free ? unregister(name) : Future.succeededFuture(new Done()));
  }

  private Answer lookup(String name) {
    ActorRef<?> actor = actors.get(name);
    return actor == null ? unknown(name) : new Found(actor);
  }

  private Future<Answer> register(String name, ActorRef<?> actor) {
    return hold(actors.containsKey(name) ? Future.succeededFuture(false) : node.remote.claim(name))
        .<Answer>map(
            free -> {
              if (!free) {
                return new Refused(
                    "The name '%s' is taken. Unregister it first, or choose another."
                        .formatted(name));
              }
              actors.put(name, actor);
              namesOf.computeIfAbsent(actor.address(), address -> watch(actor)).add(name);
              return new Done();
            })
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
    if (names != null && stopCause() == null) {
      // An empty change is enough, since each change first frees a name whose actor has stopped.
      names.forEach(name -> inOrder(name, () -> Future.succeededFuture(new Done())));
    }
  }

  private Future<Answer> unregister(String name) {
    ActorRef<?> actor = actors.remove(name);
    if (actor == null) {
      return Future.succeededFuture(unknown(name));
    }
    Set<String> names = namesOf.get(actor.address());
    if (names != null) {
      names.remove(name);
    }
    actor.release();
    return node.remote.unclaim(name).map(new Done());
  }

  private static Answer unknown(String name) {
    return new Refused("No actor is registered under the name '%s'.".formatted(name));
  }
}
