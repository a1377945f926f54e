package io.drl.vertx;

import io.drl.vertx.impl.system.OpenSystems;
import io.vertx.codegen.annotations.Fluent;
import io.vertx.codegen.annotations.GenIgnore;
import io.vertx.codegen.annotations.VertxGen;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.MessageCodec;
import io.vertx.core.json.JsonObject;
import io.vertx.core.streams.ReadStream;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The collector of one Vert.x instance, and the way in for code outside any actor. Thread-safe.
 *
 * <p>Called inside an actor, {@code spawn} and {@code lookup} give references that belong to that
 * actor. Anywhere else they give outside references. Futures complete on the calling context,
 * duplicate included, and each event of a stream gets a fresh duplicate.
 */
@VertxGen
public interface ActorSystem {

  /**
   * Opens the system of a Vert.x instance.
   *
   * @param vertx the instance, which closes the system when it closes
   * @param options the settings, which are copied
   * @return the new system, or the one that {@link #of} has just reopened with these options on a
   *     clustered instance
   * @throws IllegalStateException if one is open already, or Vert.x is older than 5.2
   */
  static ActorSystem create(Vertx vertx, DrlOptions options) {
    return OpenSystems.create(vertx, options);
  }

  /**
   * Finds the system of a Vert.x instance.
   *
   * @param vertx the instance
   * @return the open system, or a new one: with the default options, or on a clustered instance
   *     with those of its previous system
   * @throws IllegalStateException if Vert.x is older than 5.2
   */
  static ActorSystem of(Vertx vertx) {
    return OpenSystems.of(vertx);
  }

  /**
   * Deploys an actor, which is undeployed once it can never get another message.
   *
   * @param factory makes the verticle, on the calling thread; it must capture no actor's references
   * @param <M> the type of message that the actor takes
   * @return a reference that can be used at once
   */
  @GenIgnore(GenIgnore.PERMITTED_TYPE)
  <M> ActorRef<M> spawn(Supplier<ActorVerticle<M>> factory);

  /**
   * Deploys an actor that starts with an argument, in which it gets its own copy of each reference.
   *
   * @param factory makes the verticle, on the calling thread
   * @param argument treated like a message
   * @param <M> the type of message that the actor takes
   * @param <A> the type of the argument
   * @return a reference that can be used at once
   */
  @GenIgnore(GenIgnore.PERMITTED_TYPE)
  <M, A> ActorRef<M> spawn(Function<A, ActorVerticle<M>> factory, A argument);

  /**
   * Like {@link #spawn(Supplier)}, with options.
   *
   * @param options placement, threading model and config
   * @param factory makes the verticle, on the calling thread
   * @param <M> the type of message that the actor takes
   * @return a reference that can be used at once
   */
  @GenIgnore(GenIgnore.PERMITTED_TYPE)
  <M> ActorRef<M> spawn(SpawnOptions options, Supplier<ActorVerticle<M>> factory);

  /**
   * Like {@link #spawn(Function, Object)}, with options.
   *
   * @param options placement, threading model and config
   * @param factory makes the verticle, on the calling thread
   * @param argument treated like a message
   * @param <M> the type of message that the actor takes
   * @param <A> the type of the argument
   * @return a reference that can be used at once
   */
  @GenIgnore(GenIgnore.PERMITTED_TYPE)
  <M, A> ActorRef<M> spawn(SpawnOptions options, Function<A, ActorVerticle<M>> factory, A argument);

  /**
   * Gives an actor a cluster-wide name. The name keeps the actor alive until it is unregistered,
   * and is free again if the actor stops.
   *
   * @param name the name
   * @param actor the actor; the caller's reference is not affected
   * @param <M> the type of message that the actor takes
   * @return fails if the name is taken
   */
  <M> Future<Void> register(String name, ActorRef<M> actor);

  /**
   * Frees a name.
   *
   * @param name the name
   * @return fails if no actor has the name
   */
  Future<Void> unregister(String name);

  /**
   * Finds an actor by name. This also works in the {@code stop()} of a collected actor.
   *
   * @param name the name
   * @param <M> the type of message that the actor takes, which is not checked
   * @return a new reference; fails if no actor has the name
   */
  <M> Future<ActorRef<M>> lookup(String name);

  /**
   * Lets a type cross the network. A sealed type brings its subtypes, and a record its components.
   * Call it on every node.
   *
   * @param type the type
   * @param <M> the type
   * @return this system
   * @throws IllegalArgumentException if the type, or one that it brings, cannot cross
   */
  @Fluent
  <M> ActorSystem registerMessageType(Class<M> type);

  /**
   * Lets a type and its subtypes cross the network in a format of your own, as a message or inside
   * one. Its values cannot hold references. Call it on every node.
   *
   * @param type the type
   * @param codec writes and reads it; it need not be registered on the event bus
   * @param <M> the type
   * @return this system
   */
  @Fluent
  @GenIgnore(GenIgnore.PERMITTED_TYPE)
  <M> ActorSystem registerMessageType(Class<M> type, MessageCodec<M, ?> codec);

  /**
   * Lets any node spawn a type of actor on this one. Register its message and argument types first.
   *
   * @param type the name to spawn it by; a second call replaces the factory
   * @param factory makes the verticle from the spawn argument, on an event loop
   * @param <M> the type of message that the actor takes
   * @param <A> the type of the argument
   * @return this system
   */
  @Fluent
  @GenIgnore(GenIgnore.PERMITTED_TYPE)
  <M, A> ActorSystem registerActorType(String type, Function<A, ActorVerticle<M>> factory);

  /**
   * Like {@link #registerActorType(String, Function)}, with the options for each actor of the type.
   *
   * @param type the name to spawn it by; a second call replaces the factory and the options
   * @param options threading model, failure policy and so on, which are copied
   * @param factory makes the verticle from the spawn argument, on an event loop
   * @param <M> the type of message that the actor takes
   * @param <A> the type of the argument
   * @return this system
   */
  @Fluent
  @GenIgnore(GenIgnore.PERMITTED_TYPE)
  default <M, A> ActorSystem registerActorType(
      String type, SpawnOptions options, Function<A, ActorVerticle<M>> factory) {
    throw new UnsupportedOperationException(
        "This implementation of ActorSystem takes no options for a type.");
  }

  /**
   * Gives the one live actor of a type and key in the cluster. If there is none it spawns one, with
   * the key as its argument, on this node if that has the type. The actor is collected once nothing
   * else can reach it and nobody has asked for the key for {@code keyLinger}. A successor starts
   * only after its predecessor's {@code stop()} has completed.
   *
   * @param type a name that some node has given to {@link #registerActorType}
   * @param key tells the actors of that type apart; at most 1,000,000 bytes as UTF-8
   * @param <M> the type of message that the actor takes, which is not checked
   * @return a new reference; fails like an ask, or if no node has the type. A key that has no actor
   *     waits while any member is silent.
   * @throws IllegalArgumentException if the key is too long, or has half a surrogate pair
   */
  default <M> Future<ActorRef<M>> getOrSpawn(String type, String key) {
    return Future.failedFuture(
        new UnsupportedOperationException(
            "This implementation of ActorSystem has no getOrSpawn()."));
  }

  /**
   * Has this node take its share of the keys of a type, whose actors are reached with {@link
   * #keyRef}. Register its message types first.
   *
   * @param type its name; a second call replaces the factory and the options
   * @param options how long its actors stay, and how they run; they are copied
   * @param factory makes the verticle for a key, on an event loop
   * @param <M> the type of message that the actors take
   * @return this system
   * @throws IllegalArgumentException if the name has been given to {@link #registerActorType}
   */
  @Fluent
  @GenIgnore(GenIgnore.PERMITTED_TYPE)
  default <M> ActorSystem registerKeyedType(
      String type, KeyOptions options, Function<String, ActorVerticle<M>> factory) {
    throw new UnsupportedOperationException(
        "This implementation of ActorSystem has no keyed types.");
  }

  /**
   * Refers to a key. A message goes to the key's one actor in the cluster, which is started if
   * there is none. Messages from one sender to one key are handled at most once and in order, and
   * none fails when an actor stops or moves in good order.
   *
   * <p>The result is a value. It keeps nothing alive, equals any other for that type and key, and
   * works on any thread and in a message to any node. This call does no I/O.
   *
   * @param type a name that some node gives to {@link #registerKeyedType}
   * @param key at most 1,024 bytes as UTF-8
   * @param <M> the type of message that the actor takes, which is not checked
   * @return the reference
   * @throws IllegalArgumentException if the key is too long, or has half a surrogate pair
   */
  default <M> ActorRef<M> keyRef(String type, String key) {
    throw new UnsupportedOperationException("This implementation of ActorSystem has no keyRef().");
  }

  /**
   * Tells whether a key has an actor now, on any node. This starts none, and counts as no use.
   *
   * @param type a name that some node has given to {@link #registerKeyedType}
   * @param key the key
   * @return the answer; fails like an ask
   */
  default Future<Boolean> isLive(String type, String key) {
    return Future.failedFuture(
        new UnsupportedOperationException("This implementation of ActorSystem has no isLive()."));
  }

  /**
   * Lists the keys of a type that have an actor, on this node and on all that answer.
   *
   * @param type a name that some node has given to {@link #registerKeyedType}
   * @param limit how many at most, from 1
   * @return the keys, in no particular order; fails like an ask
   */
  default Future<List<String>> liveKeys(String type, int limit) {
    return Future.failedFuture(
        new UnsupportedOperationException("This implementation of ActorSystem has no liveKeys()."));
  }

  /**
   * Lists this node's actors that have the most messages waiting.
   *
   * @param limit how many at most
   * @return objects with {@code address}, {@code type} and {@code waiting}, the longest first
   */
  default Future<List<JsonObject>> longestMailboxes(int limit) {
    return Future.succeededFuture(List.of());
  }

  /**
   * Deploys an actor on a named node, which may be this one. It waits for a node that has yet to
   * join: 3 seconds, or 21 while the cluster has members that do not answer.
   *
   * @param node the node's {@link #nodeName}
   * @param type a name that the node has given to {@link #registerActorType}
   * @param argument treated like a message, so its references may be released after the call
   * @param <M> the type of message that the actor takes, which is not checked
   * @param <A> the type of the argument
   * @return a new reference; fails like an ask, or if the node or the type is unknown
   */
  <M, A> Future<ActorRef<M>> spawnOn(String node, String type, A argument);

  /**
   * Like {@link #spawnOn}, on each node in turn that answers and has the type, this one included.
   *
   * @param type a name that some node has given to {@link #registerActorType}
   * @param argument treated like a message
   * @param <M> the type of message that the actor takes, which is not checked
   * @param <A> the type of the argument
   * @return a new reference; fails like an ask, or if no node has the type
   */
  <M, A> Future<ActorRef<M>> spawnAnywhere(String type, A argument);

  /**
   * Names this node.
   *
   * @return the option {@code nodeName}, or else a name that is new each time a system opens
   */
  String nodeName();

  /**
   * Lists the nodes that have joined and are not lost. Without a cluster there is only this one.
   *
   * @return their names in order, once the nodes that were running when this one opened have
   *     answered or had two heartbeats to do so
   */
  Future<List<String>> nodes();

  /**
   * Counts a node as lost now, on every node, without waiting for {@code nodeLossGrace}. This is
   * safe even if it still runs, but it then has to open a new system to rejoin.
   *
   * @param node its name
   * @return completes when this node takes nothing more from it; fails if no other node has the
   *     name, or if the one that has it answers and may have replaced the one that is meant
   */
  Future<Void> declareLost(String node);

  /**
   * Reports each node that closes or is lost, and also if the others put this one out.
   *
   * @return a new stream, which listens while it has a handler
   */
  ReadStream<NodeLoss> nodeLosses();

  /**
   * Runs a JVM collection, snapshots and detection until nothing more stops on this node. It is for
   * tests and diagnosis: garbage is collected without it. While actors stay busy, it gives up after
   * a second in which their number reaches no new low.
   *
   * @return completes when it is done
   */
  Future<Void> collectNow();

  /**
   * Counts what the system holds and has done.
   *
   * @return the numbers as they are now, read without pausing anything
   */
  DrlStatistics statistics();

  /**
   * Explains why an actor is alive, following its owners to other nodes. Looking wakes no actor and
   * keeps none alive, not even a calling one. The actors run on meanwhile, so the answer may be out
   * of date.
   *
   * @param addressOrType an address on any node, that of a key reference, or the full or simple
   *     name of a class, which stands for one of its oldest live actors on this node
   * @return the keeper and the path from it; fails if no live actor here is of that class
   */
  Future<KeepAlive> whyAlive(String addressOrType);

  /**
   * Lists the live actors of one class on this node.
   *
   * @param type the full or simple name of the class
   * @param limit how many at most, from 1 to 100,000
   * @return their addresses, roughly the oldest first
   */
  Future<List<String>> liveActors(String type, int limit);

  /**
   * Copies the graph of this node's actors, roughly the oldest first, and then of what they are
   * linked to.
   *
   * @param limit how many actors at most, from 1 to 100,000
   * @return the graph
   */
  Future<ActorGraph> graph(int limit);

  /**
   * Copies the graph around one actor, nearest first, along references in both directions and
   * across nodes.
   *
   * @param addressOrType the actor, as for {@link #whyAlive}
   * @param limit how many actors at most, from 1 to 100,000
   * @return the graph, which begins with that actor, and is empty if it has stopped
   */
  Future<ActorGraph> graphAround(String addressOrType, int limit);

  /**
   * Reports the messages on this node that no actor handled.
   *
   * @return a new stream, which listens while it has a handler
   */
  ReadStream<DeadLetter> deadLetters();

  /**
   * Reports each actor on this node that stops.
   *
   * @return a new stream, which listens while it has a handler
   */
  ReadStream<ActorStop> stops();

  /**
   * Stops every actor on this node with {@link StopCause#SHUTDOWN}, from the outside in. Roots stop
   * first, with the system fully working. Then accepted messages are handled, the keys of keyed
   * types move to other nodes, the actors without a name stop, and then the named ones. What the
   * roots opened closes next, and links to other nodes last. Each actor has its own {@code
   * stopTimeout}, and a bounded number stop at once.
   *
   * @return completes when a new system can be opened
   */
  Future<Void> close();
}
